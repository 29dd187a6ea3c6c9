package org.adaptiveot.game;

/** One of the small maps that a transport map is composed of. It keeps weights and row order. */
public interface Layer extends BlockFunction {
  /** The image of one point. */
  default double[] apply(double[] x) {
    return apply(Block.ofRows(x)).row(0);
  }

  /** The derivative at one point: entry [i][j] is ∂Tᵢ/∂xⱼ. */
  default double[][] jacobian(double[] x) {
    return centralDifferences(this, x, 1e-6);
  }

  /**
   * The derivative of a function of coordinates of about unit size, from steps of about this
   * length.
   */
  static double[][] centralDifferences(BlockFunction function, double[] x, double step) {
    double[][] points = new double[2 * x.length][];
    for (int k = 0; k < points.length; k++) {
      points[k] = x.clone();
      points[k][k / 2] += (k % 2 == 0 ? step : -step) * (1 + Math.abs(x[k / 2]));
    }
    double[][] images = function.apply(Block.ofRows(points)).columns();
    double[][] slopes = new double[images.length][x.length];
    for (int i = 0; i < images.length; i++) {
      for (int j = 0; j < x.length; j++) {
        slopes[i][j] =
            (images[i][2 * j] - images[i][2 * j + 1]) / (points[2 * j][j] - points[2 * j + 1][j]);
      }
    }
    return slopes;
  }
}
