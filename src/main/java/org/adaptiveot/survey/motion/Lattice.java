package org.adaptiveot.survey.motion;

import static org.adaptiveot.math.Symmetric.SIZE;
import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_SURFACE;
import static org.adaptiveot.survey.motion.MotionTuning.LONGEST_LINK;
import static org.adaptiveot.survey.motion.MotionTuning.WIDE_ROUNDS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.motion.Facets.Facet;

/**
 * The nodes that carry motion. They stand in upright columns at whole multiples of the pitch, one
 * wherever a solid surface passes: level ground has one in each column, a cliff a stack, and a
 * tunnel one for its floor and one for its crown. Links run along the surface only.
 */
final class Lattice {

  final double pitch;
  final NodeGraph graph;

  /** The links of faces that cross a gap, as from a block to the cliff behind it. */
  final BitSet gaps = new BitSet();

  private final VoxelTable columns;

  /** Each column's first node. A column's nodes run from the bottom up. */
  private final int[] starts;

  /** Each node's column and row, and its step up from the lowest node. */
  private final int[] cells;

  private final double[] heights;
  private final int west;
  private final int south;
  private final double[] normals;

  Lattice(List<Facet> facets, double pitch) {
    this.pitch = pitch;
    west = facets.stream().mapToInt(facet -> cell(facet.x())).min().orElse(0);
    south = facets.stream().mapToInt(facet -> cell(facet.y())).min().orElse(0);
    VoxelTable squares = new VoxelTable(facets.size() / 2);
    List<List<Facet>> bySquare = new ArrayList<>();
    for (Facet facet : facets) {
      int square = squares.add(key(cell(facet.x()) - west, cell(facet.y()) - south));
      if (square == bySquare.size()) {
        bySquare.add(new ArrayList<>(4));
      }
      bySquare.get(square).add(facet);
    }
    long[] keys = columnKeys(squares.keys());
    columns = new VoxelTable(keys.length);
    List<List<Node>> stacks = new ArrayList<>();
    List<Facet> around = new ArrayList<>();
    for (long key : keys) {
      columns.add(key);
      around.clear();
      for (int corner = 0; corner < 4; corner++) {
        int square = squares.find(key - key(corner & 1, corner >> 1));
        around.addAll(square == VoxelTable.ABSENT ? List.of() : bySquare.get(square));
      }
      around.sort((one, other) -> Double.compare(one.z(), other.z()));
      stacks.add(stack(around));
    }
    starts = new int[keys.length + 1];
    for (int column = 0; column < keys.length; column++) {
      starts[column + 1] = starts[column] + stacks.get(column).size();
    }
    List<Node> nodes = stacks.stream().flatMap(List::stream).toList();
    heights = nodes.stream().mapToDouble(Node::height).toArray();
    double lowest = Arrays.stream(heights).min().orElse(0);
    cells = new int[3 * nodes.size()];
    for (int column = 0; column < keys.length; column++) {
      for (int node = starts[column]; node < starts[column + 1]; node++) {
        cells[3 * node] = (int) keys[column];
        cells[3 * node + 1] = (int) (keys[column] >> Integer.SIZE);
        cells[3 * node + 2] = cell(heights[node] - lowest);
      }
    }
    // What no surface joins to the rest, such as a tall roof, is tied to what lies around it.
    int[] surfaces =
        new NodeGraph(cells, links(new int[size()]))
            .parts(node -> nodes.get(node).weight >= LEAST_SURFACE);
    graph = new NodeGraph(cells, links(surfaces));
    findGaps(facets, nodes);
    normals = smoothNormals(nodes);
  }

  /** The lattice for the lenses of a level from 1 up. Each level doubles the pitch. */
  static Lattice of(Adversary adversary, int level, Scales scales) {
    double pitch = Math.scalb(scales.pitch(), level - 1);
    return new Lattice(Facets.of(adversary, level, pitch), pitch);
  }

  int size() {
    return heights.length;
  }

  double x(int node) {
    return pitch * (west + cells[3 * node]);
  }

  double y(int node) {
    return pitch * (south + cells[3 * node + 1]);
  }

  double z(int node) {
    return heights[node];
  }

  /** Three values for each node: the normal of its wide surroundings, on one side throughout. */
  double[] normals() {
    return normals;
  }

  /** The part of a node's vector in a field that lies along the node's normal. */
  double alongNormal(double[] field, int node) {
    int at = 3 * node;
    return normals[at] * field[at]
        + normals[at + 1] * field[at + 1]
        + normals[at + 2] * field[at + 2];
  }

  /** The length of a node's vector in a field. */
  static double length(double[] field, int node) {
    int at = 3 * node;
    return Math.sqrt(
        field[at] * field[at] + field[at + 1] * field[at + 1] + field[at + 2] * field[at + 2]);
  }

  /** The number of groups of about four by four nodes, for work on wide surroundings. */
  int groups() {
    return graph.merged().graph().merged().graph().size();
  }

