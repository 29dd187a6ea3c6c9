package org.adaptiveot.jobs.paper;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.transport.model.FitReport;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Plot;

/** Samples drawn as the paper draws them: the source in red and the target in blue. */
final class Pictures {
  /** Every experiment lies within this distance of the origin. */
  private static final double REACH = 4.5;

  private static final int BINS = 30;

  private Pictures() {}

  /** Histograms on a line, points in the plane. */
  static Plot of(String title, Block moved, Block target) {
    if (moved.dimension() == 1) {
      FitReport.Range range = new FitReport.Range(-REACH, REACH);
      return new Plot(title, "x", "density")
          .histogram("target", Ink.BLUE, -REACH, REACH, range.density(target, 0, BINS))
          .histogram("source", Ink.VERMILION, -REACH, REACH, range.density(moved, 0, BINS))
          .including(0, 0.5);
    }
    return new Plot(title, "x", "y")
        .points("target", Ink.BLUE, target.columns()[0], target.columns()[1])
        .points("source", Ink.VERMILION, moved.columns()[0], moved.columns()[1])
        .including(-REACH, -3.5)
        .including(REACH, 3.5)
        .equalScales();
  }

  /** Evenly spaced points on a line, for drawing a function. */
  static Block grid(double reach) {
    double[][] rows = new double[241][];
    Arrays.setAll(rows, i -> new double[] {reach * (2.0 * i / (rows.length - 1) - 1)});
    return Block.ofRows(rows);
  }
}
