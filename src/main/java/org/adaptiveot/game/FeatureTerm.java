package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.solver.map.Jet;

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
  public Jet at(RowAlgebra rows, Row[] x) {
    double[][] points = new double[rows.length()][];
    Arrays.setAll(points, n -> Arrays.stream(x).mapToDouble(row -> rows.get(row, n)).toArray());
    Row value = rows.of(n -> feature.value(points[n].clone()));
    return new Jet() {
      private double[][] gradients = {};
      private double[][][] hessians = {};

      @Override
      public Row value() {
        return value;
      }

      @Override
      public Row gradient(int i) {
        if (gradients.length == 0) {
          gradients = new double[points.length][];
          Arrays.setAll(gradients, n -> feature.gradient(points[n].clone()));
        }
        return rows.of(n -> gradients[n][i]);
      }

      @Override
      public Row plusHessian(int i, int j, Row row) {
        if (hessians.length == 0) {
          hessians = new double[points.length][][];
          Arrays.setAll(hessians, n -> feature.hessian(points[n].clone()));
        }
        return rows.of(n -> rows.get(row, n) + amplitude * hessians[n][i][j]);
      }

      @Override
      public Row[] features() {
        return new Row[] {value};
      }

      @Override
      public Row[] slopes(int i) {
        return new Row[] {gradient(i)};
      }
    };
  }
}
