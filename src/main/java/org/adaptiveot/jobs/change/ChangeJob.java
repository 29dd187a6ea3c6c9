package org.adaptiveot.jobs.change;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.objects.ObjectStage;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.register.Registered;
import org.adaptiveot.jobs.change.register.RegistrationStage;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.window.WindowStage;
import org.adaptiveot.jobs.change.write.CheckPoints;
import org.adaptiveot.jobs.change.write.RasterStage;
import org.adaptiveot.jobs.change.write.ReportBuilder;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.change.write.SummaryBuilder;
import org.adaptiveot.jobs.change.write.TileStage;
import org.adaptiveot.jobs.change.write.ZoneStage;
import org.adaptiveot.jobs.change.write.ZoneStage.ZoneVolumes;
import org.adaptiveot.report.ChangeMap;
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
      Partitioned<Block> blocks = intake.blocks();
      RunPlan plan =
          checkpoints.keepAfter(
              Intake.CHECKPOINT,
              "plan",
              RunPlan.class,
              () -> {
                List<Census> census = intake.census();
                Registered registered =
                    RegistrationStage.run(engine, survey, blocks, census, settings);

                return RunPlan.of(survey, census, registered, settings);
              });
      Tally tally =
          WindowStage.run(engine, blocks, plan, checkpoints, ZoneStage.needs(settings.options()));
      Stored stored = new Stored(engine, plan, checkpoints);
      ObjectSummary objects = ObjectStage.run(stored, tally, survey.frame(), output.result());
      TileStage.run(
          stored, objects.relocations(), survey, intake, settings.format(), output.result());
      ChangeMap map =
          RasterStage.run(
              stored, objects.relocations(), tally, survey.frame().crs(), output.result());
      List<ZoneVolumes> zones = ZoneStage.run(stored, survey, settings.options());
      SummaryBuilder account =
          new SummaryBuilder(
              settings,
              survey,
              intake.screening(),
              plan,
              tally,
              objects,
              zones,
              checks.map(some -> some.residuals(stored)).orElse(null));
      account.warnings().forEach(progress::warn);
      ReportBuilder report = ReportBuilder.of(settings, plan, tally, objects, output.result());
      Summary summary = report.concluded(account.summary(stages.seconds()));
      output.result().writeText(REPORT, report.report(summary, map).html());
      summary.writeTo(output.result());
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
