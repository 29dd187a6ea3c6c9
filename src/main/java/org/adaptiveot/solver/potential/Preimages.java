package org.adaptiveot.solver.potential;

import static org.adaptiveot.solver.potential.PointBatch.SIZE;

import java.util.Arrays;

/**
 * Solves ∇φ(u) = v for a batch of points v, by lowering φ(u) − u·v, whose least value is −φ*(v).
 * Each point takes the steps of Barzilai and Borwein (1988), and takes back any that climbs.
 */
final class Preimages {
  /** A rise below this share of the value is rounding. */
  private static final float ROUNDING = 1e-6f;

  /** The v. The caller writes them, and a guess of each u to the batch's points. */
  final float[][] targets;

  /** φ*(v), or a little less. */
  final float[] conjugates = new float[SIZE];

  private final PointBatch batch;
  private final float[][] best;
  private final float[][] misses;
  private final float[] lengths = new float[SIZE];
  private final float[] squares = new float[SIZE];
  private final float[] along = new float[SIZE];
  private final float[] trialSquares = new float[SIZE];
  private final float[] taken = new float[SIZE];

  Preimages(PointBatch batch) {
    this.batch = batch;
    targets = new float[batch.points.length][SIZE];
    best = new float[targets.length][SIZE];
    misses = new float[targets.length][SIZE];
  }

  /**
   * Leaves the batch evaluated at the preimages.
   *
   * @param share of the first mean squared miss that may remain
   * @param enough a squared miss at which a point stays, whatever else is in its batch
   */
  void solve(Coefficients potential, float share, float enough, int mostSteps) {
    Arrays.fill(conjugates, Float.NEGATIVE_INFINITY);

    float goal = share * judge(potential, enough);
    for (int i = 0; i < SIZE; i++) {
      lengths[i] = squares[i] > enough ? 0.5f : 0;
    }
    boolean behind = false;
    for (int step = 0; step < mostSteps; step++) {
      for (int j = 0; j < best.length; j++) {
        System.arraycopy(best[j], 0, batch.points[j], 0, SIZE);
        PointBatch.addProduct(-1, lengths, misses[j], batch.points[j]);
      }
      if (judge(potential, enough) <= goal) {
        break;
      }
    }
    for (float one : taken) {
      behind |= one == 0;
    }
    if (behind) {
      for (int j = 0; j < best.length; j++) {
        System.arraycopy(best[j], 0, batch.points[j], 0, SIZE);
      }

      batch.evaluate(potential);
    }
  }

  /**
   * Keeps each of the batch's points that is no worse, and returns the sum of the squared misses
   * that count.
   */
  private float judge(Coefficients potential, float enough) {

    batch.evaluate(potential);
    Arrays.fill(along, 0);
    Arrays.fill(trialSquares, 0);
    for (int j = 0; j < best.length; j++) {
      float[] miss = batch.gradients[j];
      PointBatch.add(-1, targets[j], miss);
      PointBatch.addProduct(-1, targets[j], batch.points[j], batch.values);
      PointBatch.addProduct(1, miss, misses[j], along);
      PointBatch.addProduct(1, miss, miss, trialSquares);
    }
    float total = 0;
    for (int i = 0; i < SIZE; i++) {
      float conjugate = -batch.values[i];
      float fall = squares[i] - along[i];
      if (conjugate >= conjugates[i] - ROUNDING * (1 + Math.abs(conjugate))) {
        float change = fall - along[i] + trialSquares[i];
        float ratio = fall > 0 && change > 0 ? fall / change : 4;
        lengths[i] *= ratio < 4 ? ratio : 4;
        conjugates[i] = conjugate;
        squares[i] = trialSquares[i];
        taken[i] = 1;
      } else {
        lengths[i] *= fall > 2 * squares[i] ? squares[i] / fall : 0.3f;
        taken[i] = 0;
      }
      lengths[i] = squares[i] > enough ? lengths[i] : 0;
      total += squares[i] > enough ? squares[i] : 0;
    }
    for (int j = 0; j < best.length; j++) {
      keep(batch.points[j], best[j]);
      keep(batch.gradients[j], misses[j]);
    }
    return total;
  }

  private void keep(float[] trial, float[] kept) {
    for (int i = 0; i < kept.length; i++) {
      kept[i] = taken[i] * trial[i] + (1 - taken[i]) * kept[i];
    }
  }
}
