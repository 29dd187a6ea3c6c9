package org.adaptiveot.game;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.adaptiveot.math.Kernel;

/**
 * Arithmetic on rows, a row being one quantity at each point of a tile of points. The formulas of
 * the game are written once in these terms, and a kernel does the loops.
 *
 * <p>Results lie in one array that belongs to the thread, so they stay in its cache, and they last
 * only until the next tile is loaded. They are never written to: an operation may return its input,
 * or the shared {@link #zero} and {@link #one}, on which it does no work.
 */
final class RowAlgebra implements AutoCloseable {
  /**
   * Points in a tile: enough to hide the cost of a call, few enough for all its rows to stay in
   * cache.
   */
  static final int TILE = 256;

  /** A cache line more than a tile, so that rows do not compete for the same sets of the cache. */
  private static final int STRIDE = TILE + 8;

  /** The most numbers that a thread keeps between blocks. */
  private static final int MOST_KEPT = 1 << 20;

  private static final ThreadLocal<RowAlgebra> IDLE = new ThreadLocal<>();

  final Kernel kernel;
  final Row zero = new Row();
  final Row one = new Row();

  private final Alignment alignment = new Alignment();
  private double[] memory = new double[64 * STRIDE];

  /** Where the memory that is set aside for the whole block ends, and the tile's rows begin. */
  private int reserved;

  private Row[] pool = {};
  private int taken;
  private int count;
  private int length;
  private double[] factors = {};
  private int[] lefts = {};
  private int[] rights = {};

  private RowAlgebra(Kernel kernel) {
    this.kernel = kernel;
  }

  /** The rows for one block. Closing them keeps their memory for the thread's next block. */
  static RowAlgebra open(Kernel kernel) {
    RowAlgebra idle = IDLE.get();
    IDLE.remove(); // a predetermined feature may itself pass over a block
    RowAlgebra rows = idle != null && idle.kernel == kernel ? idle : new RowAlgebra(kernel);
    rows.reserved = rows.alignment.firstIndex(rows.memory, kernel);
    rows.zero.at = rows.reserve(STRIDE);
    rows.one.at = rows.reserve(STRIDE);
    Arrays.fill(rows.memory, rows.one.at, rows.one.at + TILE, 1);
    return rows;
  }

  @Override
  public void close() {
    if (memory.length <= MOST_KEPT) {
      IDLE.set(this);
    }
  }

  /** The columns that a function of the coordinates gives on a whole block. */
  static double[][] map(Block block, int width, BiFunction<RowAlgebra, Row[], Row[]> function) {
    double[][] columns = new double[width][block.size()];
    try (RowAlgebra rows = open(Kernel.chosen())) {
      for (int from = 0; from < block.size(); from += TILE) {
        Row[] result = function.apply(rows, rows.loadTile(block, from));
        for (int j = 0; j < width; j++) {
          System.arraycopy(rows.memory, result[j].at, columns[j], from, rows.count);
        }
      }
    }
    return columns;
  }

  static int roundedUp(int number, int multiple) {
    return (number + multiple - 1) / multiple * multiple;
  }

  /** Sets aside zeros for the whole block, before its first tile, and returns where they start. */
  int reserve(int size) {
    int start = reserved;
    reserved += size;
    growTo(reserved);
    Arrays.fill(memory, start, reserved, 0);
    return start;
  }

  private void growTo(int size) {
    if (memory.length < size) {
      memory = Arrays.copyOf(memory, size + size / 2);
      alignment.forget();
    }
  }

  /** Drops every row, and returns the coordinates of the tile that starts at this point. */
  Row[] loadTile(Block block, int from) {
    taken = 0;
    count = Math.min(TILE, block.size() - from);
    length = roundedUp(count, kernel.lanes());
    Row[] x = new Row[block.dimension()];
    for (int j = 0; j < x.length; j++) {
      x[j] = load(block.columns()[j], from, block.columns()[j][from]);
    }
    return x;
  }

  /** The tile's part of a column. */
  Row load(double[] column, int from, double padding) {
    Row row = take();
    System.arraycopy(column, from, memory, row.at, count);
    Arrays.fill(memory, row.at + count, row.at + length, padding);
    return row;
  }

  /** The entries in use: the tile's points, padded to whole vectors. */
  int length() {
    return length;
  }

  /** All the memory, until the next row is made. */
  double[] memory() {
    return memory;
  }

  double get(Row row, int point) {
    return memory[row.at + point];
  }

  /** A row that is computed point by point, which is slow. */
  Row of(IntToDoubleFunction entry) {
    Row row = take();
    for (int point = 0; point < length; point++) {
      memory[row.at + point] = entry.applyAsDouble(point);
    }
    return row;
  }

