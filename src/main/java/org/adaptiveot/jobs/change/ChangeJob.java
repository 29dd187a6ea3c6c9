package org.adaptiveot.jobs.change;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Threads;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.register.RegistrationStage;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.write.CheckPoints;
import org.adaptiveot.jobs.change.write.ComparedPair;
import org.adaptiveot.jobs.change.write.RasterStage;
import org.adaptiveot.jobs.change.write.ReportBuilder;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.change.write.SummaryBuilder;
import org.adaptiveot.jobs.change.write.TileStage;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Workers;

/** Finds what moved, vanished and appeared between two surveys. */
public record ChangeJob(Engines engines, Storage storage, Progress progress) {
  public static final String REPORT = "report.html";
  public static final String OBJECTS = GeoJson.NAME;

  /** Writes the whole result to a folder, or nothing that looks like one. */
  public Summary run(ChangeSettings settings, String out, Output.Policy policy) {
    try (Output output = Output.at(storage, out, policy, settings.files())) {
      Stages stages = new Stages(progress);
      Survey survey =
          stages.run("Checking the tiles", () -> Survey.open(storage, settings, engines.workers()));
      survey.warnings().forEach(progress::warn);
      output.begin(identity(settings, survey));
      Folder earlier = new Folder(storage, output.path(), output.path());
      if (!policy.overwrite() && earlier.has(Output.SUCCESS)) {
        // --resume has found this very run complete.
        return Summary.parse(
            earlier.readText(Summary.NAME), Storage.shown(earlier.path(Summary.NAME)));
      }

      Summary summary = compare(settings, survey, stages, output);
      output.commit();
      return summary;
    }
  }

  /**
   * Adds a result to an output that has begun, and does not commit it.
   *
   * @param settings whose paths are relative to that result, which holds the inputs too
   */
  public Summary runOnOwnInputs(ChangeSettings settings, Output output) {
    ChangeSettings placed = settings.withPaths(path -> output.result().path(path).toString());
    return compare(
        settings, Survey.open(storage, placed, Workers.HERE), new Stages(progress), output);
  }

  /** The pipeline: read, measure and register, cut into windows, compare, join objects, write. */
  private Summary compare(ChangeSettings settings, Survey survey, Stages stages, Output output) {
    Optional<CheckPoints> checks = CheckPoints.read(survey, settings);
    Checkpoints checkpoints = new Checkpoints(output.work());
    try (Engine engine = engines.forSurvey(survey.points(), stages)) {
      Intake intake = Intake.of(engine, survey, settings, checkpoints);
      intake.screening().warnings().forEach(progress::warn);
      Supplier<RunPlan> planning =
          () -> {
            Registered registered =
                RegistrationStage.run(engine, survey, intake.blocks(), intake.census(), settings);
            return RunPlan.of(survey, intake.census(), registered, settings);
          };
      RunPlan plan =
          checkpoints.droppingIfRefused(
              Intake.CHECKPOINT, () -> checkpoints.keep("plan", RunPlan.class, planning));
      Folder result = output.result();
      ComparedPair pair =
          ComparedPair.of(
              settings, survey, intake, new Stored(engine, plan, checkpoints), false, result);
      SummaryBuilder account = engine.stage("Summing up", () -> pair.account(checks));
      account.warnings().forEach(progress::warn);
      ReportBuilder report = ReportBuilder.of(settings, plan, pair.tally(), pair.objects(), result);
      Summary summary = report.concluded(account.summary());
      // The rasters and the report are mostly one thread's work, which the tiles need not wait for.
      List<Runnable> writers =
          List.of(
              () -> TileStage.run(pair, result),
              () ->
                  result.writeText(
                      REPORT, report.report(summary, RasterStage.run(pair, result)).html()));
      engine.stage("Writing the tiles", () -> Threads.runAll(writers));
      stages.writeTo(summary.tree());
      summary.writeTo(result);
      return summary;
    }
  }

  /** What a resumed run must share with the interrupted one. */
  private static Map<String, String> identity(ChangeSettings settings, Survey survey) {
    Map<String, String> identity = new TreeMap<>();
    settings
        .byName()
        .forEach(
            (name, value) -> identity.put("--" + name.replace('_', '-'), String.valueOf(value)));
    for (Side side : Side.values()) {
      identity.remove("--" + side.label()); // the same files may be named in another way
      identity.put("the files of --" + side.label(), survey.fingerprint(side));
    }
    identity.putAll(settings.fingerprints(survey.reader().storage()));
    identity.put("the release of adaptive-ot", Version.current());
    identity.put("the version of the method", String.valueOf(Version.METHOD));
    return identity;
  }
}
