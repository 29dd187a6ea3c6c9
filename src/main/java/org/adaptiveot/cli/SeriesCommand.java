package org.adaptiveot.cli;

import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.flags.ChangeFlags;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.series.SeriesJob;
import org.adaptiveot.jobs.series.SeriesSettings;
import org.adaptiveot.jobs.series.SeriesSettings.BadEpochs;
import org.adaptiveot.sources.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "series",
    description = "Follow a site over many epochs: when each place began to change, and how fast.",
    footer = {
      "",
      "Run it again with more epochs, and it compares only the new ones. It always resumes",
      "and writes Parquet. The --before flags are for the first epoch, --after for the rest.",
      "",
      "Example:",
      "  aot series --epochs 'scans/*' --out series/"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SeriesCommand extends Job {
  @Option(
      names = "--epochs",
      paramLabel = "PATH",
      arity = "1..*",
      required = true,
      description =
          "Each epoch's file or folder in time order, or one quoted glob, sorted by date or else by name.")
  private List<String> epochs;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder for places, histories, objects, summary and report.")
  private String folder;

  @Option(
      names = "--skip-bad-epochs",
      description = "Leave out an epoch that cannot be read or registered, with a warning.")
  private boolean skipBadEpochs;

  @Mixin private ChangeFlags flags;
  @Mixin private OutputOptions.Resumable output;

  @Override
  int run(Progress progress) {
    SeriesSettings settings =
        new SeriesSettings(
            epochs,
            flags.settings(epochs.get(0), epochs.get(0)),
            skipBadEpochs ? BadEpochs.SKIP : BadEpochs.REPORT);
    Summary summary =
        new SeriesJob(new SparkWhenLarge(this::spark), Storage.configured(), progress)
            .run(settings, folder, output.policy());
    out().println(summary.findings().text());
    pointTo(folder, ChangeJob.REPORT);
    return summary.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