  int groupOf(int node) {
    return graph.merged().graph().merged().parents()[graph.merged().parents()[node]];
  }

  /** Spreads a field of the groups over their wide surroundings. */
  void spreadWide(double[] field, int values) {
    graph.merged().graph().merged().graph().diffuse(field, values, WIDE_ROUNDS);
  }

  /** A field of the groups at the nodes, without steps between groups. */
  double[] fromGroups(double[] field, int values) {
    double[] fine = new double[values * size()];
    for (int node = 0; node < size(); node++) {
      System.arraycopy(field, values * groupOf(node), fine, values * node, values);
    }
    graph.diffuse(fine, values, 2);
    return fine;
  }

  /** Sums a field with three values a node over a range of some nodes and their weights. */
  static void interpolate(
      double[] field, int[] nodes, double[] weights, int from, int to, double[] out) {
    double x = 0;
    double y = 0;
    double z = 0;
    for (int k = from; k < to; k++) {
      x += weights[k] * field[3 * nodes[k]];
      y += weights[k] * field[3 * nodes[k] + 1];
      z += weights[k] * field[3 * nodes[k] + 2];
    }
    out[0] = x;
    out[1] = y;
    out[2] = z;
  }

  private int cell(double coordinate) {
    return (int) Math.floor(coordinate / pitch);
  }

  /** The key of a column that is counted from the south-west one. Keys run row by row. */
  private static long key(int column, int row) {
    return ((long) row << Integer.SIZE) + column;
  }

  /** Those at the corners of some squares, in order. */
  private static long[] columnKeys(long[] squares) {
    VoxelTable seen = new VoxelTable(squares.length);
    for (long square : squares) {
      for (int corner = 0; corner < 4; corner++) {
        seen.add(square + key(corner & 1, corner >> 1));
      }
    }
    long[] keys = seen.keys();
    Arrays.sort(keys);
    return keys;
  }

  /** A column's nodes. One with no solid surface has a node at the foot of its foliage. */
  private List<Node> stack(List<Facet> rising) {
    List<Node> stack = new ArrayList<>(2);
    for (Facet facet : rising) {
      if (stack.isEmpty()
          || (facet.isPlane() && !stack.get(stack.size() - 1).takes(facet, pitch))) {
        stack.add(new Node(facet.z()));
      }
      if (stack.get(stack.size() - 1).takes(facet, pitch)) {
        stack.get(stack.size() - 1).add(facet);
      }
    }
    if (stack.get(stack.size() - 1).height() - stack.get(0).height() < LONGEST_LINK * pitch) {
      while (stack.size() > 1) {
        stack.get(0).absorb(stack.remove(stack.size() - 1));
      }
    }
    return stack;
  }

  /** The links along surfaces, and those of any length between nodes of different parts. */
  private long[] links(int[] parts) {
    LongStream.Builder links = LongStream.builder();
    for (int node = 0; node < size(); node++) {
      for (int side = 0; side < 5; side++) {
        int east = side == 0 ? 1 : side == 1 ? -1 : 0;
        int north = side == 2 ? 1 : side == 3 ? -1 : 0;
        int column = columns.find(key(cells[3 * node] + east, cells[3 * node + 1] + north));
        if (column != VoxelTable.ABSENT) {
          int other =
              side == 4
                  ? Math.min(node + 1, starts[column + 1] - 1)
                  : nearest(column, heights[node]);
          if (Math.abs(heights[other] - heights[node]) < LONGEST_LINK * pitch
              || parts[node] != parts[other]) {
            links.add(NodeGraph.link(node, other));
          }
        }
      }
    }
    return links.build().toArray();
  }

  private void findGaps(List<Facet> facets, List<Node> nodes) {
    VoxelTable cubes = new VoxelTable(facets.size());
    facets.forEach(
        facet ->
            cubes.add(VoxelTable.key(facet.x() / pitch, facet.y() / pitch, facet.z() / pitch)));
    for (int node = 0; node < size(); node++) {
      for (int link = graph.starts[node]; link < graph.starts[node + 1]; link++) {
        int other = graph.ahead[link];
        boolean gap = nodes.get(node).isSteep() || nodes.get(other).isSteep();
        for (int n = 0; n < 12 && gap; n++) {
          gap =
              cubes.find(
                      VoxelTable.key(
                          (x(node) + x(other)) / 2 / pitch + (n % 2 - 0.5) / 2,
                          (y(node) + y(other)) / 2 / pitch + ((n >> 1) % 2 - 0.5) / 2,
                          (z(node) + z(other)) / 2 / pitch + (n >> 2) - 1))
                  == VoxelTable.ABSENT;
        }
        gaps.set(link, gap);
      }
    }
  }

