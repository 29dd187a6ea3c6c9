package org.adaptiveot.survey.registration;

import static org.adaptiveot.math.Symmetric.SIZE;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Readings.Noise;
import org.adaptiveot.survey.lens.Warp;

/**
 * Readings pooled over squares of the plan, each of which finds its own translation. A square is
 * precise enough to tell moved ground from stable where one lens is not, and its vote does not grow
 * with the number of lenses that share one scanner error.
 */
public final class Squares {
  private static final int REFITS = 3;

  /** The first slack of a square's fit, in lens widths. It shrinks to a third with each refit. */
  private static final double FIRST_SLACK = 0.3;

  /** The error that the readings of a square share, in lens widths: in height, and sideways. */
  public static final double SHARED_RISE = 0.03;

  private static final double SHARED_ON_SLOPES = 0.3;
  private static final double SHARED_ON_CLUSTERS = 0.05;

  private final Readings readings;
  private final Warp start;
  private final double side;
  private final double width;
  private final VoxelTable squares;
  private final int[] squareOf;
  private final double[] places;
  private final double[] shifts;
  private NormalEquations firm;
  private NormalEquations loose;

  /** Pools the readings that lenses of this width took about the motion {@code start}. */
  Squares(Readings readings, Warp start, double side, double width) {
    this.readings = readings;
    this.start = start;
    this.side = side;
    this.width = width;
    squares = new VoxelTable(readings.size() / 64);
    squareOf = new int[readings.size()];
    Arrays.setAll(squareOf, i -> squares.add(key(readings.x(i), readings.y(i))));
    places = centroids();
    shifts = new double[3 * squares.size()];
    firm = NormalEquations.blank(0);
    loose = firm;
    double slack = FIRST_SLACK * width;
    for (int fit = 0; fit < REFITS; fit++, slack /= 3) {
      gather(Noise.AS_STATED, slack);
      shift();
    }
    gather(readings.noise((x, y, z, motion) -> ownMotion(x, y, motion), width), slack);
  }

  PatchResiduals poll() {
    Readings pooled = new Readings(2 * squares.size());
    Readings clearest = new Readings(squares.size());
    int[] eastward = new int[squares.size()];
    NormalEquations sideways = NormalEquations.blank(squares.size());
    for (int square = 0; square < squares.size(); square++) {
      sideways.addWithoutGrowth(loose, square, width);
      addAxes(firm, square, SHARED_ON_SLOPES, pooled);
      addAxes(sideways, square, SHARED_ON_CLUSTERS, pooled);
      addClearest(square, clearest);
      eastward[square] = squares.find(key(places[2 * square] + side, places[2 * square + 1]));
    }
    return new PatchResiduals(pooled, clearest, eastward);
  }

  /** Its value is NaN if the square has no firm ground. */
  private void addClearest(int square, Readings clearest) {
    double[] values = new double[3];
    double[] axes = new double[9];
    double[] motion = new double[3];
    double[] place = {places[2 * square], places[2 * square + 1], 0};
    Symmetric.decompose(firm.information(), SIZE * square, values, axes);
    ownMotion(place[0], place[1], motion);
    double[] along = new double[3];
    double value = 0;
    for (int k = 0; k < 3; k++) {
      along[k] = axes[8] < 0 ? -axes[6 + k] : axes[6 + k];
      value += along[k] * (motion[k] + firm.pull()[3 * square + k] / values[2]);
    }
    clearest.add(place, along, value, 1 / values[2], 0, true);
  }

  private void addAxes(
      NormalEquations evidence, int square, double sharedSideways, Readings pooled) {
    double[] values = new double[3];
    double[] axes = new double[9];
    double[] motion = new double[3];
    double[] place = {places[2 * square], places[2 * square + 1], 0};
    Symmetric.decompose(evidence.information(), SIZE * square, values, axes);
    ownMotion(place[0], place[1], motion);
    for (int axis = 0; axis < 3; axis++) {
      double information = NormalEquations.real(values[axis], evidence.illusion()[square]);
      if (information * width * width > 1) {
        double[] along = Arrays.copyOfRange(axes, 3 * axis, 3 * axis + 3);
        double value = 0;
        for (int k = 0; k < 3; k++) {
          value += along[k] * (motion[k] + evidence.pull()[3 * square + k] / values[axis]);
        }
        double level = along[2] * along[2];
        double shared =
            level * SHARED_RISE * SHARED_RISE
                + Math.pow(1 - level, 2) * sharedSideways * sharedSideways;
        pooled.add(
            place,
            along,
            value,
            NormalEquations.OVERLAP / information + shared * width * width,
            0,
            true);
      }
    }
  }

  private void gather(Noise noise, double slack) {
    firm = NormalEquations.blank(squares.size());
    loose = NormalEquations.blank(squares.size());
    double[] motion = new double[3];
    for (int i = 0; i < readings.size(); i++) {
      start.at(readings.x(i), readings.y(i), 0, motion);
      for (int k = 0; k < 3; k++) {
        motion[k] += shifts[3 * squareOf[i] + k];
      }
      double residual = readings.residual(i, motion);
      double precision = noise.precision(readings, i, residual, slack);
      (readings.isFirm(i) ? firm : loose).add(squareOf[i], readings, i, residual, precision);
    }
  }

  /** One damped Gauss-Newton step of each square. It uses up the gathered evidence. */
  private void shift() {
    for (int square = 0; square < squares.size(); square++) {
      int at = 3 * square;
      double[] pull = firm.pull();
      firm.addWithoutGrowth(loose, square, width);
      Symmetric.addDiagonal(
          firm.information(), SIZE * square, 1 / (width * width) + firm.illusion()[square]);
      Symmetric.invert(firm.information(), SIZE * square);
      Symmetric.addProduct(
          firm.information(), SIZE * square, pull[at], pull[at + 1], pull[at + 2], shifts, at);
    }
  }

  private void ownMotion(double x, double y, double[] motion) {
    start.at(x, y, 0, motion);
    int square = squares.find(key(x, y));
    for (int k = 0; k < 3 && square != VoxelTable.ABSENT; k++) {
      motion[k] += shifts[3 * square + k];
    }
  }

  private double[] centroids() {
    double[] sums = new double[2 * squares.size()];
    int[] counts = new int[squares.size()];
    for (int i = 0; i < readings.size(); i++) {
      sums[2 * squareOf[i]] += readings.x(i);
      sums[2 * squareOf[i] + 1] += readings.y(i);
      counts[squareOf[i]]++;
    }
    Arrays.setAll(sums, k -> sums[k] / counts[k / 2]);
    return sums;
  }

  private long key(double x, double y) {
    return VoxelTable.key(x / side, y / side, 0);
  }
}
