package org.adaptiveot.survey.lens;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.SurveyTuning.GROWTH_PRIOR;

import java.util.Arrays;
import java.util.BitSet;
import org.adaptiveot.math.Symmetric;

/**
 * Readings gathered at some nodes, as a Gauss-Newton model about a motion.
 *
 * @param information each node's inverse covariance
 * @param pull each node's information times the move that its readings ask for
 * @param illusion how much information, in any direction, noisy normals alone would give
 * @param widening the information times how much wider than usual its lenses were
 */
public record NormalEquations(
    double[] information, double[] pull, double[] illusion, double[] widening) {

  public static NormalEquations blank(int nodes) {
    return new NormalEquations(
        new double[SIZE * nodes], new double[3 * nodes], new double[nodes], new double[nodes]);
  }

  /** The part of the information in one direction that is safely more than illusion. */
  public static double real(double information, double illusion) {
    return Math.max(0, information - 2 * illusion);
  }

  /** Forgets what was gathered at some nodes. */
  public NormalEquations without(BitSet nodes) {
    nodes.stream()
        .forEach(
            node -> {
              Arrays.fill(information, SIZE * node, SIZE * node + SIZE, 0);
              Arrays.fill(pull, 3 * node, 3 * node + 3, 0);
              illusion[node] = 0;
              widening[node] = 0;
            });
    return this;
  }

  public void add(int node, Readings readings, int i, double residual, double weight) {
    double x = readings.direction(i, 0);
    double y = readings.direction(i, 1);
    double z = readings.direction(i, 2);
    Symmetric.addOuter(information, SIZE * node, weight, x, y, z);
    pull[3 * node] += weight * residual * x;
    pull[3 * node + 1] += weight * residual * y;
    pull[3 * node + 2] += weight * residual * z;
    illusion[node] += weight * readings.wobble(i);
    widening[node] += weight * (readings.widening(i) - 1);
  }

  /**
   * Adds evidence from what may be vegetation. It may have grown by any height at this node; with
   * that growth eliminated, it tells only of sideways motion.
   */
  public void addWithoutGrowth(NormalEquations loose, int node, double width) {
    int at = SIZE * node;
    double x = loose.information[at + Symmetric.XZ];
    double y = loose.information[at + Symmetric.YZ];
    double z = loose.information[at + Symmetric.ZZ];
    double give = 1 / (z + GROWTH_PRIOR / (width * width));
    double grown = give * loose.pull[3 * node + 2];
    Symmetric.addScaled(information, at, 1, loose.information, at);
    Symmetric.addOuter(information, at, -give, x, y, z);
    pull[3 * node] += loose.pull[3 * node] - grown * x;
    pull[3 * node + 1] += loose.pull[3 * node + 1] - grown * y;
    pull[3 * node + 2] += loose.pull[3 * node + 2] - grown * z;
    illusion[node] += loose.illusion[node];
  }
}
