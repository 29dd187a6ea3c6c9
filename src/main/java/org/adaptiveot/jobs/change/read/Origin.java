package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import org.adaptiveot.survey.Box;

/**
 * The place in the common frame, from which clouds and windows are measured. It is a whole
 * kilometre, or the corner of an input grid's cell next to one.
 */
public record Origin(double x, double y) implements Serializable {
  private static final double PITCH = 1000;

  public static Origin near(Box box) {
    return new Origin(
        Math.rint((box.west() + box.east()) / 2 / PITCH) * PITCH,
        Math.rint((box.south() + box.north()) / 2 / PITCH) * PITCH);
  }

  /** A place that is measured from here, in steps of the frame. */
  public long[] steps(double[] place) {
    return new long[] {
      Packing.steps(place[0]) + Packing.steps(x),
      Packing.steps(place[1]) + Packing.steps(y),
      Packing.steps(place[2])
    };
  }

  /** A point's x, from steps in the frame to metres from here. */
  public double east(long steps) {
    return Packing.metres(steps - Packing.steps(x));
  }

  public double north(long steps) {
    return Packing.metres(steps - Packing.steps(y));
  }

  /** A box of the frame, measured from here. */
  public Box local(Box box) {
    return new Box(box.west() - x, box.south() - y, box.east() - x, box.north() - y);
  }
}
