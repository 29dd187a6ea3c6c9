package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LEAST_SCATTER;
import static org.adaptiveot.survey.SurveyTuning.OUTLIER;

import java.util.Arrays;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * What the lenses saw. Each reading says how far one place of the first epoch moved along one
 * direction. It is firm if it was taken on ground or a plane; the others may be of vegetation, so
 * the mover believes them only up to an unknown growth.
 */
public final class Readings {
  /**
   * A reading is its place and its widening, and then a direction, a value, a variance and a
   * wobble: for a fit, and again for a test.
   */
  private static final int FOR_FIT = 4;

  private static final int FOR_TEST = 10;
  private static final int STRIDE = 16;

  private static final int NOISE_SAMPLE = 4096;

  private double[] data;
  private boolean[] firm;
  private int size;
  private int use = FOR_FIT;

  public Readings(int expected) {
    firm = new boolean[Math.max(1, expected)];
    data = new double[firm.length * STRIDE];
  }

  public int size() {
    return size;
  }

  public double x(int i) {
    return data[STRIDE * i];
  }

  public double y(int i) {
    return data[STRIDE * i + 1];
  }

  public double z(int i) {
    return data[STRIDE * i + 2];
  }

  public double direction(int i, int axis) {
    return data[STRIDE * i + use + axis];
  }

  public double variance(int i) {
    return data[STRIDE * i + use + 4];
  }

  /** The variance of the direction itself, in square radians. */
  double wobble(int i) {
    return data[STRIDE * i + use + 5];
  }

  /** How many times wider its lens had to be than the level's, to hold enough points. */
  double widening(int i) {
    return data[STRIDE * i + 3];
  }

  public boolean isFirm(int i) {
    return firm[i];
  }

  /** What a motion leaves unexplained. */
  public double residual(int i, double[] motion) {
    int at = STRIDE * i + use;
    return data[at + 3]
        - data[at] * motion[0]
        - data[at + 1] * motion[1]
        - data[at + 2] * motion[2];
  }

  /** Adds a reading, of which each use gets a direction, a value, a variance and a wobble. */
  void add(double[] place, double[] forFit, double[] forTest, boolean isFirm) {
    int at = STRIDE * append(isFirm);
    System.arraycopy(place, 0, data, at, 3);
    data[at + 3] = 1;
    System.arraycopy(forFit, 0, data, at + FOR_FIT, forFit.length);
    System.arraycopy(forTest, 0, data, at + FOR_TEST, forTest.length);
  }

  private void add(Readings other, int i) {
    int at = STRIDE * append(other.firm[i]);
    System.arraycopy(other.data, STRIDE * i, data, at, STRIDE);
  }

  /**
   * The readings so far, as a test takes them. A fit weighs with a floor, which keeps dense ground
   * from ruling it, and levels the slopes that may be noise. A test needs the points' own noise and
   * the true directions.
   */
  public Readings forTest() {
    Readings view = new Readings(0);
    view.data = data;
    view.firm = firm;
    view.size = size;
    view.use = FOR_TEST;
    return view;
  }

  /** Adds the readings of wider lenses in the cubes where these have none of their kind. */
  public void fillFrom(Readings wider, double side) {
    VoxelTable covered = new VoxelTable(size / 4);
    for (int i = 0; i < size; i++) {
      covered.add(cell(i, side));
    }
    for (int i = 0; i < wider.size; i++) {
      if (covered.find(wider.cell(i, side)) == VoxelTable.ABSENT) {
        add(wider, i);
        data[STRIDE * (size - 1) + 3] *= 2;
      }
    }
  }

  /** About {@code most} of the readings, drawn by place so that their order does not matter. */
  private Readings thinned(int most, double grain) {
    if (size <= most) {
      return this;
    }
    Readings kept = new Readings(most);
    kept.use = use;
    for (int i = 0; i < size; i++) {
      long hash = cell(i, grain) * 0x9E3779B97F4A7C15L;
      hash = (hash ^ (hash >>> 29)) * 0xBF58476D1CE4E5B9L;
      if ((hash >>> 33) * size < ((long) most << 31)) {
        kept.add(this, i);
      }
    }
    return kept;
  }

  /** How much more the readings scatter about a motion than their variances say. */
  public Noise noise(Warp warp, double width) {
    Readings sample = thinned(NOISE_SAMPLE, width / 4);
    return new Noise(sample.scatter(warp, true), sample.scatter(warp, false));
  }

  /** The weight of Geman and McClure's kernel. */
  public static double gemanMcClure(double residual, double variance) {
    double expected = OUTLIER * OUTLIER * variance;
    return Math.pow(expected / (expected + residual * residual), 2);
  }

  private double scatter(Warp warp, boolean ofFirm) {
    double[] squares = new double[size];
    double[] motion = new double[3];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (firm[i] == ofFirm) {
        warp.at(x(i), y(i), z(i), motion);
        double residual = residual(i, motion);
        squares[count++] = residual * residual / variance(i);
      }
    }
    Arrays.sort(squares, 0, count);
    return count == 0 ? 1 : Math.max(LEAST_SCATTER, squares[count / 4] / Normal.squareAt(0.25));
  }

  private long cell(int i, double side) {
    return VoxelTable.key(
        x(i) / side, y(i) / side, 2 * Math.floor(z(i) / side) + (firm[i] ? 1 : 0));
  }

  private int append(boolean isFirm) {
    if (size == firm.length) {
      firm = Arrays.copyOf(firm, 2 * size);
      data = Arrays.copyOf(data, 2 * size * STRIDE);
    }
    firm[size] = isFirm;
    return size++;
  }

  /** The factors that bring the variances of firm and other readings to their real scatter. */
  public record Noise(double firm, double loose) {

    public static final Noise AS_STATED = new Noise(1, 1);

    /** The same, but never below the points' own noise. */
    public Noise atLeastStated() {
      return new Noise(Math.max(1, firm), loose);
    }

    /**
     * A reading's inverse variance, lowered the more its residual looks like an outlier's.
     *
     * @param slack how wrong the motion may still be, in metres
     */
    public double precision(Readings readings, int i, double residual, double slack) {
      return agreement(readings, i, residual, slack) / variance(readings, i);
    }

    /** The share of its weight that such a residual leaves a reading. */
    public double agreement(Readings readings, int i, double residual, double slack) {
      return gemanMcClure(residual, variance(readings, i) + slack * slack);
    }

    private double variance(Readings readings, int i) {
      return readings.variance(i) * (readings.isFirm(i) ? firm : loose);
    }
  }
}