  private Row take() {
    if (taken == pool.length) {
      pool = Arrays.copyOf(pool, taken + 64);
      for (int k = taken; k < pool.length; k++) {
        pool[k] = new Row();
      }
    }
    Row row = pool[taken];
    row.at = reserved + STRIDE * taken++;
    growTo(row.at + STRIDE);
    return row;
  }

  /** A place in the pool, for {@link #releaseTo}. */
  int mark() {
    return taken;
  }

  /** Gives back every row that was made since the mark. */
  void releaseTo(int mark) {
    taken = mark;
  }

  /** factor·a + offset. */
  Row affine(double factor, Row a, double offset) {
    if (offset == 0 && (factor == 0 || factor == 1 || a == zero)) {
      return factor == 1 ? a : zero;
    }
    Row out = take();
    kernel.affine(factor, memory, a.at, offset, memory, out.at, length);
    return out;
  }

  /** exp(factor·a). */
  Row exp(double factor, Row a) {
    Row out = take();
    kernel.exp(factor, memory, a.at, memory, out.at, length);
    return out;
  }

  Row sqrt(Row a) {
    Row out = take();
    kernel.sqrt(memory, a.at, out.at, length);
    return out;
  }

  Row times(Row a, Row b) {
    if (a == zero || b == one) {
      return a;
    }
    if (b == zero || a == one) {
      return b;
    }
    Row out = take();
    kernel.multiply(memory, a.at, memory, b.at, memory, out.at, length);
    return out;
  }

  /** Each of the rows times a. */
  Row[] times(Row a, Row[] rows) {
    Row[] products = new Row[rows.length];
    for (int k = 0; k < rows.length; k++) {
      products[k] = times(a, rows[k]);
    }
    return products;
  }

  /** a·b + factor·c. */
  Row timesPlus(Row a, Row b, double factor, Row c) {
    if (factor == 0 || c == zero) {
      return times(a, b);
    }
    Row out = take();
    kernel.multiplyAdd(memory, a.at, b.at, factor, c.at, out.at, length);
    return out;
  }

  /** a·b + c·d. */
  Row twoProducts(Row a, Row b, Row c, Row d) {
    if (a == zero || b == zero) {
      return times(c, d);
    }
    if (c == zero || d == zero) {
      return times(a, b);
    }
    Row out = take();
    kernel.twoProducts(memory, a.at, b.at, c.at, d.at, out.at, length);
    return out;
  }

  /** Σ a[k]·b[k], point by point. */
  Row dot(Row[] a, Row[] b) {
    makeRoomFor(a.length);
    int terms = 0;
    int last = 0;
    for (int k = 0; k < a.length; k++) {
      if (a[k] != zero && b[k] != zero) {
        lefts[terms] = a[k].at;
        rights[terms++] = b[k].at;
        last = k;
      }
    }
    if (terms < 2) {
      return terms == 0 ? zero : times(a[last], b[last]);
    }
    Row out = take();
    if (terms == 2) {
      kernel.twoProducts(memory, lefts[0], rights[0], lefts[1], rights[1], out.at, length);
      return out;
    }
    kernel.threeProducts(memory, lefts, rights, 0, out.at, length);
    int done = 3;
    for (; done + 2 <= terms; done += 2) {
      lefts[done - 1] = out.at;
      rights[done - 1] = one.at;
      kernel.threeProducts(memory, lefts, rights, done - 1, out.at, length);
    }
    if (done < terms) {
      kernel.multiplyAdd(memory, lefts[done], rights[done], 1, out.at, out.at, length);
    }
    return out;
  }

  /** offset + Σ weights[k]·rows[k]. */
  Row combination(double[] weights, Row[] rows, double offset) {
    makeRoomFor(weights.length + 1);
    int terms = 0;
    Row last = zero;
    double constant = offset;
    for (int k = 0; k < weights.length; k++) {
      if (rows[k] == one) {
        constant += weights[k];
      } else if (weights[k] != 0 && rows[k] != zero) {
        last = rows[k];
        factors[terms] = weights[k];
        lefts[terms++] = last.at;
      }
    }
    factors[terms] = 0;
    lefts[terms] = zero.at;
    if (terms < 2) {
      return affine(factors[0], last, constant);
    }
    Row out = take();
    kernel.combineThree(memory, factors, lefts, 0, constant, out.at, length);
    for (int done = 3; done < terms; done += 2) {
      factors[done - 1] = 1;
      lefts[done - 1] = out.at;
      kernel.combineThree(memory, factors, lefts, done - 1, 0, out.at, length);
    }
    return out;
  }

  /** Σ weights·a over the tile. */
  double total(Row weights, Row a) {
    return a == zero ? 0 : kernel.dot(memory, weights.at, memory, a.at, length);
  }

  private void makeRoomFor(int terms) {
    if (factors.length < terms) {
      factors = new double[terms];
      lefts = new int[terms];
      rights = new int[terms];
    }
  }
}
