package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.ObjectStage;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.register.RegistrationStage;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.window.WindowStage;
import org.adaptiveot.jobs.change.write.CheckPoints;
import org.adaptiveot.jobs.change.write.SummaryBuilder;
import org.adaptiveot.jobs.change.write.TileStage;
import org.adaptiveot.jobs.change.write.ZoneStage;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Chain;
import org.adaptiveot.survey.series.Link;
import org.jspecify.annotations.Nullable;

/**
 * Adds one epoch to a series: links it to its neighbours and to the first, and compares it with the
 * first under the chain so far.
 */
final class EpochJob {
  /** In metres: coarse, so that an anchor does not depend on which points were sampled. */
  private static final double ANCHOR_PITCH = 10_000;

  private final Engines engines;
  private final Storage storage;
  private final Stages stages;
  private final SeriesSettings settings;
  private final EpochFiles first;
  private final List<UsedEpoch> earlier;
  private final EpochFiles epoch;
  private final int number;
  private final List<Link> links = new ArrayList<>();
  private String fault = "";
  private Transform initial = Transform.IDENTITY;

  /**
   * @param earlier the later epochs that the series has so far
   */
  EpochJob(
      SeriesJob job,
      Stages stages,
      SeriesSettings settings,
      EpochFiles first,
      List<UsedEpoch> earlier,
      EpochFiles epoch) {
    engines = job.engines();
    storage = job.storage();
    this.stages = stages;
    this.settings = settings;
    this.first = first;
    this.earlier = List.copyOf(earlier);
    this.epoch = epoch;
    number = earlier.size() + 1;
  }

  /** Stores the epoch's readings and objects in a folder, unless it cannot be registered. */
  Comparison run(Folder folder, Checkpoints checkpoints) {
    ChangeSettings pair = settings.fromFirst(first, epoch);
    Survey survey = open(pair);
    initial = RegistrationStage.initial(survey, pair.options().initial());
    Optional<CheckPoints> checks = CheckPoints.read(survey, pair);
    try (Engine engine = engines.forSurvey(survey.points(), stages)) {
      Intake intake = Intake.of(engine, survey, pair, checkpoints);
      Partitioned<Block> blocks = intake.blocks();
      List<Census> census = intake.census();
      String anchor = anchor(survey.frame(), census.get(0));
      requireSameFrame(survey.frame(), anchor);
      String path = pair.options().stable();
      PolygonFile stable = path == null ? null : survey.polygons(path);
      for (int partner : Chain.partners(number)) {
        if (partner > 0 && !earlier.get(partner - 1).files().isGone()) {
          link(partner, survey.frame(), stable, checkpoints);
        }
      }
      Registered direct = register(0, engine, intake, pair, stable);
      accept(0, direct);
      if (links.isEmpty()) {
        return new Comparison(SeriesStore.VERSION, Version.current(), fault, links, null);
      }
      double radius =
          earlier.isEmpty() ? radius(census.get(0)) : earlier.get(0).measured().radius();
      Chain chain = chain(radius);
      // Once one epoch's transform has proved to be an error, so are all.
      boolean aligned =
          pair.options().align() == null
              && earlier.stream().anyMatch(one -> one.measured().isAligned());
      RunPlan plan =
          RunPlan.of(
              survey,
              census,
              chained(direct, chain),
              aligned ? pair.with(pair.options().with("align", true)) : pair);
      Tally tally =
          WindowStage.run(
              engine,
              blocks,
              plan,
              checkpoints,
              Stream.concat(Stream.of(Store.NORMALS), ZoneStage.needs(pair.options()).stream())
                  .toList());
      Stored stored = new Stored(engine, plan, checkpoints);
      ObjectSummary objects = ObjectStage.run(stored, tally, survey.frame(), folder);
      ReadingsStage.run(
          stored, TileStage.messages(stored, objects.relocations(), intake), survey, folder);
      SummaryBuilder summary =
          new SummaryBuilder(
              pair,
              survey,
              intake.screening(),
              plan,
              tally,
              objects,
              ZoneStage.run(stored, survey, pair.options()),
              checks.map(some -> some.residuals(stored)).orElse(null));
      Transform used = chain.transform(number);
      return new Comparison(
          SeriesStore.VERSION,
          Version.current(),
          "",
          links,
          new Comparison.Measured(
              used.centre(),
              used.parameters(),
              radius,
              anchor,
              plan.scales().spacing(),
              plan.resolution(),
              SeriesStore.JSON.valueToTree(summary.summary(stages.seconds()))));
    }
  }

  private Survey open(ChangeSettings pair) {
    return stages.run("Checking the tiles", () -> Survey.open(storage, pair, engines.workers()));
  }

