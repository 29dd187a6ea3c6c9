package org.adaptiveot.survey.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.adaptiveot.math.Symmetric;
import org.junit.jupiter.api.Test;

class SpringsTest {
  @Test
  void springsOfVeryDifferentStiffnessComeToBalance() {
    Random random = new Random(3);
    int columns = 37;
    int nodes = 10 * columns;
    int[] cells = new int[3 * nodes];
    long[] links = new long[2 * nodes];
    for (int node = 0; node < nodes; node++) {
      cells[3 * node] = node % columns;
      cells[3 * node + 1] = node / columns;
      links[2 * node] = NodeGraph.link(node, (node + 1) % columns == 0 ? node : node + 1);
      links[2 * node + 1] = NodeGraph.link(node, node + columns < nodes ? node + columns : node);
    }
    NodeGraph graph = new NodeGraph(cells, links);
    Springs springs = new Springs(graph);
    for (int node = 0; node < nodes; node++) {
      Symmetric.addDiagonal(springs.own, Symmetric.SIZE * node, 0.01);
      Symmetric.addOuter(springs.own, Symmetric.SIZE * node, 10, random.nextGaussian(), 0, 1);
      for (int link = graph.starts[node]; link < graph.starts[node + 1]; link++) {
        boolean fault = node % columns == 20 && graph.ahead[link] == node + 1;
        Symmetric.addDiagonal(springs.linked, Symmetric.SIZE * link, fault ? 1 : 1e4);
      }
    }
    double[] balance = random.doubles(3L * nodes).toArray();
    double[] forces = new double[balance.length];
    springs.pull(balance, forces);
    double[] moves = new double[balance.length];
    springs.relax(forces, moves, 40);
    assertArrayEquals(balance, moves, 1e-4);
  }
}
