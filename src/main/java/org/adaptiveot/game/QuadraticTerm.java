package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * constant + linear·x + xᵀ·quadratic·x/2. Its parameters are the constant, the linear part, then
 * the upper triangle of the quadratic part, row by row.
 *
 * @param constant one number for an adversary, and none for a potential, in which it moves nothing
 */
record QuadraticTerm(double[] constant, double[] linear, double[][] quadratic) implements Term {
  @Override
  public double[] parameters() {
    double[] parameters = Arrays.copyOf(Dense.joined(constant, linear), size());
    for (int i = 0; i < linear.length; i++) {
      System.arraycopy(quadratic[i], i, parameters, indexOf(i, i), linear.length - i);
    }
    return parameters;
  }

  @Override
  public Term with(double[] parameters) {
    int d = linear.length;
    double[][] matrix = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        matrix[i][j] = parameters[indexOf(i, j)];
      }
    }
    return new QuadraticTerm(
        Arrays.copyOf(parameters, constant.length),
        Arrays.copyOfRange(parameters, constant.length, constant.length + d),
        matrix);
  }

  private int size() {
    return constant.length + linear.length * (linear.length + 3) / 2;
  }

  private int indexOf(int i, int j) {
    int d = linear.length;
    return constant.length + d + Family.GENERAL.parameterAt(Math.min(i, j), Math.max(i, j), d);
  }

  @Override
  public Jet at(RowAlgebra rows, double[][] x) {
    int d = linear.length;
    return new Jet() {
      @Override
      public double[] value() {
        double[][] halfway = new double[d][];
        Arrays.setAll(halfway, i -> rows.combination(Dense.times(0.5, quadratic[i]), x, linear[i]));
        return rows.affine(1, rows.dot(x, halfway), Dense.sum(constant));
      }

      @Override
      public double[] gradient(int i) {
        return rows.combination(quadratic[i], x, linear[i]);
      }

      @Override
      public double[] hessian(int i, int j) {
        return rows.affine(quadratic[i][j], rows.one, 0);
      }

      @Override
      public double[][] features() {
        double[][] features = new double[size()][];
        features[0] = rows.one;
        for (int i = 0; i < d; i++) {
          features[constant.length + i] = x[i];
          for (int j = i; j < d; j++) {
            features[indexOf(i, j)] = rows.times(x[i], i == j ? rows.affine(0.5, x[i], 0) : x[j]);
          }
        }
        return features;
      }

      @Override
      public double[][] slopes(int i) {
        double[][] slopes = new double[size()][];
        Arrays.fill(slopes, rows.zero);
        slopes[constant.length + i] = rows.one;
        for (int j = 0; j < d; j++) {
          slopes[indexOf(i, j)] = x[j];
        }
        return slopes;
      }
    };
  }
}
