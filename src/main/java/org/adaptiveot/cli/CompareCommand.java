package org.adaptiveot.cli;

import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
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
final class CompareCommand extends PairCommand {

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed and input give the same result.")
  private long seed;

  @Mixin private OutputOptions output;

  @Override
  int run(Progress progress) {
    ComparisonSummary found =
        new CompareJob(source, target, sampling(), seed, model, output.policy())
            .run(machinery(progress));
    found.findings().forEach(out()::println);
    pointTo(model, FitReport.FILE);
    return ExitStatus.DONE;
  }
}
