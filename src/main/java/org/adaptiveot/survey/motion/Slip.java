package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;

import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.lens.NormalEquations;

/**
 * How far the ground around each node moves sideways for each metre that it rises.
 *
 * <p>A slide or a fault slips in one direction, so its sideways motion is a multiple of its height
 * change. Height change is seen everywhere and sideways motion only here and there: a regression of
 * one on the other over a wide neighbourhood carries the sharp outline of the first into the
 * second. Where the regression is not significant, as over a subsidence bowl, the slip is zero.
 */
final class Slip {
  // Each node's sums: the information in plan times 1, z and z², and its pull times 1 and z.
  private static final int PLAN = 3;
  private static final int PULL = 3 * PLAN;
  private static final int SUMS = PULL + 4;

  /** The half width of the neighbourhood, in nodes. */
  private static final int REACH = 6;

  /** The noise of a node's height change, in pitches. Nothing slips with it. */
  private static final double HEIGHT_NOISE = 0.01;

  /** The prior standard deviation of a ratio. */
  private static final double USUAL_RATIO = 5;

  /** The χ² that a regression may explain by chance: one in a thousand, for two ratios. */
  private static final double CHANCE = 13.8;

  private Slip() {}

  /** The eastward and northward ratio of each node. */
  static double[] ratios(Lattice lattice, double[] moves, NormalEquations evidence) {
    double heightNoise = HEIGHT_NOISE * lattice.pitch();
    double[] sums = new double[SUMS * lattice.size()];
    for (int node = 0; node < lattice.size(); node++) {
      // Height is left free at each node, or sinking on a slope would pass for slipping down it.
      double[] information = evidence.information();
      double xz = information[SIZE * node + Symmetric.XZ];
      double yz = information[SIZE * node + Symmetric.YZ];
      double give = 1 / (information[SIZE * node + Symmetric.ZZ] + 1);
      double xx = information[SIZE * node + Symmetric.XX] - give * xz * xz;
      double xy = information[SIZE * node + Symmetric.XY] - give * xz * yz;
      double yy = information[SIZE * node + Symmetric.YY] - give * yz * yz;
      double east = evidence.pull()[3 * node] - give * xz * evidence.pull()[3 * node + 2];
      double north = evidence.pull()[3 * node + 1] - give * yz * evidence.pull()[3 * node + 2];
      double z = moves[3 * node + 2];
      int at = SUMS * node;
      double power = 1;
      for (int k = 0; k < PULL; k += PLAN, power *= z) {
        sums[at + k] = power * xx;
        sums[at + k + 1] = power * xy;
        sums[at + k + 2] = power * yy;
      }
      for (int k = 0; k < PLAN; k++) {
        sums[at + 2 * PLAN + k] += heightNoise * heightNoise * sums[at + k];
      }
      sums[at + PULL] = east + xx * moves[3 * node] + xy * moves[3 * node + 1];
      sums[at + PULL + 1] = north + xy * moves[3 * node] + yy * moves[3 * node + 1];
      sums[at + PULL + 2] = z * sums[at + PULL];
      sums[at + PULL + 3] = z * sums[at + PULL + 1];
    }
    lattice.blur(sums, SUMS, REACH);
    double area = Math.pow(2 * REACH + 1, 2);
    double ridge = 1 / (area * USUAL_RATIO * USUAL_RATIO);
    double chance = CHANCE / area;
    double[] ratios = new double[2 * lattice.size()];
    for (int node = 0; node < lattice.size(); node++) {
      regress(sums, SUMS * node, ridge, chance, ratios, 2 * node);
    }
    return ratios;
  }

  private static void regress(
      double[] sums, int at, double ridge, double chance, double[] ratios, int to) {
    // The intercept is eliminated first: m is the first moment over the information.
    double xx = sums[at] + ridge;
    double xy = sums[at + 1];
    double yy = sums[at + 2] + ridge;
    double zxx = sums[at + PLAN];
    double zxy = sums[at + PLAN + 1];
    double zyy = sums[at + PLAN + 2];
    double scale = 1 / (xx * yy - xy * xy);
    double mxx = scale * (zxx * yy - zxy * xy);
    double mxy = scale * (zxy * xx - zxx * xy);
    double myx = scale * (zxy * yy - zyy * xy);
    double myy = scale * (zyy * xx - zxy * xy);
    double axx = sums[at + 2 * PLAN] - mxx * zxx - mxy * zxy + ridge;
    double axy = sums[at + 2 * PLAN + 1] - mxx * zxy - mxy * zyy;
    double ayy = sums[at + 2 * PLAN + 2] - myx * zxy - myy * zyy + ridge;
    double bx = sums[at + PULL + 2] - mxx * sums[at + PULL] - mxy * sums[at + PULL + 1];
    double by = sums[at + PULL + 3] - myx * sums[at + PULL] - myy * sums[at + PULL + 1];
    double determinant = axx * ayy - axy * axy;
    double east = (ayy * bx - axy * by) / determinant;
    double north = (axx * by - axy * bx) / determinant;
    double explained = east * bx + north * by;
    if (determinant > 0 && explained > chance) {
      double kept = 1 - Math.pow(chance / explained, 2);
      ratios[to] = kept * east;
      ratios[to + 1] = kept * north;
    }
  }
}
