package org.adaptiveot.solver.auto;

import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.Figures;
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
    Estimates heldOut,
    Optional<Partial> partial) {
  /** What a partial map matches, and the share of each sample's mass that this is. */
  public record Partial(Overlap overlap, double sourceShare, double targetShare) {}

  /** A point of the convergence curve: what was done, and the measure after it. */
  public record Step(String label, double value) {}

  /**
   * Estimates from points that a rehearsal of the fit did not see. Both are finite.
   *
   * @param wasserstein the Wasserstein distance under the fit's cost, in the data's units
   * @param divergence the KL divergence of the mapped source from the target that an adversary can
   *     prove, in nats
   * @param standardError of the divergence
   * @param points the number of points held out of the smaller side. If there were too few to spare
   *     it is zero, and the estimates come from the fitted points.
   */
  public record Estimates(double wasserstein, double divergence, double standardError, int points) {
    /** A divergence counts once it exceeds this by two standard errors. */
    private static final double TOLERATED = 0.05;

    /** Whether the held-out points prove that the map misses the target. */
    boolean refute() {
      return proved() > TOLERATED;
    }

    /** The divergence that they leave in no doubt. */
    double proved() {
      return points > 0 ? divergence - 2 * standardError : 0;
    }

    /** Whether they are enough to show that the adversary finds no more than a slight gap. */
    boolean clear() {
      return points > 0 && divergence + 2 * standardError <= TOLERATED;
    }

    /** That verdict as a sentence. */
    String verdict() {
      if (points == 0) {
        return "There are too few points to hold any out as a check.";
      }
      return refute()
          ? "Held-out points still tell the mapped source from the target, by %s nats."
              .formatted(Figures.rounded(divergence))
          : "Held-out points prove no more than a slight gap.";
    }
  }

  Fit(
      TransportMap map,
      boolean converged,
      String reason,
      String measure,
      List<Step> curve,
      Estimates heldOut) {
    this(map, converged, reason, measure, curve, heldOut, Optional.empty());
  }

  Fit with(Partial part) {
    return new Fit(map, converged, reason, measure, curve, heldOut, Optional.of(part));
  }

  public Fit {
    curve = List.copyOf(curve);
  }
}
