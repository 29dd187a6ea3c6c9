package org.adaptiveot.jobs.paper;

import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.solver.Fit;
import org.adaptiveot.solver.FitCheckpoints;
import org.adaptiveot.solver.Transport;
import org.adaptiveot.solver.map.TransportMap;

/** A map as {@code aot fit} would find it, and what it does to its own source. */
record PaperFit(Block source, Block image, TransportMap map, boolean converged) {
  static PaperFit of(Block source, Block target, Choices choices) {
    Fit fit =
        Transport.fit(
            MemorySample.of(source),
            MemorySample.of(target),
            List.of("x", "y"),
            choices.settings(),
            Progress.SILENT,
            FitCheckpoints.NONE);
    return new PaperFit(source, fit.map().apply(source), fit.map(), fit.converged());
  }

  /** The share of pairs of source points for which (T(a) − T(b))·(a − b) is negative. */
  double crossedPairs() {
    double[][] x = source.columns();
    double[][] y = image.columns();
    long crossed = 0;
    for (int a = 0; a < source.size(); a++) {
      for (int b = 0; b < a; b++) {
        double product = 0;
        for (int j = 0; j < x.length; j++) {
          product += (y[j][a] - y[j][b]) * (x[j][a] - x[j][b]);
        }
        crossed += product < 0 ? 1 : 0;
      }
    }
    return 2.0 * crossed / source.size() / (source.size() - 1);
  }

  boolean isMonotone() {
    return crossedPairs() == 0;
  }
}
