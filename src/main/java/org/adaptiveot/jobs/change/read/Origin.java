package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import org.adaptiveot.survey.Box;

/**
 * The place in the common frame, in whole kilometres, from which clouds and windows are measured.
 */
public record Origin(long x, long y) implements Serializable {
  private static final long PITCH = 1000;
  private static final long STEPS = Packing.steps(1);

  public static Origin near(Box box) {
    return new Origin(
        Math.round((box.west() + box.east()) / 2 / PITCH) * PITCH,
        Math.round((box.south() + box.north()) / 2 / PITCH) * PITCH);
  }

  /** A place that is measured from here, in steps of the frame. */
  public long[] steps(double[] place) {
    return new long[] {
      Packing.steps(place[0]) + x * STEPS,
      Packing.steps(place[1]) + y * STEPS,
      Packing.steps(place[2])
    };
  }

  /** A point's x, from steps in the frame to metres from here. */
  public double east(long steps) {
    return Packing.metres(steps - x * STEPS);
  }

  public double north(long steps) {
    return Packing.metres(steps - y * STEPS);
  }

  /** A box of the frame, measured from here. */
  public Box local(Box box) {
    return new Box(box.west() - x, box.south() - y, box.east() - x, box.north() - y);
  }
}
