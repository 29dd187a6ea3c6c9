package org.adaptiveot.cli;

import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.flags.ChangeFlags;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.sources.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "change",
    description = "Find what moved, vanished and appeared between two LiDAR surveys.",
    footer = {
      "",
      "A PATH is a file, a folder or a glob of tiles: LAS, LAZ, E57, PCD, PLY, GeoTIFF, Esri ASCII, text or Parquet.",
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

  @Mixin private ChangeFlags flags;
  @Mixin private OutputOptions.Resumable output;

  @Override
  int run(Progress progress) {
    Summary summary =
        new ChangeJob(new SparkWhenLarge(this::spark), Storage.configured(), progress)
            .run(flags.settings(before, after), folder, output.policy());
    out().println(summary.findings().text());
    pointTo(folder, ChangeJob.REPORT);
    return summary.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
