package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.solver.map.Jet;

/**
 * linear·x + xᵀ·quadratic·x/2. Its parameters are the linear part, then the upper triangle of the
 * quadratic part, row by row.
 */
record QuadraticTerm(double[] linear, double[][] quadratic) implements Term {
  @Override
  public double[] parameters() {
    double[] parameters = Arrays.copyOf(linear, size());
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
    return new QuadraticTerm(Arrays.copyOf(parameters, d), matrix);
  }

  private int size() {
    return linear.length * (linear.length + 3) / 2;
  }

  private int indexOf(int i, int j) {
    int d = linear.length;
    return d + Family.GENERAL.parameterAt(Math.min(i, j), Math.max(i, j), d);
  }

  @Override
  public Jet at(RowAlgebra rows, Row[] x) {
    int d = linear.length;
    return new Jet() {
      @Override
      public Row value() {
        Row[] halfway = new Row[d];
        for (int i = 0; i < d; i++) {
          double[] upper = quadratic[i].clone();
          Arrays.fill(upper, 0, i, 0);
          upper[i] /= 2;
          halfway[i] = rows.combination(upper, x, linear[i]);
        }
        return rows.dot(x, halfway);
      }

      @Override
      public Row gradient(int i) {
        return rows.combination(quadratic[i], x, linear[i]);
      }

      @Override
      public Row plusHessian(int i, int j, Row row) {
        return rows.affine(1, row, quadratic[i][j]);
      }

      @Override
      public Row[] features() {
        Row[] features = Arrays.copyOf(x, size());
        for (int i = 0; i < d; i++) {
          features[indexOf(i, i)] = rows.times(x[i], rows.affine(0.5, x[i], 0));
          for (int j = i + 1; j < d; j++) {
            features[indexOf(i, j)] = rows.times(x[i], x[j]);
          }
        }
        return features;
      }

      @Override
      public Row[] slopes(int i) {
        Row[] slopes = new Row[size()];
        Arrays.fill(slopes, rows.zero);
        slopes[i] = rows.one;
        for (int j = 0; j < d; j++) {
          slopes[indexOf(i, j)] = x[j];
        }
        return slopes;
      }
    };
  }
}
