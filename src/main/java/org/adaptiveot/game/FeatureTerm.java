package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/** A predetermined feature times a coefficient. It is evaluated point by point. */
record FeatureTerm(Feature feature, double amplitude) implements Term {
  @Override
  public double[] parameters() {
    return new double[] {amplitude};
  }

  @Override
  public Term with(double[] parameters) {
    return new FeatureTerm(feature, parameters[0]);
  }

  @Override
  public Jet at(RowAlgebra rows, double[][] x) {
    double[][] points = Dense.transposed(x);
    double[] value = rows.of(n -> feature.value(points[n].clone()));
    return new Jet() {
      private double[][] gradients = {};
      private double[][][] hessians = {};

      @Override
      public double[] value() {
        return value;
      }

      @Override
      public double[] gradient(int i) {
        if (gradients.length == 0) {
          gradients = new double[points.length][];
          Arrays.setAll(gradients, n -> feature.gradient(points[n].clone()));
        }
        return rows.of(n -> gradients[n][i]);
      }

      @Override
      public double[] hessian(int i, int j) {
        if (hessians.length == 0) {
          hessians = new double[points.length][][];
          Arrays.setAll(hessians, n -> feature.hessian(points[n].clone()));
        }
        return rows.of(n -> hessians[n][i][j]);
      }

      @Override
      public double[][] features() {
        return new double[][] {value};
      }

      @Override
      public double[][] slopes(int i) {
        return new double[][] {gradient(i)};
      }
    };
  }
}
