package org.adaptiveot.cli;

import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.transport.CompareJob;
import org.adaptiveot.jobs.transport.model.ComparisonSummary;
import org.adaptiveot.jobs.transport.model.FitReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code aot compare}. */
@Command(
    name = "compare",
    description = {
      "Find whether two samples differ, by how much, in which columns, and where.",
      "The exit status is 0 whatever is found. With the model, 'aot apply' scores each row."
    },
    footer = {"", "Example:", "  aot compare --source may.csv --target june.csv --model drift"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CompareCommand extends TransportCommand {
  @Option(
      names = "--source",
      required = true,
      paramLabel = "PATH",
      description = "One sample." + INPUT_KINDS)
  private String source;

  @Option(
      names = "--target",
      required = true,
      paramLabel = "PATH",
      description = "The sample to hold it against.")
  private String target;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the model, its summary and its report.")
  private String model;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed and input give the same result.")
  private long seed;

  @Mixin private SampleFlags samples;
  @Mixin private TableFlags tables;
  @Mixin private OutputOptions output;

  @Override
  int run(Progress progress) {
    ComparisonSummary found =
        new CompareJob(
                source, target, samples.sampling(reading(tables)), seed, model, output.policy())
            .run(machinery(progress));
    found.findings().forEach(out()::println);
    pointTo(model, FitReport.FILE);
    return ExitStatus.DONE;
  }
}
