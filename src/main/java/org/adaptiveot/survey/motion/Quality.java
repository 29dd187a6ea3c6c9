package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;

import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Squares;

/**
 * How well the readings near each node fix its motion, and how significant that motion is. The
 * mover's springs are left out, so motion that is only carried over from elsewhere counts as
 * unseen.
 */
public final class Quality {
  /** Standard deviations in a two-sided 95% interval. */
  private static final double CONFIDENCE = 1.96;

  /** Standard deviations from the survey-wide layer at which ground has moved. */
  private static final double MOVED = 3.5;

  /** Local motion is dropped below the first significance, and kept whole above the second. */
  private static final double DROPPED = 1.25;

  private static final double KEPT = 2.5;

  /** So that a large motion vouches for its surroundings, but not from far away. */
  private static final double MOST_VOUCHED = 10;

  /** The sideways error that no averaging removes, in point spacings. */
  private static final double SIDEWAYS_FLOOR = 0.1;

  private static final int REACH = 2;
  private static final int HORIZONTAL = 0;
  private static final int VERTICAL = 1;
  private static final int SIGNIFICANCE = 2;

  private final Lattice lattice;
  private final double[] values;

  Quality(
      Lattice lattice,
      double[] moves,
      NormalEquations evidence,
      Registration layer,
      Scales scales) {
    this.lattice = lattice;
    values = new double[moves.length];
    double[] information = evidence.information().clone();
    double[] illusion = evidence.illusion().clone();
    lattice.blur(information, SIZE, REACH);
    lattice.blur(illusion, 1, REACH);
    double count = Math.pow(2 * REACH + 1, 2) / NormalEquations.OVERLAP;
    double unseen = 1 / (scales.maxShift() * scales.maxShift());
    double rise = Math.hypot(Squares.SHARED_RISE * scales.lens(), layer.registrationError());
    double aside = rise + SIDEWAYS_FLOOR * scales.spacing();
    double[] spread = new double[SIZE];
    double[] seen = new double[3];
    double[] axes = new double[9];
    for (int node = 0; node < lattice.size(); node++) {
      Symmetric.decompose(information, SIZE * node, seen, axes);
      Arrays.fill(spread, 0);
      for (int k = 0; k < 3; k++) {
        double variance = 1 / (count * NormalEquations.real(seen[k], illusion[node]) + unseen);
        Symmetric.addOuter(spread, 0, variance, axes[3 * k], axes[3 * k + 1], axes[3 * k + 2]);
      }
      spread[Symmetric.XX] += aside * aside;
      spread[Symmetric.YY] += aside * aside;
      spread[Symmetric.ZZ] += rise * rise;
      int at = 3 * node;
      values[at + HORIZONTAL] = interval(Symmetric.largestInPlan(spread, 0), scales.maxShift());
      values[at + VERTICAL] = interval(spread[Symmetric.ZZ], scales.maxShift());
      Symmetric.invert(spread, 0);
      values[at + SIGNIFICANCE] =
          Math.sqrt(
              Math.max(0, Symmetric.form(spread, 0, moves[at], moves[at + 1], moves[at + 2])));
    }
  }

  /** The half width of a 95% interval, which is at most the largest shift searched for. */
  public static double interval(double variance, double maxShift) {
    return Math.min(maxShift, CONFIDENCE * Math.sqrt(variance));
  }

  /** The moves that are significant, or lie beside some that are; the others fade to zero. */
  double[] significant(double[] moves) {
    double[] nearby = new double[lattice.size()];
    Arrays.setAll(
        nearby, node -> Math.pow(Math.min(MOST_VOUCHED, values[3 * node + SIGNIFICANCE]), 2));
    lattice.blur(nearby, 1, REACH);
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

  /** Writes the uncertainty and the verdict of the point that lies between these corners. */
  void write(Lattice.Corners corners, Motions motions, int i) {
    motions.horizontalUncertainty()[i] = (float) corners.of(values, HORIZONTAL);
    motions.verticalUncertainty()[i] = (float) corners.of(values, VERTICAL);
    motions.moved()[i] = corners.of(values, SIGNIFICANCE) > MOVED;
  }
}
