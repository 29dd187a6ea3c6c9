package org.adaptiveot.survey.motion;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;

/** The motion of one window, defined at every place. It may be shared between threads. */
public final class MotionField {
  /** Each step towards a point's first place shrinks the error by the local strain. */
  private static final int BACKWARD_STEPS = 3;

  private final Lattice lattice;
  private final double[] moves;
  private final Quality quality;

  MotionField(Lattice lattice, double[] moves, Quality quality) {

    this.lattice = lattice;
    this.moves = moves;
    this.quality = quality;
  }

  /** Plays the survey game on one window, halo included. Either epoch may be empty. */
  public static MotionField play(Cloud before, Cloud after, Registration layer, Scales scales) {
    return new MotionSolver(new Patch(before, after), layer, scales).play();
  }

  /** Where these points of the first epoch go. */
  public Motions ofBefore(Cloud points) {
    Motions motions = Motions.none(points.size());
    Lattice.Corners corners = new Lattice.Corners(lattice);
    for (int i = 0; i < points.size(); i++) {
      write(corners, points.x()[i], points.y()[i], motions, i);
    }
    return motions;
  }

  /** The motion that brought these points of the second epoch to where they are. */
  public Motions ofAfter(Cloud points) {
    Motions motions = Motions.none(points.size());
    Lattice.Corners corners = new Lattice.Corners(lattice);
    for (int i = 0; i < points.size(); i++) {
      double x = points.x()[i];
      double y = points.y()[i];
      corners.around(x, y);
      for (int step = 0; step < BACKWARD_STEPS; step++) {
        corners.around(x - corners.of(moves, 0), y - corners.of(moves, 1));
      }
      write(corners, x - corners.of(moves, 0), y - corners.of(moves, 1), motions, i);
    }
    return motions;
  }

  private void write(Lattice.Corners corners, double x, double y, Motions motions, int i) {
    corners.around(x, y);
    motions.dx()[i] = corners.of(moves, 0);
    motions.dy()[i] = corners.of(moves, 1);
    motions.dz()[i] = corners.of(moves, 2);
    quality.write(corners, motions, i);
  }
}
