package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LEAST_SCATTER;
import static org.adaptiveot.survey.SurveyTuning.OUTLIER;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * What the lenses saw. Each reading says how far one place of the first epoch moved along one
 * direction. It is firm if it was taken on ground or a plane; the others may be of vegetation, so
 * the mover believes them only up to an unknown growth.
 */
public final class Readings implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int X = 0;
  private static final int Y = 1;
  private static final int Z = 2;
  private static final int DIRECTION = 3;
  private static final int VALUE = 6;
  private static final int VARIANCE = 7;
  private static final int WOBBLE = 8;
  private static final int WHITE = 9;
  private static final int STRIDE = 10;

  /** The lower quartile of a squared standard normal variable: half the ground may have moved. */
  private static final double QUARTILE_SQUARE = 0.1015;

  private static final int NOISE_SAMPLE = 4096;

  private double[] data;
  private boolean[] firm;
  private int size;

  public Readings(int expected) {
    firm = new boolean[Math.max(1, expected)];
    data = new double[firm.length * STRIDE];
  }

  public int size() {
    return size;
  }

  public double x(int i) {
    return data[STRIDE * i + X];
  }

  public double y(int i) {
    return data[STRIDE * i + Y];
  }

  public double z(int i) {
    return data[STRIDE * i + Z];
  }

  public double direction(int i, int axis) {
    return data[STRIDE * i + DIRECTION + axis];
  }

  public double variance(int i) {
    return data[STRIDE * i + VARIANCE];
  }

  /** The variance of the direction itself, in square radians. */
  double wobble(int i) {
    return data[STRIDE * i + WOBBLE];
  }

  public boolean isFirm(int i) {
    return firm[i];
  }

  /** What a motion leaves unexplained. */
  public double residual(int i, double[] motion) {
    int at = STRIDE * i;
    return data[at + VALUE]
        - data[at + DIRECTION] * motion[0]
        - data[at + DIRECTION + 1] * motion[1]
        - data[at + DIRECTION + 2] * motion[2];
  }

  public void add(
      double[] place,
      double[] direction,
      double value,
      double variance,
      double white,
      double wobble,
      boolean isFirm) {
    int at = STRIDE * append(isFirm);
    data[at + X] = place[0];
    data[at + Y] = place[1];
    data[at + Z] = place[2];
    data[at + DIRECTION] = direction[0];
    data[at + DIRECTION + 1] = direction[1];
    data[at + DIRECTION + 2] = direction[2];
    data[at + VALUE] = value;
    data[at + VARIANCE] = variance;
    data[at + WOBBLE] = wobble;
    data[at + WHITE] = white;
  }

  public void add(Readings other, int i) {
    int at = STRIDE * append(other.firm[i]);
    System.arraycopy(other.data, STRIDE * i, data, at, STRIDE);
  }

  /**
   * Leaves each reading only the variance of its points' noise. The fit weighs with a floor, which
   * keeps dense ground from ruling it; a test takes that part from the model of error.
   */
  public void dropFloors() {
    for (int at = 0; at < STRIDE * size; at += STRIDE) {
      data[at + VARIANCE] = data[at + WHITE];
    }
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
      }
    }
  }

  /** About {@code most} of the readings, drawn by place so that their order does not matter. */
  private Readings thinned(int most, double grain) {
    if (size <= most) {
      return this;
    }
    Readings kept = new Readings(most);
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
    return count == 0 ? 1 : Math.max(LEAST_SCATTER, squares[count / 4] / QUARTILE_SQUARE);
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
      double variance = readings.variance(i) * (readings.isFirm(i) ? firm : loose);
      double expected = OUTLIER * OUTLIER * (variance + slack * slack);
      double total = expected + residual * residual;
      return expected * expected / (total * total * variance);
    }
  }
}
