package org.adaptiveot.ml;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.transport.model.FitSummary;

/** How a fit went. */
public final class TransportSummary implements Serializable {
  private static final long serialVersionUID = 1L;

  private final FitSummary summary;

  TransportSummary(FitSummary summary) {
    this.summary = summary;
  }

  /** Whether the solver met its goal. If it did not, the map is the best that it found. */
  public boolean converged() {
    return summary.converged();
  }

  /** Why the solver stopped, as a sentence. */
  public String reason() {
    return summary.reason();
  }

  /** The Wasserstein distance between the samples, under the fit's cost, in the data's units. */
  public double wassersteinDistance() {
    return summary.wasserstein();
  }

  /** The KL divergence that remains between the mapped source and the target, in nats. */
  public double klDivergence() {
    return summary.kl();
  }

  /** The held-out points behind those two estimates; zero if they rest on the fitted points. */
  public int heldOutPoints() {
    return summary.heldOutPoints();
  }

  /** The source's points of positive weight. */
  public long sourcePoints() {
    return summary.source().points();
  }

  /** The target's points of positive weight. */
  public long targetPoints() {
    return summary.target().points();
  }

  /** The share of the source's mass that has a counterpart: 1 unless the map is partial. */
  public double sourceKept() {
    return summary.kept() == null ? 1 : summary.kept().source();
  }

  /** The same for the target. */
  public double targetKept() {
    return summary.kept() == null ? 1 : summary.kept().target();
  }

  /** The solver's measure of the remaining gap after each of its steps. */
  public double[] objectiveHistory() {
    return summary.curve().values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** What the user should know of, even after a fit that converged. */
  public List<String> warnings() {
    return summary.warnings();
  }

  @Override
  public String toString() {
    return "Wasserstein distance %s, remaining KL divergence %s (%s). %s"
        .formatted(
            Figures.rounded(summary.wasserstein()),
            Figures.rounded(summary.kl()),
            summary.basis(),
            summary.reason());
  }
}
