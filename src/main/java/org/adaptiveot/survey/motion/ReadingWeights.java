package org.adaptiveot.survey.motion;

import java.util.Arrays;
import org.adaptiveot.survey.lens.Readings;

/** The nodes around each reading and their weights, which all replies to those readings share. */
final class ReadingWeights {
  /** Each reading's first entry, and then the end of the last. */
  final int[] starts;

  int[] nodes;
  double[] weights;

  ReadingWeights(Lattice lattice, Readings readings) {
    Lattice.Corners corners = lattice.new Corners();
    starts = new int[readings.size() + 1];
    nodes = new int[4 * readings.size() + corners.nodes.length];
    weights = new double[nodes.length];
    for (int i = 0; i < readings.size(); i++) {
      corners.around(readings.x(i), readings.y(i), readings.z(i));
      starts[i + 1] = starts[i] + corners.count;
      if (starts[i + 1] > nodes.length) {
        nodes = Arrays.copyOf(nodes, 2 * nodes.length);
        weights = Arrays.copyOf(weights, nodes.length);
      }
      System.arraycopy(corners.nodes, 0, nodes, starts[i], corners.count);
      System.arraycopy(corners.weights, 0, weights, starts[i], corners.count);
    }
  }

  /** Interpolates a field with three values a node at one reading. */
  void of(double[] field, int reading, double[] out) {
    Lattice.interpolate(field, nodes, weights, starts[reading], starts[reading + 1], out);
  }
}
