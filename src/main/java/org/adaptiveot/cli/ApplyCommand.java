package org.adaptiveot.cli;

import static org.adaptiveot.core.Figures.counted;

import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.transport.ApplyJob;
import org.adaptiveot.jobs.transport.Mapping;
import org.adaptiveot.jobs.transport.model.StoredComparison;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code aot apply}. */
@Command(
    name = "apply",
    description = {
      "Move points by a fitted map.",
      "The output keeps every row and column of the input, and adds mapped_<column> for each"
          + " coordinate, in the same units. With the model of 'aot compare' it adds log_ratio."
    },
    footer = {"", "Example:", "  aot apply --model map --input new.csv --output moved.csv"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ApplyCommand extends TransportCommand {
  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "What 'aot fit' or the library has saved.")
  private String model;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description = "The points to move." + INPUT_KINDS)
  private String input;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description =
          "*.csv: one file, in input order. *.parquet: a folder of Parquet files. *.las or *.laz:"
              + " the copy of one tile. Any other name: a folder of tiles, or of Parquet for a"
              + " table.")
  private String output;

  @Option(names = "--inverse", description = "Go from the target back to the source.")
  private boolean inverse;

  @Option(
      names = "--time",
      paramLabel = "T",
      description =
          "How far to go along each straight path, from 0 (the source) to 1 (the target). With"
              + " --inverse, the time that the input is at.")
  private double time = Mapping.WHOLE_WAY;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      showDefaultValue = Visibility.NEVER,
      description = "The coordinates, in the model's order. Default: the model's own names.")
  private @Nullable List<String> columns;

  @Mixin private TableFlags.Writing tables;
  @Mixin private OutputOptions existing;

  @Override
  int run(Progress progress) {
    ApplyJob.Result result =
        new ApplyJob(
                model,
                time,
                inverse,
                input,
                columns == null ? List.of() : columns,
                reading(tables),
                output,
                tables.formulas(),
                existing.policy())
            .run(machinery(progress));
    out()
        .printf(
            result.added().equals(List.of(StoredComparison.LOG_RATIO))
                ? "Scored %s. Their scores are %s in %s%n"
                : "Moved %s. Their images are %s in %s%n",
            counted(result.points(), "point"),
            String.join(", ", result.added()),
            output);
    return ExitStatus.DONE;
  }
}
