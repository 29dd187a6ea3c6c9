package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.SurveyTuning.OUTLIER;
import static org.adaptiveot.survey.motion.MotionTuning.NORMAL_NOISE;
import static org.adaptiveot.survey.motion.MotionTuning.SLIP_GROUPS;
import static org.adaptiveot.survey.motion.MotionTuning.USUAL_RATIO;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.lens.NormalEquations;

/**
 * How far the surface around each node moves along itself for each metre along its normal.
 *
 * <p>A slide, a fault or a leaning pillar moves in one direction, so one motion is a multiple of
 * the other. Motion along the normal is seen everywhere and motion along the surface only here and
 * there: a regression of one on the other over wide surroundings carries the sharp outline of the
 * first into the second. Where the regression is not significant, as over a subsidence bowl, the
 * slip is zero.
 */
final class Slip {
  // Each group's sums: the information along the surface times 1, w and w², and its pull times 1
  // and w, where w is the motion along the normal.
  private static final int PULL = 3 * SIZE;
  private static final int SUMS = PULL + 6;

  private Slip() {}

  /** Three values for each node: a vector along its surface. */
  static double[] ratios(Lattice lattice, double[] moves, NormalEquations evidence) {
    double[] sums = new double[SUMS * lattice.groups()];
    double[] information = new double[SIZE];
    double[] pull = new double[3];
    double noise = Math.pow(NORMAL_NOISE * lattice.pitch, 2);
    for (int node = 0; node < lattice.size(); node++) {
      alongSurface(lattice, evidence, node, information, pull);
      Symmetric.addProduct(
          information, 0, moves[3 * node], moves[3 * node + 1], moves[3 * node + 2], pull, 0);
      // Noisy normals would confirm any slip, along both axes of the surface.
      double all = Symmetric.trace(information, 0) + Double.MIN_NORMAL;
      double real = NormalEquations.real(all, 2 * evidence.illusion()[node]) / all;
      double w = lattice.alongNormal(moves, node);
      int at = SUMS * lattice.groupOf(node);
      Symmetric.addScaled(sums, at, real, information, 0);
      Symmetric.addScaled(sums, at + SIZE, real * w, information, 0);
      Symmetric.addScaled(sums, at + 2 * SIZE, real * (w * w + noise), information, 0);
      for (int k = 0; k < 3; k++) {
        sums[at + PULL + k] += real * pull[k];
        sums[at + PULL + 3 + k] += real * w * pull[k];
      }
    }
    lattice.spreadWide(sums, SUMS);
    double[] ratios = new double[3 * lattice.groups()];
    for (int group = 0; group < lattice.groups(); group++) {
      regress(sums, SUMS * group, lattice.pitch, ratios, 3 * group);
    }
    double[] slip = lattice.fromGroups(ratios, 3);
    for (int node = 0; node < lattice.size(); node++) {
      double across = lattice.alongNormal(slip, node);
      for (int k = 3 * node; k < 3 * node + 3; k++) {
        slip[k] -= across * lattice.normals()[k];
      }
    }
    return slip;
  }

  /**
   * A node's information and pull with its motion along the normal left free, or sinking on a slope
   * would pass for slipping down it.
   */
  static void alongSurface(
      Lattice lattice, NormalEquations evidence, int node, double[] information, double[] pull) {
    double[] normals = lattice.normals();
    int at = 3 * node;
    System.arraycopy(evidence.information(), SIZE * node, information, 0, SIZE);
    Arrays.fill(pull, 0);
    Symmetric.addProduct(information, 0, normals[at], normals[at + 1], normals[at + 2], pull, 0);
    double across = pull[0] * normals[at] + pull[1] * normals[at + 1] + pull[2] * normals[at + 2];
    double give = 1 / (across + 1 / (lattice.pitch * lattice.pitch));
    Symmetric.addOuter(information, 0, -give, pull[0], pull[1], pull[2]);
    double explained = give * lattice.alongNormal(evidence.pull(), node);
    for (int k = 0; k < 3; k++) {
      pull[k] = evidence.pull()[at + k] - explained * pull[k];
    }
  }

  /** Eliminates the common motion, and solves for the ratios. It uses up the sums. */
  private static void regress(double[] sums, int at, double pitch, double[] ratios, int to) {
    double ridge = 1 / (SLIP_GROUPS * USUAL_RATIO * USUAL_RATIO);
    Symmetric.addDiagonal(sums, at, ridge / (pitch * pitch));
    Symmetric.invert(sums, at);
    int square = at + 2 * SIZE;
    int right = at + PULL + 3;
    double[] column = new double[3];
    for (int k = 0, entry = square; k < 4; k++) {
      // Column k of the first moment, or at last the pull, through the inverse and the moment.
      Arrays.fill(column, 0);
      if (k < 3) {
        Symmetric.addProduct(
            sums, at + SIZE, k == 0 ? 1 : 0, k == 1 ? 1 : 0, k == 2 ? 1 : 0, column, 0);
      } else {
        System.arraycopy(sums, at + PULL, column, 0, 3);
      }
      multiply(sums, at, column);
      multiply(sums, at + SIZE, column);
      for (int row = k % 3; row < 3; row++) {
        sums[k < 3 ? entry++ : right + row] -= column[row];
      }
    }
    Symmetric.addDiagonal(sums, square, ridge);
    Symmetric.invert(sums, square);
    System.arraycopy(sums, right, column, 0, 3);
    multiply(sums, square, column);
    double explained =
        SLIP_GROUPS
            * (column[0] * sums[right] + column[1] * sums[right + 1] + column[2] * sums[right + 2]);
    for (int k = 0; k < 3 && explained > OUTLIER * OUTLIER; k++) {
      ratios[to + k] = (1 - Math.pow(OUTLIER * OUTLIER / explained, 2)) * column[k];
    }
  }

  private static void multiply(double[] matrices, int at, double[] vector) {
    double x = vector[0];
    double y = vector[1];
    double z = vector[2];
    Arrays.fill(vector, 0);
    Symmetric.addProduct(matrices, at, x, y, z, vector, 0);
  }
}
