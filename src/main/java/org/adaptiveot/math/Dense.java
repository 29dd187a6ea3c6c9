package org.adaptiveot.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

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

  /** The quadratic form vᵀ·matrix·v. */
  public static double form(double[][] matrix, double[] v) {
    return dot(v, times(matrix, v));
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
    return ArrayUtils.addAll(first, second);
  }

  /** A copy of each row's entries from {@code from} up to but not including {@code to}. */
  public static double[][] slice(double[][] matrix, int from, int to) {
    double[][] part = new double[matrix.length][];
    Arrays.setAll(part, j -> Arrays.copyOfRange(matrix[j], from, to));
    return part;
  }

  /** a·b, entry by entry. */
  public static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  public static double sum(double[] a) {
    return Arrays.stream(a).sum();
  }

  /** Entries of zero or more as shares of their sum, or zeros if that is zero. */
  public static double[] shares(double[] a) {
    return times(1 / (Double.MIN_NORMAL + sum(a)), a);
  }

  /** A vector of equal entries. */
  public static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  /** The indices from the least key to the greatest. Equal keys keep their order. */
  public static int[] order(double[] keys) {
    return IntStream.range(0, keys.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> keys[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  /** The first index of the largest entry. */
  public static int largest(double[] a) {
    return IntStream.range(0, a.length).reduce((i, k) -> a[k] > a[i] ? k : i).orElseThrow();
  }

  /**
   * The x with matrix·x = b by Commons Math, which loads at once. NaN if the matrix is singular.
   */
  public static double[] solve(double[][] matrix, double[] b) {
    var solver =
        new LUDecomposition(new Array2DRowRealMatrix(matrix, false), Double.MIN_NORMAL).getSolver();
    return solver.isNonSingular()
        ? solver.solve(new ArrayRealVector(b, false)).toArray()
        : times(Double.NaN, b);
  }
}