  /** The column's last node at or below a height, or else its first. */
  private int below(int column, double z) {
    int low = starts[column];
    int high = starts[column + 1] - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (heights[middle] <= z) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private int nearest(int column, double z) {
    int node = below(column, z);
    return node + 1 < starts[column + 1] && heights[node + 1] - z < z - heights[node]
        ? node + 1
        : node;
  }

  private double[] smoothNormals(List<Node> nodes) {
    double[] wide = new double[SIZE * groups()];
    for (int node = 0; node < size(); node++) {
      Symmetric.addScaled(wide, SIZE * groupOf(node), 1, nodes.get(node).facing, 0);
    }
    spreadWide(wide, SIZE);
    double[] facing = fromGroups(wide, SIZE);
    double[] found = new double[3 * size()];
    boolean[] sided = new boolean[size()];
    double[] values = new double[3];
    double[] axes = new double[9];
    for (int node = 0; node < size(); node++) {
      facing[SIZE * node + Symmetric.ZZ] += 1;
      Symmetric.decompose(facing, SIZE * node, values, axes);

      for (int k = 0; k < 3; k++) {
        found[3 * node + k] = axes[8] < 0 ? -axes[6 + k] : axes[6 + k];
      }
      sided[node] = found[3 * node + 2] > STEEP;
    }
    NodeGraph.Influence follow =
        (from, to) -> sided[from] && !sided[to] && side(found, from, to, sided);
    graph.settle(follow);
    int[] parts = graph.parts(node -> !sided[node]);
    for (int node = 0; node < size(); node++) {
      sided[node] |= parts[node] == node;
    }
    graph.settle(follow);
    return found;
  }

  private static boolean side(double[] normals, int from, int to, boolean[] sided) {
    double agreement = 0;
    for (int k = 0; k < 3; k++) {
      agreement += normals[3 * from + k] * normals[3 * to + k];
    }
    for (int k = 0; k < 3 && agreement < 0; k++) {
      normals[3 * to + k] = -normals[3 * to + k];
    }
    sided[to] = true;
    return true;
  }

  /** A node while the facets around it are gathered, from the bottom up. */
  private static final class Node {
    private final double[] facing = new double[SIZE];
    private double bottom;
    private double weight;
    private double moment;

    Node(double bottom) {
      this.bottom = bottom;
    }

    boolean takes(Facet facet, double pitch) {
      return weight == 0 || facet.z() < bottom + pitch;
    }

    void add(Facet facet) {
      bottom = weight == 0 && facet.weight() > 0 ? facet.z() : bottom;
      weight += facet.weight();
      moment += facet.weight() * facet.z();
      double[] normal = facet.normal();
      Symmetric.addOuter(facing, 0, facet.weight(), normal[0], normal[1], normal[2]);
    }

    void absorb(Node other) {
      weight += other.weight;
      moment += other.moment;
      Symmetric.addScaled(facing, 0, 1, other.facing, 0);
    }

    boolean isSteep() {
      return facing[Symmetric.ZZ] < STEEP * STEEP * weight;
    }

    double height() {
      return weight > 0 ? moment / weight : bottom;
    }
  }

  /**
   * The nodes around a place and their weights: bilinear in plan, and linear in height within each
   * column. Above or below a column's nodes, the nearest holds. One thread may use an instance.
   */
  final class Corners {
    /** Keeps the sum of the weights positive on the edge of the lattice. */
    private static final double LEAST_WEIGHT = 1e-9;

    final int[] nodes = new int[8];
    final double[] weights = new double[8];

    /** None where the lattice has no column nearby. */
    int count;

    private final int[] around = new int[4];
    private final double perPitch = 1 / pitch;
    private long last = Long.MIN_VALUE;

    void around(double x, double y, double z) {
      double column = Math.floor(x * perPitch);
      double row = Math.floor(y * perPitch);
      long cell = key((int) column - west, (int) row - south);
      if (cell != last) {
        last = cell;
        for (int corner = 0; corner < 4; corner++) {
          around[corner] = columns.find(cell + key(corner & 1, corner >> 1));
        }
      }
      double east = x * perPitch - column;
      double north = y * perPitch - row;
      count = 0;
      double total =
          add(around[0], (1 - east) * (1 - north), z)
              + add(around[1], east * (1 - north), z)
              + add(around[2], (1 - east) * north, z)
              + add(around[3], east * north, z);
      for (int k = 0; k < count && total < 1; k++) {
        weights[k] /= total;
      }
    }

    /** Interpolates a field with three values a node. */
    void of(double[] field, double[] out) {
      interpolate(field, nodes, weights, 0, count, out);
    }

    private double add(int column, double share, double z) {
      if (column == VoxelTable.ABSENT) {
        return 0;
      }
      double weight = share + LEAST_WEIGHT;
      int node = below(column, z);
      double upper = 0;
      if (node + 1 < starts[column + 1] && z > heights[node]) {
        upper = weight * (z - heights[node]) / (heights[node + 1] - heights[node]);
        nodes[count] = node + 1;
        weights[count++] = upper;
      }
      nodes[count] = node;
      weights[count++] = weight - upper;
      return weight;
    }
  }
}
