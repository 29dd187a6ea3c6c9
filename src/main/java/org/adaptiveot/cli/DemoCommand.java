package org.adaptiveot.cli;

import java.io.PrintWriter;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.demo.Demo;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Simulate two scans of a hamlet with a landslide, a demolished house and a new one, run"
            + " 'change' on them, and show what it found beside what was planted.",
    footer = {"", "Example:", "  aot demo --out /tmp/demo"})
final class DemoCommand extends Job {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the scans and the result. An earlier demo there is replaced.")
  private String folder = "aot-demo";

  @Option(names = "--overwrite", description = "Replace another command's earlier output too.")
  private boolean overwrite;

  @Override
  int run(Progress progress) {
    Demo.Outcome outcome =
        new Demo(new ChangeJob(new SparkWhenLarge(this::spark), Storage.configured(), progress))
            .run(folder, new Output.Policy(overwrite, false));
    PrintWriter out = out();
    out.printf("%-30s %-22s %s%n", "", "Planted", "Found");
    for (Demo.Row row : outcome.rows()) {
      out.printf("%-30s %-22s %s%n", row.what(), row.planted(), row.found());
    }
    pointTo(folder, ChangeJob.REPORT);
    return outcome.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
