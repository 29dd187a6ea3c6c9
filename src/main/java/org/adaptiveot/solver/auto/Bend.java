package org.adaptiveot.solver.auto;

/**
 * The convex function height·width·log(1 + exp((z − place) / width)) of one number, whose slope
 * rises from zero to the height. Its parameters are log height, place and log width.
 */
record Bend(double height, double place, double width) {
  static final int SIZE = 3;

  /** The squared width of the logistic law that has a variance of one. */
  private static final double UNIT_VARIANCE = 0.3;

  static Bend of(double[] parameters, int from) {
    return new Bend(
        Math.exp(parameters[from]), parameters[from + 1], Math.exp(parameters[from + 2]));
  }

  double[] parameters() {
    return new double[] {Math.log(height), place, Math.log(width)};
  }

  /** Adds the value, slope and curvature at z. */
  void addTo(double[] jet, double z) {
    double t = (z - place) / width;
    double small = Math.exp(-Math.abs(t));
    double larger = 1 / (1 + small);
    jet[0] += height * width * (Math.max(t, 0) - Math.log(larger));
    jet[1] += height * (t > 0 ? larger : small * larger);
    jet[2] += height / width * small * larger * larger;
  }

  /** Adds a multiple of the value's derivatives in the parameters, and returns the slope. */
  double addFeatures(double z, double factor, double[] sums, int at) {
    double t = (z - place) / width;
    double small = Math.exp(-Math.abs(t));
    double larger = 1 / (1 + small);
    double value = height * width * (Math.max(t, 0) - Math.log(larger));
    double slope = height * (t > 0 ? larger : small * larger);
    sums[at] += factor * value;
    sums[at + 1] -= factor * slope;
    sums[at + 2] += factor * (value - slope * (z - place));
    return slope;
  }

  /** The slope's derivatives in the parameters, and then in z. */
  double[] moves(double z) {
    double[] jet = new double[3];
    addTo(jet, z);
    return new double[] {jet[1], -jet[2], -jet[2] * (z - place), jet[2]};
  }

  /** The bend smoothed by a standard normal law, roughly: its jet at zero holds the means. */
  Bend blurred() {
    return new Bend(height, place, Math.sqrt(width * width + UNIT_VARIANCE));
  }

  /** The derivatives of a·(mean slope) + b·(mean curvature) in the parameters. */
  double[] derivativesOfMeans(double a, double b) {
    Bend wide = blurred();
    double[] jet = new double[3];
    wide.addTo(jet, 0);
    double third = jet[2] * (1 - 2 * jet[1] / height) / wide.width;
    double byPlace = -(a * jet[2] + b * third);
    double stretch = width * width / (wide.width * wide.width);
    return new double[] {
      a * jet[1] + b * jet[2], byPlace, stretch * (-place * byPlace - b * jet[2])
    };
  }
}
