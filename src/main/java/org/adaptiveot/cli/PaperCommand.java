package org.adaptiveot.cli;

import java.io.PrintWriter;
import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.paper.PaperJob;
import org.adaptiveot.report.Page;
import org.adaptiveot.sources.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "paper",
    description =
        "Rerun the experiments of the paper into one offline page, with its figures beside ours.",
    footer = {"", "Example:", "  aot paper --out /tmp/paper"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class PaperCommand extends Job {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the page.")
  private String folder;

  @Mixin private OutputOptions output;

  @Override
  int run(Progress progress) {
    List<Page.Fact> errors =
        new PaperJob(PaperJob.SEEDS, Storage.configured(), progress).run(folder, output.policy());
    PrintWriter out = out();
    out.println("Mean squared error on the paper's convergence test (500 paired points):");
    errors.forEach(
        fact -> out.printf("  %-16s %-10s %s%n", fact.name(), fact.value(), fact.note()));
    pointTo(folder, PaperJob.PAGE);
    return ExitStatus.DONE;
  }
}
