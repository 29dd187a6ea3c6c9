package org.adaptiveot.solver.potential;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.SoftMaxima;
import org.adaptiveot.solver.map.SoftMaximaLayer;
import org.adaptiveot.solver.sample.GaussianMap;

/**
 * The coordinates in which a Gaussian map is the identity: u = ofSource·x and v = ofTarget·y. Since
 * u·v is a multiple of x·y, transport from u to v is the same problem as from x to y.
 *
 * @param spreads of u along each axis, scaled so that the axes that matter have about 1
 */
public record Coordinates(
    GaussianMap start, double[][] ofSource, double[][] ofTarget, double[] spreads, double scale)
    implements Serializable {
  public static Coordinates of(GaussianMap start) {
    double[] slopes = start.slopes();
    double scale = Dense.dot(slopes, slopes) / Dense.sum(slopes);
    double[] spreads = Arrays.stream(slopes).map(slope -> Math.sqrt(slope / scale)).toArray();
    double[][] ofSource = new double[slopes.length][];
    double[][] ofTarget = new double[slopes.length][];
    Arrays.setAll(ofSource, j -> Dense.times(spreads[j], start.whitening()[j]));
    Arrays.setAll(ofTarget, j -> Dense.times(spreads[j] / slopes[j], start.dual()[j]));
    return new Coordinates(start, ofSource, ofTarget, spreads, scale);
  }

  int dimension() {
    return spreads.length;
  }

  /** The root mean square length of u. Its square counts the axes that matter. */
  double radius() {
    return Dense.norm(spreads);
  }

  /** The gradient of the mean of some potentials, as a layer from x to y. */
  public Layer layer(List<ConvexPotential> potentials) {
    int d = dimension();
    double share = scale / potentials.size();
    double[][] slope = new double[d][d];
    double[] shift = new double[d];
    List<SoftMaxima> terms = new ArrayList<>();
    for (ConvexPotential potential : potentials) {
      Coefficients own = new Coefficients(potential);
      double[][] directions =
          Arrays.stream(own.directions).map(row -> part(row, 0, d)).toArray(double[][]::new);
      float[] quadratic = own.pieces[own.pieces.length - 1];
      double[][] curvature =
          Block.ofRows(directions, part(quadratic, d + 1, directions.length)).gram();
      for (int i = 0; i < d; i++) {
        curvature[i][i] += Coefficients.LEAST_CURVATURE;
        shift[i] += share * spreads[i] * quadratic[i];
        for (int j = 0; j < d; j++) {
          slope[i][j] += share * spreads[i] * spreads[j] * curvature[i][j];
        }
      }
      if (potential.maxima() == 0) {
        continue;
      }
      // Ridges alone need no directions.
      int curved =
          Arrays.stream(own.pieces, 0, own.pieces.length - 1)
                  .allMatch(piece -> Dense.norm(part(piece, d + 1, directions.length)) == 0)
              ? 0
              : directions.length;
      double[][] back = Dense.transposed(ofSource);
      double[][] pieces = new double[own.pieces.length - 1][];
      Arrays.setAll(
          pieces,
          k ->
              Dense.joined(
                  Dense.times(back, part(own.pieces[k], 0, d)),
                  part(own.pieces[k], d, 1 + curved)));
      terms.add(
          new SoftMaxima(
              Arrays.stream(directions, 0, curved)
                  .map(row -> Dense.times(back, row))
                  .toArray(double[][]::new),
              pieces,
              own.starts,
              Dense.times(share, part(own.weights, 0, own.weights.length))));
    }
    return new SoftMaximaLayer(start.layerWith(slope, shift), terms);
  }

  private static double[] part(float[] row, int from, int count) {
    return IntStream.range(from, from + count).mapToDouble(j -> row[j]).toArray();
  }
}
