package org.adaptiveot.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * A square matrix's singular values, largest first, and its right singular vectors as rows. For a
 * covariance they are its variances and axes.
 */
public record Spectrum(double[] values, double[][] axes) {
  public static Spectrum of(double[][] matrix) {
    SingularValueDecomposition parts =
        new SingularValueDecomposition(new Array2DRowRealMatrix(matrix, false));
    return new Spectrum(parts.getSingularValues(), parts.getVT().getData());
  }

  /** The same axes with no value below the floor. */
  public Spectrum atLeast(double floor) {
    return new Spectrum(Arrays.stream(values).map(v -> Math.max(v, floor)).toArray(), axes);
  }

  public int countAbove(double threshold) {
    return (int) Arrays.stream(values).filter(value -> value > threshold).count();
  }

  /** The symmetric matrix with these axes and the values raised to a power. */
  public double[][] power(double exponent) {
    return matrix(value -> Math.pow(value, exponent));
  }

  /** Σ f(value)·axis·axisᵀ. */
  public double[][] matrix(DoubleUnaryOperator function) {
    double[][] scaled = new double[axes.length][];
    Arrays.setAll(scaled, k -> Dense.times(Math.sqrt(function.applyAsDouble(values[k])), axes[k]));
    return Dense.times(Dense.transposed(scaled), scaled);
  }
}
