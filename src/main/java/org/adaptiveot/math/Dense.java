package org.adaptiveot.math;

import java.util.Arrays;

/** Arithmetic on small vectors, and on matrices stored as arrays of rows. */
public final class Dense {
  private Dense() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  /** a + factor·b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  /** a + factor·b. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][];
    Arrays.setAll(sum, i -> plus(a[i], factor, b[i]));
    return sum;
  }

  public static double[] times(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  public static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    Arrays.setAll(product, i -> dot(matrix[i], vector));
    return product;
  }

  /** a·b, which is quick if a is mostly zeros. */
  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        if (a[i][k] != 0) {
          addTo(product[i], 0, a[i][k], b[k]);
        }
      }
    }
    return product;
  }

  public static double[][] transposed(double[][] matrix) {
    double[][] flipped = new double[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < flipped.length; j++) {
        flipped[j][i] = matrix[i][j];
      }
    }
    return flipped;
  }

  public static double[][] copy(double[][] matrix) {
    double[][] copy = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      copy[i] = matrix[i].clone();
    }
    return copy;
  }

  public static double[][] identity(int size) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      matrix[i][i] = 1;
    }
    return matrix;
  }

  /** Adds factor·part in place, starting at this index. */
  public static void addTo(double[] whole, int from, double factor, double[] part) {
    for (int i = 0; i < part.length; i++) {
      whole[from + i] += factor * part[i];
    }
  }

  /** Adds factor·part in place, with its first entry at this row and column. */
  public static void addTo(double[][] whole, int row, int column, double factor, double[][] part) {
    for (int i = 0; i < part.length; i++) {
      addTo(whole[row + i], column, factor, part[i]);
    }
  }

  /** The first vector, then the second. */
  public static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
