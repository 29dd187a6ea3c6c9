package org.adaptiveot.cli;

import java.io.PrintWriter;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Format;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Input;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.report.Page.Fact;
import org.adaptiveot.sources.Storage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "change",
    description = "Find what moved, vanished and appeared between two LiDAR surveys.",
    footer = {
      "",
      "A PATH is a file, a folder or a glob of LAS, LAZ, PLY, text or Parquet tiles.",
      "",
      "Example:",
      "  aot change --before 2019/ --after 2024/ --out change/"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ChangeCommand extends Job {
  @Option(
      names = "--before",
      paramLabel = "PATH",
      required = true,
      description = "The first epoch.")
  private String before;

  @Option(
      names = "--after",
      paramLabel = "PATH",
      required = true,
      description = "The second epoch.")
  private String after;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for tiles, rasters, objects, summary and report.")
  private String folder;

  @Option(
      names = "--format",
      paramLabel = "las|parquet",
      description = "The format of the output tiles. With las, LAZ stays LAZ.")
  private Format format = Format.LAS;

  @Option(
      names = "--max-shift",
      paramLabel = "M",
      description = "The longest motion to look for, in metres.")
  private double maxShift = ChangeOptions.DEFAULTS.maxShift();

  @Option(
      names = "--align",
      description = "Take the survey-wide offset and tilt out before measuring distances.")
  private boolean align;

  @Option(
      names = "--registration-error",
      paramLabel = "M",
      description =
          "The registration's standard deviation in metres, for the level of detection. Default: estimated.")
  private @Nullable Double registrationError;

  @Option(
      names = "--lens",
      paramLabel = "M",
      description =
          "The narrowest lens, in metres. A wider one gives smoother motion. Default: from the point spacing.")
  private @Nullable Double lens;

  @Option(
      names = "--cell",
      paramLabel = "M",
      description = "The raster cell, in metres. Default: from the point spacing.")
  private @Nullable Double cell;

  @Option(
      names = "--window-points",
      paramLabel = "N",
      description = "The points that one task compares at a time. Lower it to use less memory.")
  private int windowPoints = ChangeOptions.DEFAULTS.windowPoints();

  @Mixin private TileFlags tileFlags;

  @Mixin private CrsFlags crs;
  @Mixin private TableFlags tables;
  @Mixin private OutputOptions.Resumable output;

  @Override
  int run(Progress progress) {
    ChangeSettings settings =
        new ChangeSettings(
            new Input(before, crs.before()),
            new Input(after, crs.after()),
            tileFlags.badTiles(),
            tables.options(),
            new ChangeOptions(maxShift, lens, cell, registrationError, align, windowPoints),
            format);
    Summary summary =
        new ChangeJob(new SparkWhenLarge(this::spark), Storage.configured(), progress)
            .run(settings, folder, output.policy());
    PrintWriter out = out();
    for (Fact fact : summary.facts()) {
      out.printf("%-9s %s (%s)%n", fact.name(), fact.value(), fact.note());
    }
    if (!summary.aligned()) {
      out.println(
          "If the offset is a registration error, --align takes it out of distances and volumes.");
    }
    pointTo(folder, ChangeJob.REPORT);
    return summary.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
