package org.adaptiveot.survey.motion;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.adaptiveot.survey.grid.DisjointSets;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.VoxelTable;
import org.jspecify.annotations.Nullable;

/**
 * Nodes and the links between them, with ever coarser graphs that merge neighbouring nodes. A field
 * keeps each node's values side by side.
 */
final class NodeGraph {
  /** Node n is linked to the later nodes {@code ahead[starts[n]]} up to the next node's start. */
  final int[] starts;

  final int[] ahead;

  /** Three whole coordinates for each node, none negative. Halving them merges nodes. */
  private final int[] cells;

  private final int[] degrees;

  private @Nullable Merged merged;

  /**
   * The next coarser graph.
   *
   * @param parents each node's node there
   * @param parentLinks each link's link there, or {@link VoxelTable#ABSENT} within one node
   */
  record Merged(NodeGraph graph, int[] parents, int[] parentLinks) {}

  /** A graph of these {@linkplain #link links}, which may repeat. */
  NodeGraph(int[] cells, long[] links) {
    this.cells = cells;
    long[] sorted = links.clone();
    Arrays.sort(sorted);
    starts = new int[size() + 1];
    degrees = new int[size()];
    int[] found = new int[sorted.length];
    int count = 0;
    for (int k = 0; k < sorted.length; k++) {
      int from = (int) (sorted[k] >> Integer.SIZE);
      if (from != (int) sorted[k] && (k == 0 || sorted[k] != sorted[k - 1])) {
        starts[from + 1]++;
        found[count++] = (int) sorted[k];
        degrees[from]++;
        degrees[(int) sorted[k]]++;
      }
    }
    Indices.accumulate(starts);
    ahead = Arrays.copyOf(found, count);
  }

  static long link(int one, int other) {
    return (long) Math.min(one, other) << Integer.SIZE | Math.max(one, other);
  }

  int size() {
    return cells.length / 3;
  }

  int links() {
    return ahead.length;
  }

  Merged merged() {
    if (merged == null) {
      VoxelTable table = new VoxelTable(size() / 3);
      int[] parents = new int[size()];
      int[] halved = new int[cells.length];
      for (int node = 0; node < size(); node++) {
        int at = 3 * node;
        parents[node] =
            table.add(VoxelTable.key(cells[at] >> 1, cells[at + 1] >> 1, cells[at + 2] >> 1));
        for (int k = 0; k < 3; k++) {
          halved[3 * parents[node] + k] = cells[at + k] >> 1;
        }
      }
      long[] links = new long[links()];
      for (int node = 0; node < size(); node++) {
        for (int k = starts[node]; k < starts[node + 1]; k++) {
          links[k] = link(parents[node], parents[ahead[k]]);
        }
      }
      NodeGraph graph = new NodeGraph(Arrays.copyOf(halved, 3 * table.size()), links);
      int[] parentLinks = new int[links.length];
      Arrays.setAll(parentLinks, k -> graph.numberOf(links[k]));
      merged = new Merged(graph, parents, parentLinks);
    }
    return merged;
  }

  /**
   * Spreads a field along the links and keeps its sum. On a plane each round adds 0.4 square links
   * to the variance of the spread.
   */
  void diffuse(double[] field, int values, int rounds) {
    diffuse(field, values, rounds, new BitSet());
  }

  /** The same without some links. */
  void diffuse(double[] field, int values, int rounds, BitSet cut) {
    double[] shares = new double[links()];
    for (int node = 0; node < size(); node++) {
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        // Metropolis weights, which are stable on any graph.
        shares[k] =
            cut.get(k) ? 0 : 1.0 / (1 + Math.max(4, Math.max(degrees[node], degrees[ahead[k]])));
      }
    }
    double[] old = new double[field.length];
    for (int round = 0; round < rounds; round++) {
      System.arraycopy(field, 0, old, 0, old.length);
      for (int node = 0; node < size(); node++) {
        for (int k = starts[node]; k < starts[node + 1]; k++) {
          for (int v = 0, here = values * node, there = values * ahead[k]; v < values; v++) {
            double flow = shares[k] * (old[there + v] - old[here + v]);
            field[here + v] += flow;
            field[there + v] -= flow;
          }
        }
      }
    }
  }

  /**
   * Each node's part: the lowest node that it reaches through nodes that pass, or -1 if it fails.
   */
  int[] parts(IntPredicate passes) {
    return parts(passes, new BitSet());
  }

  /** The same without some links. */
  int[] parts(IntPredicate passes, BitSet cut) {
    int[] roots = new int[size()];
    Arrays.setAll(roots, node -> passes.test(node) ? node : -1);
    DisjointSets sets = new DisjointSets(size());
    for (int node = 0; node < size(); node++) {
      for (int k = starts[node]; k < starts[node + 1] && roots[node] >= 0; k++) {
        if (roots[ahead[k]] >= 0 && !cut.get(k)) {
          sets.unite(node, ahead[k]);
        }
      }
    }
    Arrays.setAll(roots, node -> roots[node] < 0 ? -1 : sets.find(node));
    return roots;
  }

  /** What is done with a link, from each end in turn. It says whether it changed anything. */
  @FunctionalInterface
  interface Influence {
    boolean pass(int from, int to);
  }

  /** Passes an influence along every link, both ways, and says whether anything changed. */
  boolean sweep(Influence influence) {
    boolean changed = false;
    for (int node = 0; node < size(); node++) {
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        changed |= influence.pass(node, ahead[k]);
      }
    }
    for (int node = size() - 1; node >= 0; node--) {
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        changed |= influence.pass(ahead[k], node);
      }
    }
    return changed;
  }

  /** Sweeps until nothing changes. */
  void settle(Influence influence) {
    boolean changed = true;
    while (changed) {
      changed = sweep(influence);
    }
  }

  private int numberOf(long link) {
    int from = (int) (link >> Integer.SIZE);
    return Math.max(
        VoxelTable.ABSENT, Arrays.binarySearch(ahead, starts[from], starts[from + 1], (int) link));
  }

  /**
   * For each node, the independent nodes that a field's spread amounts to. At an edge, half as
   * many.
   */
  double[] pooled(int rounds) {
    double[] nodes = new double[size()];
    Arrays.setAll(nodes, node -> Math.max(0, 4 - degrees[node]));
    diffuse(nodes, 1, rounds);
    double variance = 0.4 * rounds;
    Arrays.setAll(
        nodes,
        node -> 4 * Math.PI * variance / (1 + Math.sqrt(Math.PI / 2 * variance) * nodes[node]));
    return nodes;
  }
}
