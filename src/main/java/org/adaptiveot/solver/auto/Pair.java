package org.adaptiveot.solver.auto;

import org.adaptiveot.game.BlockFunction;

/** The two sides of a transport problem, in memory. */
record Pair(PointSet source, PointSet target) {
  /** The variance of the gap between a function's two means, as a share of its own variance. */
  double noise() {
    return source.noise() + target.noise();
  }

  int dimension() {
    return source.dimension();
  }

  /** What is left of the problem once the source has been moved. */
  Pair after(BlockFunction layer) {
    return new Pair(source.push(layer), target);
  }

  /** Both sides under a matrix of any height. */
  Pair times(double[][] matrix) {
    return new Pair(source.times(matrix), target.times(matrix));
  }

  /** The same problem in the coordinates where the Gaussian map is diagonal. */
  Pair in(GaussianMap coordinates) {
    return new Pair(source.times(coordinates.whitening()), target.times(coordinates.dual()));
  }
}
