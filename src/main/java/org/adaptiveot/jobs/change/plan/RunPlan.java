package org.adaptiveot.jobs.change.plan;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.detect.Source;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.registration.Registration;

/**
 * What every window shares: the origin, the scales, the registration and the windows.
 *
 * @param overlap where both epochs are, stray points aside, from the origin
 * @param halo how far beyond its core a window needs points
 */
public record RunPlan(
    Origin origin, Box overlap, DetectionSettings detection, double halo, WindowPlan windows)
    implements Serializable {
  /** A survey is cut finer than memory needs, for more cores, while halos stay a small part. */
  private static final int PARALLEL_TASKS = 8;

  private static final int SMALLEST_TASK = 400_000;

  /** Bounds the lattices and rasters of a window whose points are few and far apart. */
  private static final double SPACINGS_PER_SIDE = 2000;

  /** Cuts a registered survey into windows. */
  public static RunPlan of(
      Survey survey, List<Census> census, Registered found, ChangeSettings settings) {
    ChangeOptions options = settings.options();
    Census before = census.get(0);
    Census after = census.get(1);
    Scales scales = found.scales();
    double cell = options.cell() == null ? Sources.cell(survey, scales) : options.cell();
    Registered registered =
        Sources.lattice(survey)
            .map(
                grid ->
                    found.from(
                        new Origin(
                            corner(found.origin().x(), grid.x(), cell),
                            corner(found.origin().y(), grid.y(), cell))))
            .orElse(found);
    Origin origin = registered.origin();
    Registration registration = registered.registration();
    List<Mark> marks =
        Stream.concat(
                before.marks().stream().map(mark -> local(mark, origin, Registration.NONE)),
                after.marks().stream().map(mark -> local(mark, origin, registration)))
            .toList();
    double offset = largestOffset(registration, marks);
    Boolean align = options.align();
    boolean known =
        survey.statesDifferentDatums() || options.stable() != null || options.initial() != null;
    // Across a misalignment that no motion explains, a distance as surveyed would mean nothing.
    Framing alignment =
        offset > scales.maxShift() || Boolean.TRUE.equals(align)
            ? Framing.TAKEN_OUT
            : align == null ? Framing.of(registration, known) : Framing.LEFT_IN;
    Registration carried = alignment == Framing.TAKEN_OUT ? registration : Registration.NONE;
    Source first = Sources.of(survey, Side.BEFORE, settings, origin, carried);
    Source second = Sources.of(survey, Side.AFTER, settings, origin, carried);
    // A stated error replaces its epoch's half of what was measured.
    long estimated = Stream.of(first, second).filter(source -> !source.error().isStated()).count();
    DetectionSettings detection =
        new DetectionSettings(
            scales,
            options.registrationError() == null
                ? registered.errors().times(estimated / 2.0)
                : ErrorModel.stated(options.registrationError(), registration),
            alignment,
            cell,
            Objects.requireNonNullElse(options.minLod(), 0.0),
            ScannerPlaces.of(options.scanners(), survey, origin, registration),
            first,
            second);
    double halo = Math.max(scales.halo(), detection.halo()) + (detection.aligned() ? 0 : offset);
    double side = SPACINGS_PER_SIDE * Math.min(scales.spacing(), detection.cell());
    WindowPlan plan =
        new WindowPlan(
            marks,
            tasks(before.points() + after.points(), options.windowPoints()),
            detection.cell(),
            Math.max(side, 8 * halo),
            halo);
    return new RunPlan(origin, registered.overlap(), detection, halo, plan);
  }

  public Scales scales() {
    return detection.scales();
  }

  public Registration registration() {
    return detection.registration();
  }

  public Sheets sheets() {
    return Sheets.from(overlap.grown(scales().maxShift()), detection.cell());
  }

  /** Lengths are written as whole numbers of this: 0.1 mm for an airborne survey. */
  public double resolution() {
    return Math.pow(10, -Figures.decimalsFor(scales().spacing()));
  }

  /** Within this distance of an edge, the windows on both sides share in the motion. */
  public double band() {
    return Math.min(scales().pitch(), halo() / 2);
  }

  /** One point in each cube of this side is still denser than the survey's scales assume. */
  public double thinningSide() {
    return 0.7 * detection.spacing();
  }

  /** The line of a lattice that is nearest to a coordinate. */
  private static double corner(double near, double line, double cell) {
    return line + cell * Math.rint((near - line) / cell);
  }

  private static Mark local(Mark mark, Origin origin, Registration registration) {
    return mark.at(
        registration.transform().source(mark.x() - origin.x(), mark.y() - origin.y(), mark.z()));
  }

  /** How far the registration carries the survey at most, stray points aside. */
  private static double largestOffset(Registration registration, List<Mark> marks) {
    double[] lengths =
        marks.stream()
            .map(Mark::place)
            .mapToDouble(
                place ->
                    Math.sqrt(Dense.squaredDistance(place, registration.transform().image(place))))
            .sorted()
            .toArray();
    return lengths[lengths.length * 99 / 100];
  }

  private static int tasks(double points, int windowPoints) {
    int forCores = Integer.highestOneBit((int) Math.min(PARALLEL_TASKS, points / SMALLEST_TASK));
    int forMemory = (int) Math.ceil(points / windowPoints);
    // An even number keeps two cores busy to the end.
    return Math.max(forCores, forMemory == 1 ? 1 : forMemory + forMemory % 2);
  }
}
