package org.adaptiveot.jobs.transport;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.jobs.transport.model.FitSummary;
import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.solver.Fit;
import org.adaptiveot.solver.FitCheckpoints;
import org.adaptiveot.solver.Transport;

/** A model and the summary of its fit, whether the command line or the library asked for it. */
public record Fitted(StoredModel model, FitSummary summary) implements Serializable {
  public static Fitted between(
      Loaded source,
      Loaded target,
      List<String> columns,
      Choices choices,
      Notes notes,
      FitCheckpoints checkpoints) {
    Fit fit =
        Transport.fit(
            source.sample(), target.sample(), columns, choices.settings(), notes, checkpoints);
    List<String> executors =
        Stream.of(source, target).flatMap(one -> one.executors().stream()).distinct().toList();
    return new Fitted(
        new StoredModel(
            columns,
            fit.converged(),
            fit.map(),
            fit.partial().map(Fit.Partial::overlap).orElse(null)),
        new FitSummary(
            fit.converged(),
            fit.reason(),
            columns,
            source.side(),
            target.side(),
            fit.partial()
                .map(part -> new FitSummary.Kept(part.sourceShare(), part.targetShare()))
                .orElse(null),
            fit.map().layers().size(),
            fit.distance().value(),
            fit.distance().uncertainty(),
            fit.distance().floor(),
            fit.verdict().divergence(),
            fit.verdict().points(),
            fit.curve(),
            choices.inEffect(),
            new FitSummary.Kernels(Kernel.chosen().name(), executors),
            notes.warnings(),
            notes.seconds()));
  }
}
