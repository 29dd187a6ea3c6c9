package org.adaptiveot.cli;

import static org.adaptiveot.core.Figures.counted;

import java.io.PrintWriter;
import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.transport.BarycenterJob;
import org.adaptiveot.jobs.transport.Shares;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code aot barycenter}. */
@Command(
    name = "barycenter",
    description = {
      "Average samples by moving their points: the Wasserstein barycenter.",
      "The output has the coordinates in the inputs' units, and the weights if there are any. It"
          + " has as many points as the largest input."
    },
    footer = {
      "",
      "Example:",
      "  aot barycenter --input a.csv --input b.csv --weights 3,1 --output mean.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class BarycenterCommand extends TransportCommand {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description = "A sample; give the flag once for each." + INPUT_KINDS)
  private List<String> inputs;

  @Option(
      names = "--weights",
      split = ",",
      paramLabel = "W",
      showDefaultValue = Visibility.NEVER,
      description = "How much each input counts, on any scale. Default: all the same.")
  private double[] weights = {};

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description =
          "*.csv: one file. *.las or *.laz: one file, for point clouds. Any other name: a folder"
              + " of Parquet files.")
  private String output;

  @Mixin private SampleFlags samples;
  @Mixin private ChoiceFlags choices;
  @Mixin private TableFlags.Writing tables;
  @Mixin private OutputOptions existing;

  @Override
  int run(Progress progress) {
    BarycenterJob.Result result =
        new BarycenterJob(
                inputs,
                Shares.of(inputs.size(), weights),
                samples.sampling(reading(tables)),
                choices.choices(),
                output,
                tables.formulas(),
                existing.policy())
            .run(machinery(progress));
    PrintWriter out = out();
    out.printf(
        "%s after %s.%n",
        result.converged() ? "Converged" : "NOT CONVERGED", counted(result.rounds(), "round"));
    out.printf(
        "The barycenter of %s has %s, one for each of %s. It is in %s%n",
        counted(inputs.size(), "sample"),
        counted(result.points(), "point"),
        result.reference(),
        output);
    return result.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
