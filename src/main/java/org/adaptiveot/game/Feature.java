package org.adaptiveot.game;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A smooth function of a point that the caller chooses in advance (section 2.2 of the paper). It
 * may run on any thread or machine. Its derivatives are central differences, with steps that suit
 * coordinates of about unit size.
 */
@FunctionalInterface
public interface Feature extends Serializable {
  double value(double[] x);

  default double[] values(Block points) {
    return Arrays.stream(points.rows()).mapToDouble(this::value).toArray();
  }

  default double[] gradient(double[] x) {
    return Layer.centralDifferences(block -> block.withColumns(values(block)), x, 1e-5)[0];
  }

  default double[][] hessian(double[] x) {
    return Layer.centralDifferences(block -> block.eachRow(this::gradient), x, 1e-4);
  }
}
