package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.SurveyTuning.LENS_OVERLAP;
import static org.adaptiveot.survey.motion.MotionTuning.DROPPED;
import static org.adaptiveot.survey.motion.MotionTuning.KEPT;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_VOUCHED;
import static org.adaptiveot.survey.motion.MotionTuning.MOVED;
import static org.adaptiveot.survey.motion.MotionTuning.NORMAL_FLOOR;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_NODES;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.SURFACE_FLOOR;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.NormalEquations;

/**
 * How well the readings near each node fix its motion, and how significant that motion is. The
 * mover's springs are left out, so motion that is only carried over from elsewhere counts as
 * unseen.
 */
final class Quality {

  private static final int HORIZONTAL = 0;
  private static final int VERTICAL = 1;
  private static final int SIGNIFICANCE = 2;

  private final Lattice lattice;
  private final double maxShift;
  private final double[] values;

  Quality(
      Lattice lattice,
      double[] moves,
      NormalEquations evidence,
      double registrationError,
      Scales scales) {
    this.lattice = lattice;
    maxShift = scales.maxShift();
    values = new double[moves.length];
    double[] information = evidence.information().clone();
    double[] illusion = evidence.illusion().clone();
    lattice.graph.diffuse(information, SIZE, QUALITY_ROUNDS);
    lattice.graph.diffuse(illusion, 1, QUALITY_ROUNDS);
    double count = QUALITY_NODES / LENS_OVERLAP;
    double across = Math.hypot(NORMAL_FLOOR * scales.lens(), registrationError);
    double along = across + SURFACE_FLOOR * scales.spacing();
    double[] normals = lattice.normals();
    double[] spread = new double[SIZE];
    double[] seen = new double[3];
    double[] axes = new double[9];
    for (int node = 0; node < lattice.size(); node++) {
      Symmetric.decompose(information, SIZE * node, seen, axes);
      Arrays.fill(spread, 0);
      for (int k = 0; k < 3; k++) {
        double variance =
            1 / (count * NormalEquations.real(seen[k], illusion[node]) + 1 / (maxShift * maxShift));
        Symmetric.addOuter(spread, 0, variance, axes[3 * k], axes[3 * k + 1], axes[3 * k + 2]);
      }
      int at = 3 * node;
      Symmetric.addDiagonal(spread, 0, along * along);
      Symmetric.addOuter(
          spread,
          0,
          across * across - along * along,
          normals[at],
          normals[at + 1],
          normals[at + 2]);
      values[at + HORIZONTAL] = interval(Symmetric.largestInPlan(spread, 0), maxShift);
      values[at + VERTICAL] = interval(spread[Symmetric.ZZ], maxShift);
      Symmetric.invert(spread, 0);
      values[at + SIGNIFICANCE] =
          Math.sqrt(
              Math.max(0, Symmetric.form(spread, 0, moves[at], moves[at + 1], moves[at + 2])));
    }
  }

  /** The half width of a 95% interval, which is at most the largest shift searched for. */
  private static double interval(double variance, double maxShift) {
    return Math.min(maxShift, 1.96 * Math.sqrt(variance));
  }

  /** The moves that are significant, or lie beside some that are; the others fade to zero. */
  double[] significant(double[] moves) {
    double[] nearby = new double[lattice.size()];
    Arrays.setAll(
        nearby, node -> Math.pow(Math.min(MOST_VOUCHED, values[3 * node + SIGNIFICANCE]), 2));
    lattice.graph.diffuse(nearby, 1, QUALITY_ROUNDS);
    double[] kept = new double[moves.length];
    for (int node = 0; node < lattice.size(); node++) {
      // Alone, a node needs one standard deviation more.
      double alone = values[3 * node + SIGNIFICANCE] - 1;
      double sure = Math.max(Math.sqrt(Math.max(0, nearby[node])), alone);
      double share = Math.max(0, Math.min(1, (sure - DROPPED) / (KEPT - DROPPED)));
      for (int k = 3 * node; k < 3 * node + 3; k++) {
        kept[k] = share * moves[k];
      }
    }
    return kept;
  }

  /**
   * Writes the uncertainty and the verdict of the point that lies between these corners.
   *
   * @param found room for three values
   */
  void write(Lattice.Corners corners, Motions motions, int i, double[] found) {
    corners.of(values, found);
    motions.horizontalUncertainty()[i] =
        (float) (corners.count == 0 ? maxShift : found[HORIZONTAL]);
    motions.verticalUncertainty()[i] = (float) (corners.count == 0 ? maxShift : found[VERTICAL]);
    motions.moved()[i] = found[SIGNIFICANCE] > MOVED;
  }
}
