package org.adaptiveot.jobs.transport;

import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.BarycenterMap;

/** How much each sample counts in a barycenter, checked before any is read. */
public record Shares(double[] weights) {

  /** The given weights, or equal ones if there are none. */
  public static Shares of(int samples, double... given) {
    if (samples == 0) {
      throw new InputException("A barycenter needs at least one sample.");
    }
    double[] weights = given.length > 0 ? given.clone() : Dense.filled(samples, 1);
    BarycenterMap.shares(weights, samples); // refuses weights that do not suit
    return new Shares(weights);
  }

  public BarycenterMap barycenter(List<Loaded> samples, Choices choices, Progress progress) {
    return BarycenterMap.of(
        samples.stream().map(Loaded::sample).toList(), weights, choices.settings(), progress);
  }
}
