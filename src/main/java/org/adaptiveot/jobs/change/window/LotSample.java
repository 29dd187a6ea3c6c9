package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.survey.grid.ZOrder;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.KthSelector;

/**
 * Points for a report's 3-D view: those whose lots lie under a bar, which falls as more of them
 * come. So neither the tiling nor the order of the tasks matters. A row is a point's lot, its
 * place, its normal and then its values.
 */
public final class LotSample implements Serializable {

  /** Where the values start in a row. */
  public static final int VALUES = 7;

  private final int width;
  private float[] rows = new float[0];
  private int size;
  private float bar;

  public LotSample(int values, float bar) {
    width = VALUES + values;
    this.bar = bar;
  }

  public boolean takes(float lot) {
    return lot < bar;
  }

  /** Adds a row, and thins the sample to a quota when it has to grow. */
  public void add(float[] row, int quota) {
    if (size * width == rows.length) {
      limit(quota);
      rows = Arrays.copyOf(rows, (size + Math.max(size, quota / 2) + 1) * width);
    }
    System.arraycopy(row, 0, rows, size++ * width, width);
  }

  /** Takes in the sample of other tasks. */
  public void add(LotSample other, int most) {
    append(other);
    bar = Math.min(bar, other.bar);
    limit(most);
  }

  /** Thins the sample to at most so many points, and counts them. */
  public int limit(int most) {
    if (size > most) {
      bar = Math.min(bar, (float) new KthSelector().select(column(0), null, most));
    }
    int kept = 0;
    for (int row = 0; row < size; row++) {
      if (takes(rows[row * width])) {
        System.arraycopy(rows, row * width, rows, kept++ * width, width);
      }
    }
    size = kept;
    rows = rows.length == size * width ? rows : Arrays.copyOf(rows, size * width);
    return size;
  }

  /** Lets a function change each row. */
  void amend(Consumer<FloatBuffer> change) {
    for (int row = 0; row < size; row++) {
      change.accept(FloatBuffer.wrap(rows).slice(row * width, width));
    }
  }

  void append(LotSample other) {
    rows = Arrays.copyOf(rows, (size + other.size) * width);
    System.arraycopy(other.rows, 0, rows, size * width, other.size * width);
    size += other.size;
  }

  /** The points, in an order that they alone decide, with the values' names. */
  public PointScene scene(double[] origin, double precision, List<String> names) {
    sort();
    return new PointScene(origin, columns(1, 3), columns(4, 3), precision)
        .with(names, k -> columns(VALUES + k, 1));
  }

  void sort() {
    double[] x = column(1);
    ZOrder curve =
        new ZOrder(x, column(2), column(3), Math.sqrt(StatUtils.populationVariance(x)) / 512);
    curve.breakTies(
        (one, other) ->
            Arrays.compare(
                rows, one * width, (one + 1) * width, rows, other * width, (other + 1) * width));
    float[] sorted = new float[size * width];
    for (int k = 0; k < size; k++) {
      System.arraycopy(rows, curve.order[k] * width, sorted, k * width, width);
    }
    rows = sorted;
  }

  float[] columns(int first, int count) {
    float[] values = new float[count * size];
    for (int k = 0; k < size; k++) {
      for (int column = 0; column < count; column++) {
        values[count * k + column] = rows[k * width + first + column];
      }
    }
    return values;
  }

  private double[] column(int column) {
    double[] values = new double[size];
    Arrays.setAll(values, row -> rows[row * width + column]);
    return values;
  }
}
