package org.adaptiveot.solver.potential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Gatherer;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.Pilot;

/**
 * Rows that the driver holds for some steps, cut into as many compact cells as a batch has points.
 * A batch takes one row from each cell. In few dimensions that removes most of its noise.
 */
final class Strata {
  /** Each row is its weight, its coordinates, and for a target point those of its preimage. */
  private final float[][] rows;

  private final float[][] dealt = new float[PointBatch.SIZE][];
  private final float[] weights = new float[PointBatch.SIZE];
  private final int dimension;
  private final double total;
  private int turn;

  /** Draws a pilot's rows where the data lie, and turns them into single precision there. */
  record Draw(Pilot pilot, BlockFunction view) implements Gatherer<float[]> {
    @Override
    public List<float[]> sum(Block block) {
      Block drawn = view.apply(pilot.sum(block).get(0));
      List<float[]> rows = new ArrayList<>();
      for (int i = 0; i < drawn.size(); i++) {
        float[] row = new float[1 + drawn.dimension()];
        for (int j = 0; j < row.length; j++) {
          row[j] = (float) (j == 0 ? drawn.weights() : drawn.columns()[j - 1])[i];
        }
        rows.add(row);
      }
      return rows;
    }
  }

  Strata(List<float[]> drawn, int dimension) {
    rows = drawn.toArray(float[][]::new);
    this.dimension = dimension;
    total = drawn.stream().mapToDouble(row -> row[0]).sum();
    cut(0, PointBatch.SIZE);
  }

  private int start(int cell) {
    return (int) ((long) cell * rows.length / PointBatch.SIZE);
  }

  /** Halves a run of cells across the axis along which its rows spread most. */
  private void cut(int first, int end) {
    int from = start(first);
    int count = start(end) - from;
    if (end - first < 2 || count < 2) {
      return;
    }
    double[] squares = new double[dimension];
    for (int i = 1; i < count; i += 1 + count / 1024) {
      for (int j = 0; j < dimension; j++) {
        double gap = rows[from + i][1 + j] - rows[from + (i + count / 2) % count][1 + j];
        squares[j] += gap * gap;
      }
    }
    int axis = 1 + Dense.largest(squares);
    float[][] part = Arrays.copyOfRange(rows, from, from + count);
    // A float's bits sort as it does, once those of a negative one are flipped.
    long[] keys = new long[count];
    for (int i = 0; i < count; i++) {
      int bits = Float.floatToIntBits(part[i][axis]);
      keys[i] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | i;
    }
    Arrays.sort(keys);
    for (int i = 0; i < count; i++) {
      rows[from + i] = part[(int) keys[i]];
    }
    cut(first, (first + end) / 2);
    cut((first + end) / 2, end);
  }

  /** Deals the next batch, and returns its weights, which add up to about {@code sign}. */
  float[] deal(float sign, SplittableRandom random) {
    for (int cell = 0; cell < PointBatch.SIZE; cell++) {
      int size = start(cell + 1) - start(cell);
      int at = size == 0 ? 0 : start(cell) + turn % size;
      int other = size == 0 ? 0 : random.nextInt(at, start(cell + 1));
      dealt[cell] = rows[other];
      rows[other] = rows[at];
      rows[at] = dealt[cell];
      weights[cell] = (float) (sign * size * (dealt[cell][0] / total));
    }
    turn++;
    return weights;
  }

  /** Copies the dealt rows' points (part 0) or preimages (part 1) into a batch. */
  void read(int part, float[][] batch) {
    for (int i = 0; i < dealt.length; i++) {
      for (int j = 0; j < dimension; j++) {
        batch[j][i] = dealt[i][1 + part * dimension + j];
      }
    }
  }

  void keepPreimages(float[][] batch) {
    for (int i = 0; i < dealt.length; i++) {
      for (int j = 0; j < dimension; j++) {
        dealt[i][1 + dimension + j] = batch[j][i];
      }
    }
  }
}
