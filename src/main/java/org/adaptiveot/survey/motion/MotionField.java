package org.adaptiveot.survey.motion;

import java.util.Arrays;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.lens.Warp;

/** A continuous motion, defined at every place. It may be shared between threads. */
public final class MotionField {
  /** Each step towards a point's first place shrinks the error by the local strain. */
  private static final int BACKWARD_STEPS = 4;

  /** In pitches: a step that changes the motion by less is the last. */
  private static final double SETTLED = 1e-3;

  private final Lattice lattice;
  private final double[] moves;
  private final Quality quality;

  MotionField(Lattice lattice, double[] moves, Quality quality) {
    this.lattice = lattice;
    this.moves = moves;
    this.quality = quality;
  }

  /** The motion, for one thread. */
  Warp warp() {
    Lattice.Corners corners = lattice.new Corners();
    return (x, y, z, motion) -> {
      corners.around(x, y, z);
      corners.of(moves, motion);
    };
  }

  /** Where these points of the first epoch go. */
  Motions ofBefore(Cloud points) {
    return of(points, 0);
  }

  /** The motion that brought these points of the second epoch to where they are. */
  Motions ofAfter(Cloud points) {
    return of(points, BACKWARD_STEPS);
  }

  private Motions of(Cloud points, int stepsBack) {
    Motions motions = Motions.none(points.size());
    Lattice.Corners corners = lattice.new Corners();
    double[] move = new double[3];
    for (int i = 0; i < points.size(); i++) {
      Arrays.fill(move, 0);
      double change;
      int step = 0;
      do {
        double last = move[0] + move[1] + move[2];
        corners.around(points.x()[i] - move[0], points.y()[i] - move[1], points.z()[i] - move[2]);
        corners.of(moves, move);
        change = Math.abs(move[0] + move[1] + move[2] - last);
      } while (step++ < stepsBack && change > SETTLED * lattice.pitch);
      motions.dx()[i] = move[0];
      motions.dy()[i] = move[1];
      motions.dz()[i] = move[2];
      quality.write(corners, motions, i, move);
    }
    return motions;
  }
}
