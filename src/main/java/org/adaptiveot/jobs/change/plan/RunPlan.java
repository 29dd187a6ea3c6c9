package org.adaptiveot.jobs.change.plan;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.registration.Registration;

/**
 * What every window shares: the origin, the scales, the registration and the windows.
 *
 * @param overlap where both epochs are, stray points aside, from the origin
 */
public record RunPlan(
    Origin origin,
    Box overlap,
    Scales scales,
    Registration registration,
    DetectionSettings detection,
    WindowPlan windows)
    implements Serializable {
  /** A survey is cut finer than memory needs, for more cores, while halos stay a small part. */
  private static final int PARALLEL_TASKS = 8;

  private static final int SMALLEST_TASK = 400_000;

  /** Bounds the lattices of a window whose points are few and far apart. */
  private static final double SPACINGS_PER_SIDE = 2000;

  private static final double CELLS_PER_SIDE = 2048;

  /** Cuts a registered survey into windows. */
  public static RunPlan of(List<Census> census, Registered registered, ChangeOptions options) {
    Census before = census.get(0);
    Census after = census.get(1);
    Origin origin = registered.origin();
    Scales scales = registered.scales();
    Registration registration = registered.registration();
    DetectionSettings detection = options.detection(scales, registration);

    List<Mark> marks =
        Stream.concat(before.marks().stream(), after.marks().stream())
            .map(mark -> new Mark(mark.x() - origin.x(), mark.y() - origin.y(), mark.weight()))
            .toList();
    double side = Math.min(SPACINGS_PER_SIDE * scales.spacing(), CELLS_PER_SIDE * detection.cell());
    WindowPlan plan =
        new WindowPlan(
            marks,
            tasks(before.points() + after.points(), options.windowPoints()),
            detection.cell(),
            Math.max(side, 8 * scales.halo(registration)),
            scales.halo(registration));
    return new RunPlan(origin, registered.overlap(), scales, registration, detection, plan);
  }

  public Sheets sheets() {
    return Sheets.from(overlap.grown(scales.maxShift()), detection.cell());
  }

  /** How far beyond its core a window needs points. */
  public double halo() {
    return Math.max(scales.halo(registration), detection.halo());
  }

  /** Within this distance of an edge, the windows on both sides share in the motion. */
  public double band() {
    return Math.min(scales.pitch(), halo() / 2);
  }

  /** One point in each cube of this side is still denser than the survey's scales assume. */
  public double sieveSide() {
    return 0.7 * detection.spacing();
  }

  private static int tasks(double points, int windowPoints) {
    int forCores = Integer.highestOneBit((int) Math.min(PARALLEL_TASKS, points / SMALLEST_TASK));
    int forMemory = (int) Math.ceil(points / windowPoints);
    // An even number keeps two cores busy to the end.
    return Math.max(forCores, forMemory == 1 ? 1 : forMemory + forMemory % 2);
  }
}
