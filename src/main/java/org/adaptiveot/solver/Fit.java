package org.adaptiveot.solver;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adaptiveot.solver.adversary.MapVerdict;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;

/**
 * A fitted map and what is known of its quality.
 *
 * @param reason why the solver stopped, as a sentence for the user
 */
public record Fit(
    TransportMap map,
    boolean converged,
    String reason,
    Curve curve,
    MapVerdict verdict,
    Distance distance,
    Optional<Partial> partial) {
  /** What a partial map matches, and the share of each sample's mass that this is. */
  public record Partial(Overlap overlap, double sourceShare, double targetShare) {}

  /**
   * The solver's steps in order, each with the value of its measure of the remaining gap.
   *
   * @param measure what the values are, as an axis label
   */
  public record Curve(String measure, List<String> steps, List<Double> values)
      implements Serializable {
    static Curve of(String measure, IntFunction<String> step, List<Double> values) {
      return new Curve(measure, IntStream.range(0, values.size()).mapToObj(step).toList(), values);
    }
  }
}
