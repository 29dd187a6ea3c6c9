package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Cholesky;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.ConvexLayer;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.SoftMaximum;

/**
 * A convex quadratic plus a few ridges, in a {@link GaussianMap}'s coordinates: the first layer of
 * a map in many dimensions, which is curved in few of them. The parameters are the mean Hessian row
 * by row, the mean gradient, then each ridge's. With means in place of the quadratic's own
 * coefficients, a ridge can change without upsetting the moments.
 */
record RidgePotential(Affine mean, List<Ridge> ridges) {
  static RidgePotential diagonal(double[] slopes) {
    return new RidgePotential(ConvexPotential.diagonal(slopes).quadratic(), List.of());
  }

  int dimension() {
    return mean.shift().length;
  }

  /** Where a ridge's parameters start. */
  int start(int ridge) {
    return dimension() * (dimension() + 1)
        + ridges.stream().limit(ridge).mapToInt(Ridge::size).sum();
  }

  /** This potential with a ridge in place of another, or after the last. */
  RidgePotential with(int index, Ridge ridge) {
    List<Ridge> others = new ArrayList<>(ridges);
    if (index == ridges.size()) {
      others.add(ridge);
    } else {
      others.set(index, ridge);
    }
    return new RidgePotential(mean, others);
  }

  double[] parameters() {
    return Stream.of(
            Arrays.stream(mean.matrix()),
            Stream.of(mean.shift()),
            ridges.stream().map(Ridge::parameters))
        .flatMap(arrays -> arrays)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  RidgePotential withParameters(double[] parameters) {
    int d = dimension();
    double[][] matrix = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        matrix[i][j] = (parameters[i * d + j] + parameters[j * d + i]) / 2;
      }
    }
    return new RidgePotential(
        new Affine(matrix, Arrays.copyOfRange(parameters, d * d, d * d + d)),
        IntStream.range(0, ridges.size())
            .mapToObj(k -> ridges.get(k).withParameters(parameters, start(k)))
            .toList());
  }

  /** The ridges' directions, as rows. */
  double[][] directions() {
    return ridges.stream().map(Ridge::direction).toArray(double[][]::new);
  }

  /** The gradient of the quadratic alone. */
  Affine quadratic() {
    double[][] matrix = Dense.copy(mean.matrix());
    double[] shift = mean.shift().clone();
    for (Ridge ridge : ridges) {
      double[] means = ridge.means();
      Dense.addTo(shift, 0, -means[1], ridge.direction());
      for (int i = 0; i < matrix.length; i++) {
        Dense.addTo(matrix[i], 0, -means[2] * ridge.direction()[i], ridge.direction());
      }
    }
    return new Affine(matrix, shift);
  }

  /** This potential, with its quadratic raised if a new bend has taken more than it had to give. */
  RidgePotential convex() {
    RidgePotential raised = this;
    for (double factor = 1.1;
        factor < 1e6 && !Cholesky.factor(raised.quadratic().matrix());
        factor *= factor) {
      raised =
          new RidgePotential(
              new Affine(Dense.plus(mean.matrix(), factor - 1, mean.matrix()), mean.shift()),
              ridges);
    }
    return raised;
  }

  /**
   * The gradient, as a layer in the samples' own frames. A bend is a soft maximum of two planes.
   */
  Layer layer(GaussianMap coordinates) {
    Affine own = quadratic();
    Affine affine = coordinates.layerWith(own.matrix(), own.shift());
    List<ConvexTerm> terms = new ArrayList<>();
    for (int k = 0; k < ridges.size(); k++) {
      for (Bend bend : ridges.get(k).bends()) {
        double[][] planes = new double[2][ridges.size()];
        planes[1][k] = bend.height();
        double[] offsets = {0, -bend.height() * bend.place()};
        terms.add(new SoftMaximum(planes, offsets, bend.height() * bend.width()));
      }
    }
    return terms.isEmpty()
        ? affine
        : new ConvexLayer(affine, Dense.times(directions(), coordinates.whitening()), terms);
  }
}