  /** A first epoch that states no system leaves the frame to the later ones, which may differ. */
  private void requireSameFrame(SurveyFrame frame, String anchor) {
    for (UsedEpoch other : earlier) {
      String known = other.measured().anchor();
      if (!anchor.isEmpty() && !known.isEmpty() && !known.equals(anchor)) {
        throw new InputException(
            "It is in %s, but %s is in %s. Pass the first epoch's system as --before-crs."
                .formatted(
                    frame.crs().describe(),
                    other.files().name(),
                    other.measured().summary().path("crs").asText()));
      }
    }
  }

  private static String anchor(SurveyFrame frame, Census first) {
    if (!frame.crs().isKnown()) {
      return "";
    }
    Census.Mark middle = first.marks().get(first.marks().size() / 2);
    double[] x = {Math.rint(middle.x() / ANCHOR_PITCH) * ANCHOR_PITCH};
    double[] y = {Math.rint(middle.y() / ANCHOR_PITCH) * ANCHOR_PITCH};
    frame.toLonLat(x, y);
    return Figures.text("%.3f %.3f", x[0], y[0]);
  }

  /** Registers the epoch to a later one than the first, in the first's frame. */
  private void link(
      int partner, SurveyFrame frame, @Nullable PolygonFile stable, Checkpoints checkpoints) {
    ChangeSettings pair = settings.between(earlier.get(partner - 1).files(), epoch);
    Survey survey = open(pair).in(frame);
    PolygonFile carried =
        stable == null ? null : stable.carriedBy(UsedEpoch.chainOf(earlier).transform(partner));
    try (Engine engine = engines.forSurvey(survey.points(), stages)) {
      Checkpoints own = new Checkpoints(checkpoints.folder().child("link-" + partner));
      Intake intake = Intake.of(engine, survey, pair, own);
      try {
        accept(partner, register(partner, engine, intake, pair, carried));
      } catch (InputException e) {
        // Two epochs may each cover another part of the first.
        fault = fault.isEmpty() ? String.valueOf(e.getMessage()) : fault;
      }
    }
  }

  /**
   * Registers the epoch to a partner. {@code auto} leaves out a turn that one pair hardly shows,
   * but once a link has shown that this site's scans turn, the others must measure that too.
   */
  private Registered register(
      int partner,
      Engine engine,
      Intake intake,
      ChangeSettings pair,
      @Nullable PolygonFile stable) {
    Function<ChangeSettings, Registered> fit =
        given ->
            RegistrationStage.run(
                engine, intake.blocks(), intake.census(), given, stable, expected(partner));
    Registered found = fit.apply(pair);
    Registration simplest = found.inFrame();
    if (pair.options().register() != RegistrationModel.AUTO
        || !simplest.converged()
        || simplest.model() == RegistrationModel.SCALE
        || allLinks().stream().noneMatch(Link.of(partner, number, simplest)::lacksATurnOf)) {
      return found;
    }
    Registered rigid =
        fit.apply(pair.with(pair.options().with("register", RegistrationModel.RIGID)));
    return rigid.registration().converged() ? rigid : found;
  }

  private void accept(int partner, Registered registered) {
    Registration found = registered.inFrame();
    if (found.converged()) {
      links.add(Link.of(partner, number, found));
    } else if (fault.isEmpty()) {
      fault = found.message();
    }
  }

  /** Where the links so far put this epoch from a partner, if there are any. */
  private Transform expected(int partner) {
    if (links.isEmpty()) {
      return partner == 0 ? initial : Transform.IDENTITY;
    }
    Chain chain = chain(earlier.get(0).measured().radius());
    return chain.between(partner, number);
  }

  private Chain chain(double radius) {
    return new Chain(allLinks(), radius);
  }

  private List<Link> allLinks() {
    return Stream.concat(UsedEpoch.linksOf(earlier).stream(), links.stream()).toList();
  }

  /**
   * The first comparison's scales and the first epoch's origin, with the chain's registration in
   * place of its own.
   */
  private Registered chained(Registered direct, Chain chain) {
    Origin origin = direct.origin();
    Registration registration = chain.registration(number).displaced(-origin.x(), -origin.y());
    return new Registered(
        origin,
        direct.overlap(),
        earlier.isEmpty() ? direct.scales() : earlier.get(0).measured().scalesFor(direct.scales()),
        direct.errors().under(registration));
  }

  /** The median distance of an epoch's places from their middle. */
  private static double radius(Census census) {
    List<Census.Mark> marks = census.marks();
    double x = median(marks.stream().mapToDouble(Census.Mark::x));
    double y = median(marks.stream().mapToDouble(Census.Mark::y));
    double z = median(marks.stream().mapToDouble(Census.Mark::z));
    return median(
        marks.stream()
            .mapToDouble(mark -> Math.hypot(Math.hypot(mark.x() - x, mark.y() - y), mark.z() - z)));
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
