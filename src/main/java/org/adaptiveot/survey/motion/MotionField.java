package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.MOST_REFINEMENTS;

import org.adaptiveot.survey.lens.Warp;

/** A continuous motion, defined wherever its lattice is. One thread may use it. */
final class MotionField implements Warp {

  /**
   * In pitches: a step back to a point's first place that changes the motion by less is the last.
   */
  private static final double SETTLED = 0.01;

  private final Lattice lattice;
  private final double[] moves;
  private final double[] scores;
  private final Quality quality;
  private final Lattice.Corners corners;
  private final double[] move = new double[3];
  private final double[] uncertainties = new double[3];

  /**
   * @param scores 1 for each node that has moved, and 0 for the others
   */
  MotionField(Lattice lattice, double[] moves, double[] scores, Quality quality) {
    this.lattice = lattice;
    this.moves = moves;
    this.scores = scores;
    this.quality = quality;
    corners = lattice.new Corners();
  }

  @Override
  public void at(double x, double y, double z, double[] motion) {
    corners.around(x, y, z);
    corners.of(moves, motion);
  }

  /**
   * Writes the motion of a point.
   *
   * @param arrived whether the place is where the motion ends. The search for its start sets out
   *     from the last point's motion, so neighbours in a row are cheapest
   */
  void write(double x, double y, double z, boolean arrived, Motions motions, int point) {
    if (!arrived) {
      at(x, y, z, move);
    }
    for (int step = 0; arrived && step <= MOST_REFINEMENTS; step++) {
      double east = move[0];
      double north = move[1];
      double up = move[2];
      at(x - east, y - north, z - up, move);
      if (Math.abs(move[0] - east) + Math.abs(move[1] - north) + Math.abs(move[2] - up)
          < SETTLED * lattice.pitch) {
        break;
      }
    }
    motions.dx()[point] = move[0];
    motions.dy()[point] = move[1];
    motions.dz()[point] = move[2];
    quality.uncertainties(corners, uncertainties);
    motions.horizontalUncertainty()[point] = (float) uncertainties[0];
    motions.verticalUncertainty()[point] = (float) uncertainties[1];
    motions.normalUncertainty()[point] = (float) uncertainties[2];
    double score = 0;
    for (int k = 0; k < corners.count; k++) {
      score += corners.weights[k] * scores[corners.nodes[k]];
    }
    motions.moved()[point] = score > 0.5;
  }
}
