package org.adaptiveot.survey.series;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.registration.Transform;

/**
 * A link's misclosure, linear in steps of its two epochs' parameters, and in units of its own
 * standard deviation. Transforms are compared by what they do to a lattice of probes, since domes
 * do not compose in closed form.
 */
record LinkEquations(double[] misclosure, double[][] ofFrom, double[][] ofTo) {
  /**
   * @param free the parameters that the chain adjusts
   * @param typical their variances in the links that measure them
   */
  static LinkEquations of(
      Link link,
      Transform from,
      Transform to,
      List<double[]> probes,
      int[] free,
      double[] typical) {
    Transform measured = link.transform();
    int rows = 3 * probes.size();
    double[][] own = new double[rows][];
    double[][] ofFrom = new double[rows][];
    double[][] ofTo = new double[rows][];
    double[] gaps = new double[rows];
    double[][] axes = Dense.identity(3);
    for (int row = 0; row < rows; row++) {
      double[] probe = probes.get(row / 3);
      double[] axis = axes[row % 3];
      double[] start = from.image(probe);
      double[] back = new double[3];
      measured.unturn(axis[0], axis[1], axis[2], back);
      own[row] = gradient(measured, start, axis, free);
      ofTo[row] = gradient(to, probe, axis, free);
      ofFrom[row] = gradient(from, probe, Dense.times(-measured.scale(), back), free);
      gaps[row] = to.image(probe)[row % 3] - measured.image(start)[row % 3];
    }
    double[][] normal = Dense.times(Dense.transposed(own), own);
    double[][] toParameters = Cholesky.ofRaised(normal, 1e-12);
    double[][] spread = Cholesky.ofRaised(covariance(link, free, typical), 1e-9);
    for (double[] row : own) {
      Cholesky.solve(toParameters, row);
      Cholesky.forward(spread, row);
    }
    double[][] whitening = Dense.transposed(own);
    return new LinkEquations(
        Dense.times(whitening, gaps), Dense.times(whitening, ofFrom), Dense.times(whitening, ofTo));
  }

  /** The misclosure's root mean square: about 1 if the link is as good as it claims. */
  double misfit() {
    return Dense.norm(misclosure) / Math.sqrt(misclosure.length);
  }

  private static double[] gradient(
      Transform transform, double[] place, double[] along, int[] free) {
    double[] all = new double[Transform.PARAMETERS];
    transform.gradient(place, transform.image(place), along, all);
    return Arrays.stream(free).mapToDouble(k -> all[k]).toArray();
  }

  /**
   * A registration holds a parameter at zero when it does not stand clear of its own uncertainty.
   * That, not zero, is then what the link knows of it.
   */
  private static double[][] covariance(Link link, int[] free, double[] typical) {
    double[][] covariance = new double[free.length][free.length];
    for (int i = 0; i < free.length; i++) {
      for (int j = 0; j < free.length; j++) {
        covariance[i][j] = link.covariance()[free[i]][free[j]];
      }
      if (covariance[i][i] == 0) {
        covariance[i][i] = Normal.Z95 * Normal.Z95 * typical[i];
      }
    }
    return covariance;
  }
}
