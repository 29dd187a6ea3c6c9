package org.adaptiveot.solver.potential;

import java.util.Arrays;
import java.util.stream.Stream;
import org.adaptiveot.math.FloatKernel;

/**
 * A {@link ConvexPotential} as the kernel reads it, or a gradient in the same layout. Each p is
 * squared, and each maximum's softness is taken into its pieces and its weight.
 */
final class Coefficients {
  /** ε, which gives every point a preimage. */
  static final float LEAST_CURVATURE = 0.01f;

  final int[] starts;
  final float[][] directions;
  final float[][] pieces;
  final float[] weights;
  final float[][] directionsByAxis;
  final float[][] piecesByFeature;

  Coefficients(ConvexPotential potential) {
    int features = potential.pieces()[0].length;
    starts = potential.starts();
    directions =
        new float[potential.directions().length][FloatKernel.padded(potential.dimension())];
    pieces = new float[potential.pieces().length][FloatKernel.padded(features)];
    weights = new float[potential.maxima()];
    directionsByAxis = new float[potential.dimension()][directions.length];
    piecesByFeature = new float[features][pieces.length];
    read(potential);
  }

  /** Takes the values of a potential of the same shape. */
  void read(ConvexPotential potential) {
    int d = potential.dimension();
    for (int r = 0; r < directions.length; r++) {
      for (int j = 0; j < d; j++) {
        directions[r][j] = potential.directions()[r][j];
        directionsByAxis[j][r] = directions[r][j];
      }
    }
    for (int m = 0; m <= weights.length; m++) {
      float sharpness = sharpness(potential, m);
      for (int k = starts[m]; k < end(m); k++) {
        float[] piece = potential.pieces()[k];
        float[] own = pieces[k];
        for (int f = 0; f <= d; f++) {
          own[f] = sharpness * piece[f];
        }
        for (int f = d + 1; f < piece.length; f++) {
          own[f] = sharpness * piece[f] * piece[f];
        }
      }
      if (m < weights.length) {
        weights[m] = (float) StrictMath.exp(potential.scales()[0][m]) / sharpness;
      }
    }
    for (int f = 0; f < piecesByFeature.length; f++) {
      float[] row = piecesByFeature[f];
      for (int k = 0; k < row.length; k++) {
        row[k] = pieces[k][f];
      }
    }
  }

  /**
   * The chain rule: writes a gradient in these coefficients as one in the potential's parameters.
   */
  void pullBack(Coefficients gradient, ConvexPotential potential, ConvexPotential out) {
    int d = potential.dimension();
    for (int r = 0; r < directions.length; r++) {
      System.arraycopy(gradient.directions[r], 0, out.directions()[r], 0, d);
    }
    for (int m = 0; m <= weights.length; m++) {
      float sharpness = sharpness(potential, m);
      float sharpening = 0;
      for (int k = starts[m]; k < end(m); k++) {
        float[] piece = potential.pieces()[k];
        float[] pull = gradient.pieces[k];
        float[] own = out.pieces()[k];
        for (int f = 0; f <= d; f++) {
          own[f] = sharpness * pull[f];
        }
        for (int f = d + 1; f < own.length; f++) {
          own[f] = 2 * sharpness * piece[f] * pull[f];
        }
        for (int f = 0; f < own.length; f++) {
          sharpening += pull[f] * pieces[k][f];
        }
      }
      if (m < weights.length) {
        out.scales()[0][m] = gradient.weights[m] * weights[m];
        out.scales()[1][m] = out.scales()[0][m] - sharpening;
      }
    }
    // The quadratic's constant cancels between the two samples, all but its rounding.
    out.pieces()[pieces.length - 1][d] = 0;
  }

  /** The quadratic counts as one more maximum, of one piece. */
  private int end(int maximum) {
    return maximum < weights.length ? starts[maximum + 1] : pieces.length;
  }

  private float sharpness(ConvexPotential potential, int maximum) {
    return maximum < weights.length ? (float) StrictMath.exp(-potential.scales()[1][maximum]) : 1;
  }

  void clear() {
    Stream.of(directions, pieces).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, 0));
    Arrays.fill(weights, 0);
  }
}
