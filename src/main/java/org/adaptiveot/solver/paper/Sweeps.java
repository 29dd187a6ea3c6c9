package org.adaptiveot.solver.paper;

import java.util.List;
import java.util.Locale;
import org.adaptiveot.game.Layer;

/**
 * What the global solver has done so far, which is also all that it needs to go on.
 *
 * @param layers the map of the last sweep
 * @param converged whether the map stands still and also reaches the target: standing still alone
 *     is a stall
 */
public record Sweeps(List<Layer> layers, List<Sweep> history, boolean converged) {
  static final Sweeps NONE = new Sweeps(List.of(), List.of(), false);

  /**
   * One sweep's outcome.
   *
   * @param change the root mean square distance from the last sweep's map, or at first from the
   *     identity, as a share of the target's radius
   * @param gap how far the image still lies from the target, as the same share: the largest of the
   *     distances that its mean, its covariance and the lenses of a scan show
   */
  public record Sweep(double change, double gap) {}

  public Sweeps {
    layers = List.copyOf(layers);
    history = List.copyOf(history);
  }

  /** The outcome as a sentence for the user. */
  public String reason() {
    Sweep last = history.get(history.size() - 1);
    return String.format(
        Locale.ROOT,
        "Sweep %d moved the map by %.1f%% of the target's radius and left a gap of %.1f%%.%s",
        history.size(),
        100 * last.change(),
        100 * last.gap(),
        converged() ? "" : " More sweeps, layers or Gaussians may help.");
  }
}
