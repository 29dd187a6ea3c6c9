package org.adaptiveot.solver.potential;

import static org.adaptiveot.solver.potential.PointBatch.SIZE;

import java.util.Arrays;

/**
 * The paper's objective for a batch: it moves each image down the slope of the log density ratio.
 * The semi-dual sees only how much mass lies where, which chance blurs. Edges, thin sheets and
 * clusters place a map more surely, and lenses see those.
 *
 * <p>The ratio is that of narrow lenses on the last step's images and targets: the difference of
 * two soft maxima with a plane for each point. Its gradient, the gap, is the difference of two mean
 * shifts (Fukunaga and Hostetler, 1975).
 */
final class LensPull {
  /** A lens's variance, in {@link Coordinates}. Far from all points, the nearest one counts. */
  private static final float SOFTNESS = 0.01f;

  /** Gaps whose mean square passes this are scaled down: in many dimensions they are noise. */
  private static final float USUAL_SQUARE = 0.04f;

  /** Where the map stretches by the root of this, as it does across a void, a gap counts half. */
  private static final float STRETCH_SQUARE = 9;

  private final ConvexPotential lenses;
  private final Coefficients ratio;
  private final PointBatch images;

  /** The step of a difference along the gaps. Its sign alternates, which cancels its bias. */
  private float nudge = 0.03f;

  LensPull(int d) {
    float[][] scales = new float[2][2];
    Arrays.fill(scales[1], (float) Math.log(SOFTNESS));
    int[] starts = {0, SIZE, 2 * SIZE};
    lenses = new ConvexPotential(new float[1][d], new float[2 * SIZE + 1][d + 2], scales, starts);
    ratio = new Coefficients(lenses);
    images = new PointBatch(ratio);
  }

  /** Puts the lenses of one side, 0 for the images or 1 for the targets, on a batch. */
  void place(int side, float[][] points, float[] weights) {
    for (int i = 0; i < SIZE; i++) {
      float[] plane = lenses.pieces()[side * SIZE + i];
      plane[points.length] = SOFTNESS * (float) StrictMath.log(Math.abs(weights[i]));
      for (int j = 0; j < points.length; j++) {
        plane[j] = points[j][i];
        plane[points.length] -= plane[j] * plane[j] / 2;
      }
    }
  }

  /** Adds a multiple of the derivative of mean gap·∇φ, for a batch that was just evaluated. */
  void add(float factor, PointBatch batch, Coefficients phi, float[] weights, Coefficients sum) {
    ratio.read(lenses);
    ratio.weights[1] *= -1;
    for (int j = 0; j < images.points.length; j++) {
      System.arraycopy(batch.gradients[j], 0, images.points[j], 0, SIZE);
    }
    images.evaluate(ratio);
    place(0, images.points, weights);
    // Every potential has this curvature, which is no part of the ratio.
    float[] squares = squaresAfter(-Coefficients.LEAST_CURVATURE, images.points, images.gradients);
    float square = USUAL_SQUARE;
    for (int i = 0; i < SIZE; i++) {
      square += weights[i] * squares[i];
    }
    nudge = -nudge;
    float step = nudge / (float) Math.sqrt(square);
    squaresAfter(step, images.gradients, batch.points);
    batch.evaluate(phi);
    float[] trusted = squaresAfter(-1, batch.gradients, images.points);
    for (int i = 0; i < SIZE; i++) {
      float most = STRETCH_SQUARE * step * step * squares[i] + Float.MIN_NORMAL;
      trusted[i] = weights[i] * most / (most + trusted[i]);
    }
    batch.addDerivatives(factor / nudge, trusted, sum);
    squaresAfter(-step, images.gradients, batch.points);
    batch.evaluate(phi);
    batch.addDerivatives(-factor / nudge, trusted, sum);
  }

  /** Adds factor·a to some vectors, and returns their squared lengths. */
  private static float[] squaresAfter(float factor, float[][] a, float[][] vectors) {
    float[] squares = new float[SIZE];
    for (int j = 0; j < a.length; j++) {
      PointBatch.add(factor, a[j], vectors[j]);
      PointBatch.addProduct(1, vectors[j], vectors[j], squares);
    }
    return squares;
  }
}
