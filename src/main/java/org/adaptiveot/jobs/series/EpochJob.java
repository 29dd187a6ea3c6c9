package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Threads;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.register.RegistrationStage;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.write.CheckPoints;
import org.adaptiveot.jobs.change.write.ComparedPair;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Chain;
import org.adaptiveot.survey.series.Link;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Adds one epoch to a series: links it to its neighbours and to the first, and compares it with the
 * first under the chain so far.
 */
final class EpochJob {
  /** In metres: coarse, so that an anchor does not depend on which points were sampled. */
  private static final double ANCHOR_PITCH = 10_000;

  private final EpochRun run;
  private final List<UsedEpoch> earlier;
  private final ChangeSettings pair;
  private final Survey survey;
  private final Transform initial;
  private final @Nullable PolygonFile stable;
  private final int number;
  private final List<Link> links = new ArrayList<>();
  private volatile String fault = "";

  EpochJob(EpochRun run, EpochFiles epoch) {
    this.run = run;
    earlier = List.copyOf(run.used);
    number = earlier.size() + 1;
    pair = run.settings.fromFirst(run.first(), epoch);
    survey = run.open(pair);
    initial = RegistrationStage.initial(survey, pair.options().initial());
    String path = pair.options().stable();
    stable = path == null ? null : survey.polygons(path);
  }

  /** Stores the epoch's readings and objects under a key, unless it cannot be registered. */
  Comparison run(String key) {
    Folder folder = run.store.epoch(key);
    Checkpoints checkpoints = run.store.work(key);
    Optional<CheckPoints> checks = CheckPoints.read(survey, pair);
    try (Engine engine = run.job.engines().forSurvey(survey.points(), run.stages)) {
      Intake intake = Intake.of(engine, survey, pair, checkpoints);
      String anchor = anchor(survey.frame(), intake.census().get(0));
      requireSameFrame(survey.frame(), anchor);
      Registered direct = link(engine, intake);
      if (links.isEmpty()) {
        return new Comparison(SeriesStore.VERSION, Version.current(), fault, links, null);
      }
      double radius =
          earlier.isEmpty() ? radius(intake.census().get(0)) : earlier.get(0).measured().radius();
      Chain chain = chain(radius);
      // Once one epoch's transform has proved to be an error, so are all.
      boolean aligned =
          pair.options().align() == null
              && earlier.stream().anyMatch(one -> one.measured().isAligned());
      ChangeSettings framed = aligned ? pair.with(pair.options().with("align", true)) : pair;
      RunPlan plan = RunPlan.of(survey, intake.census(), chained(direct, chain), framed);
      ComparedPair compared =
          ComparedPair.of(
              pair, survey, intake, new Stored(engine, plan, checkpoints), true, folder);
      ComparedPair.Receiver readings =
          (batch, results) -> new ReadingsFile(folder, batch).write(results);
      engine.stage(
          "Storing the comparison", () -> compared.deliver(survey.firstBatches(), readings));
      KeptScan.in(run.store.scan(key, survey.frame().crs()), () -> intake);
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
              compared.account(checks).summary().tree()));
    }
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

  /**
   * Links the epoch to each of its partners, and returns its registration to the first. Once a link
   * has given the others a start, they are measured side by side.
   */
  private Registered link(Engine engine, Intake intake) {
    List<Integer> partners =
        IntStream.of(Chain.partners(number))
            .filter(k -> k == 0 || !earlier.get(k - 1).files().isGone())
            .boxed()
            .toList();
    List<Optional<Registered>> found = new ArrayList<>();
    while (found.size() < partners.size()) {
      int from = found.size();
      List<Integer> round = partners.subList(from, links.isEmpty() ? from + 1 : partners.size());
      found.addAll(Threads.map(round, round.size(), k -> attempt(k, engine, intake), share -> {}));
      for (int k = from; k < found.size(); k++) {
        int partner = partners.get(k);
        found.get(k).ifPresent(registered -> accept(partner, registered));
      }
    }
    return found.get(partners.indexOf(0)).orElseThrow();
  }

  /**
   * Empty for a later partner that is apart: two epochs may each cover another part of the first.
   */
  private Optional<Registered> attempt(int partner, Engine engine, Intake intake) {

    if (partner == 0) {
      return Optional.of(register(0, engine, intake, pair, stable));
    }
    UsedEpoch other = earlier.get(partner - 1);
    Checkpoints files = run.store.scan(other.key(), survey.frame().crs());
    Intake both = KeptScan.paired(files, () -> intakeOf(other, engine, files), intake, engine);
    PolygonFile carried =
        stable == null ? null : stable.carriedBy(UsedEpoch.chainOf(earlier).transform(partner));
    try {
      return Optional.of(
          register(partner, engine, both, run.settings.between(other.files(), pair), carried));
    } catch (InputException e) {
      fault = fault.isEmpty() ? String.valueOf(e.getMessage()) : fault;
      return Optional.empty();
    }
  }

  /** An earlier epoch beside the first again, in this pair's frame. */
  private Intake intakeOf(UsedEpoch other, Engine engine, Checkpoints files) {
    ChangeSettings own = run.settings.fromFirst(run.first(), other.files());
    return Intake.of(engine, run.open(own).in(survey.frame()), own, files);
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
    double[][] places = census.marks().stream().map(Census.Mark::place).toArray(double[][]::new);
    double[] middle =
        Stream.of(Dense.transposed(places)).mapToDouble(new Median()::evaluate).toArray();
    return new Median()
        .evaluate(
            Stream.of(places).mapToDouble(place -> MathArrays.distance(place, middle)).toArray());
  }
}
