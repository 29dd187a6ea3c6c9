package org.adaptiveot.jobs.change.register;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.error.Variogram;
import org.adaptiveot.survey.registration.EpochPair;
import org.adaptiveot.survey.registration.LensGap;
import org.adaptiveot.survey.registration.Matchers;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;
import org.jspecify.annotations.Nullable;

/**
 * A survey's epochs on an engine, as registration asks for them. Transforms are from the origin.
 */
final class SurveyPair implements EpochPair {
  /** Of each epoch, for the search over all headings. The driver holds no more than these. */
  private static final int SAMPLE_POINTS = 1 << 16;

  /** The patches under one guess, and the scales that they show. */
  private record Gathering(Transform guess, Optional<Gathered> patches, @Nullable Scales scales) {}

  private final Engine engine;
  private final Partitioned<Block> blocks;
  private final Census before;
  private final Census after;
  private final ChangeOptions options;
  private final @Nullable PolygonFile stable;
  private final Origin origin;
  private final List<Gathering> gatherings = new ArrayList<>();

  SurveyPair(
      Engine engine,
      Partitioned<Block> blocks,
      List<Census> census,
      ChangeOptions options,
      @Nullable PolygonFile stable,
      Transform start) {
    this.engine = engine;
    this.blocks = blocks;
    this.options = options;
    this.stable = stable;
    before = census.get(0);
    after = census.get(1);
    origin = Origin.near(overlap(carriedBack(start)).orElseGet(before::body));
  }

  Origin origin() {
    return origin;
  }

  @Override
  public Optional<Gathered> gather(Transform guess) {
    for (Gathering earlier : gatherings) {
      if (earlier.guess.equals(guess)) {
        return earlier.patches;
      }
    }
    Gathering gathering = gathering(guess);
    gatherings.add(gathering);
    return gathering.patches;
  }

  @Override
  public Patch sample() {
    return Patches.sample(blocks, List.of(before, after), SAMPLE_POINTS, origin);
  }

  @Override
  public Area stable() {
    return stable == null ? Area.EVERYWHERE : stable.measuredFrom(origin.x(), origin.y());
  }

  /** The survey under a registration, with the scales of the patches that were gathered last. */
  Optional<Registered> registered(Registration registration) {
    if (gatherings.stream().allMatch(gathering -> gathering.scales == null)) {
      gather(registration.transform());
    }
    Box overlap =
        origin.local(
            overlap(carriedBack(inFrame(registration.transform()))).orElseGet(before::body));
    for (int k = gatherings.size() - 1; k >= 0; k--) {
      Scales scales = gatherings.get(k).scales;
      if (scales != null) {
        Gathered patches = gatherings.get(k).patches.orElseThrow();
        return Optional.of(
            new Registered(origin, overlap, scales, errors(patches, scales, registration)));
      }
    }
    return Optional.empty();
  }

  private static ErrorModel errors(Gathered patches, Scales scales, Registration registration) {
    Matchers matchers = patches.matchers().apply(patches.spacing());
    Transform transform = registration.transform();
    List<LensGap> gaps =
        matchers.ask(matcher -> matcher.gaps(transform)).stream().flatMap(List::stream).toList();
    return Variogram.fit(gaps, matchers.radius(), scales.largestError(), registration);
  }

  private Gathering gathering(Transform guess) {
    Census back = carriedBack(inFrame(guess));
    Optional<Box> overlap = overlap(back);
    if (overlap.isEmpty()) {
      return new Gathering(guess, Optional.empty(), null);
    }
    Sites sites = Sites.choose(before, stablePart(), back, overlap.get());
    List<Box> images = sites.all().stream().map(site -> image(site, inFrame(guess))).toList();
    Patches patches = new Patches(engine, blocks, sites, images, origin);
    if (patches.wide().isEmpty()) {
      return new Gathering(guess, Optional.empty(), null);
    }
    List<PatchStats> unthinned = patches.narrow().isEmpty() ? patches.wide() : patches.narrow();
    Scales scales = options.applyTo(Scales.of(unthinned));
    Map<Double, Matchers> made = new HashMap<>();
    Gathered gathered =
        new Gathered(
            Math.max(Gathered.spacingOf(patches.wide()), Gathered.spacingOf(unthinned)),
            scales.maxShift(),
            spacing -> made.computeIfAbsent(spacing, one -> patches.matchers(one, stable)));
    return new Gathering(guess, Optional.of(gathered), scales);
  }

  /**
   * The first epoch's marks on the ground that the user calls stable, so that the sites lie there.
   */
  private Census stablePart() {
    if (stable == null) {
      return before;
    }
    Area area = stable.measuredFrom(0, 0);
    List<Mark> marks = before.marks().stream().filter(m -> area.holds(m.x(), m.y())).toList();
    if (marks.isEmpty()) {
      throw new InputException(
          stable.file()
              + " covers none of the first epoch, or too little to register on. Draw --stable on"
              + " the first epoch, and check the file's coordinate system.");
    }
    return new Census(before.bounds(), marks);
  }

  /** What looks like stray points may be a small site, and all that the epochs share. */
  private Optional<Box> overlap(Census back) {
    if (!before.bounds().touches(back.bounds())) {
      return Optional.empty();
    }
    Box first = before.body();
    Box second = back.body();
    return Optional.of(
        first.touches(second) ? first.within(second) : before.bounds().within(back.bounds()));
  }

  private Transform inFrame(Transform local) {
    return local.displaced(origin.x(), origin.y(), 0);
  }

  /** The second epoch's census in the first epoch's frame. */
  private Census carriedBack(Transform transform) {
    return new Census(
        carried(after.bounds(), after, transform::source),
        after.marks().stream().map(mark -> mark.at(transform.source(mark.place()))).toList());
  }

  /** The box in the second epoch that holds a site, with a margin for what the guess lacks. */
  private Box image(Box site, Transform transform) {
    return carried(site, before, transform::image)
        .grown(Sites.MARGIN * Math.min(site.width(), site.height()));
  }

  /**
   * The box around another's carried corners, at the height of a mark, which is near enough for
   * levelled scans.
   */
  private static Box carried(Box box, Census epoch, UnaryOperator<double[]> carry) {
    double z = epoch.marks().get(epoch.marks().size() / 2).z();
    return IntStream.range(0, 4)
        .mapToObj(
            k ->
                carry.apply(
                    new double[] {
                      k < 2 ? box.west() : box.east(), k % 2 == 0 ? box.south() : box.north(), z
                    }))
        .map(corner -> Box.around(corner[0], corner[1], 0))
        .reduce(Box.NOWHERE, Box::spanning);
  }
}
