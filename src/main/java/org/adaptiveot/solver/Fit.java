package org.adaptiveot.solver;

import java.util.List;
import java.util.Optional;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;

/**
 * A fitted map and what is known of its quality.
 *
 * @param reason why the solver stopped, as a sentence for the user
 * @param measure what the curve's values are, as an axis label
 * @param curve the solver's progress, in order
 */
public record Fit(
    TransportMap map,
    boolean converged,
    String reason,
    String measure,
    List<Step> curve,
    MapVerdict verdict,
    Distance distance,
    Optional<Partial> partial) {
  /** What a partial map matches, and the share of each sample's mass that this is. */
  public record Partial(Overlap overlap, double sourceShare, double targetShare) {}

  /** A point of the convergence curve: what was done, and the measure after it. */
  public record Step(String label, double value) {}

  Fit with(Partial part) {
    return new Fit(map, converged, reason, measure, curve, verdict, distance, Optional.of(part));
  }

  public Fit {
    curve = List.copyOf(curve);
  }
}
