package org.adaptiveot.cli;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.rounded;

import java.io.PrintWriter;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.jobs.transport.FitJob;
import org.adaptiveot.jobs.transport.model.FitReport;
import org.adaptiveot.jobs.transport.model.FitSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code aot fit}. */
@Command(
    name = "fit",
    description = {
      "Fit the optimal transport map from one sample to another.",
      "The samples may differ in size. Distances are in the columns' own units, which should be"
          + " comparable: scaling one column changes the map."
    },
    footer = {"", "Example:", "  aot fit --source before.csv --target after.csv --model map"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class FitCommand extends PairCommand {

  @Mixin private ChoiceFlags choices;

  @Mixin private OutputOptions.Resumable output;

  @Override
  int run(Progress progress) {
    FitSummary fit =
        new FitJob(source, target, sampling(), choices.choices(), model, output.policy())
            .run(machinery(progress));
    PrintWriter out = out();
    out.printf(
        "Fitted a map of %s on %s, from %s to %s.%n",
        counted(fit.layers(), "layer"),
        String.join(", ", fit.columns()),
        counted(fit.source().points(), "point"),
        counted(fit.target().points(), "point"));
    if (fit.kept() != null) {
      out.println(fit.kept().sentence());
    }
    out.printf(
        "Wasserstein distance %s.%nRemaining KL divergence %s (%s).%n",
        fit.distance().text(), rounded(fit.kl()), fit.basis());
    out.println((fit.converged() ? "Converged. " : "NOT CONVERGED. ") + fit.reason());
    pointTo(model, FitReport.FILE);
    return fit.converged() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
