package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.ZOrder;

/**
 * A growing list of one epoch's points. Coordinates are whole {@linkplain Packing#steps steps} in
 * the common frame, so that a point is the same number whichever tile brought it.
 */
public final class Points {
  private static final int COLUMNS = 5;

  /** The bit of a kind that marks a point which the ground filter chose. */
  static final int FILTERED_GROUND = 1 << Short.SIZE;

  /** The bit for those and the points just above them. */
  static final int LOW = FILTERED_GROUND << 1;

  private long[] rows;
  private int size;

  public Points(int expected) {
    rows = new long[COLUMNS * expected];
  }

  public static Points unpacked(List<byte[]> blocks) {
    Points points = new Points(0);
    points.rows = Packing.unpack(blocks, COLUMNS);
    points.size = points.rows.length / COLUMNS;
    return points;
  }

  /** For {@link #packInto}. */
  public static Packing.Writer writer() {
    return new Packing.Writer(COLUMNS);
  }

  public void packInto(Packing.Writer writer, int i) {
    writer.add(rows, COLUMNS * i);
  }

  public byte[] packed() {
    return packed(0, size);
  }

  public byte[] packed(int from, int to) {
    return packed(IntStream.range(from, to));
  }

  /** The points whose {@linkplain #lot lots} are below a share. */
  public byte[] packedShare(double share) {
    return packed(IntStream.range(0, size).filter(i -> lot(i) < share));
  }

  private byte[] packed(IntStream chosen) {
    Packing.Writer writer = writer();
    chosen.forEach(i -> packInto(writer, i));
    return writer.toBytes();
  }

  /** The points in each of some boxes of the frame. */
  public List<byte[]> packedWithin(List<Box> boxes) {
    List<Packing.Writer> writers = boxes.stream().map(box -> writer()).toList();
    long[] edges =
        boxes.stream()
            .flatMapToDouble(
                box -> DoubleStream.of(box.west(), box.east(), box.south(), box.north()))
            .mapToLong(Packing::steps)
            .toArray();
    for (int i = 0; i < size; i++) {
      long x = x(i);
      long y = y(i);
      for (int k = 0; k < edges.length; k += 4) {
        // One branch, which is seldom taken, in place of four that cannot be foreseen.
        if (((x - edges[k]) | (edges[k + 1] - 1 - x) | (y - edges[k + 2]) | (edges[k + 3] - 1 - y))
            >= 0) {
          packInto(writers.get(k / 4), i);
        }
      }
    }
    return writers.stream().map(Packing.Writer::toBytes).toList();
  }

  /** The points at the so many places with the lowest {@linkplain #lot lots}. */
  public byte[] packedLowest(int places) {
    return packedShare(lotAfter(places));
  }

  /** The lowest lot but so many, or 1 if there are no more places than that. */
  double lotAfter(int places) {
    if (size <= places) {
      return 1;
    }
    double[] lots = new double[size];
    Arrays.setAll(lots, this::lot);
    Arrays.sort(lots);
    int passed = 0;
    for (int k = 1; k < lots.length; k++) {
      if (lots[k] > lots[k - 1] && ++passed == places) {
        return lots[k];
      }
    }
    return 1;
  }

  /**
   * Appends a point.
   *
   * @param id the point's place in the run: see {@link Batch#id}
   * @param kind the returns in the low byte, the class in the next, and then flags
   */
  public void add(long x, long y, long z, int kind, long id) {
    if (COLUMNS * size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * rows.length + COLUMNS);
    }
    set(size++, x, y, z, kind, id);
  }

  public void set(int i, long x, long y, long z, int kind, long id) {
    int at = COLUMNS * i;
    rows[at] = x;
    rows[at + 1] = y;
    rows[at + 2] = z;
    rows[at + 3] = kind;
    rows[at + 4] = id;
  }

  /** Takes some points out, and returns them packed. The test sees none that has been moved. */
  byte[] removeIf(IntPredicate test) {
    Packing.Writer removed = writer();
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (test.test(i)) {
        packInto(removed, i);
      } else if (kept++ < i) {
        System.arraycopy(rows, COLUMNS * i, rows, COLUMNS * (kept - 1), COLUMNS);
      }
    }
    size = kept;
    return removed.toBytes();
  }

  void setKind(int i, int kind) {
    rows[COLUMNS * i + 3] = kind;
  }

  static int classOf(int kind) {
    return kind >> Byte.SIZE & 0xFF;
  }

  public int size() {
    return size;
  }

  public long x(int i) {
    return rows[COLUMNS * i];
  }

  public long y(int i) {
    return rows[COLUMNS * i + 1];
  }

  public long z(int i) {
    return rows[COLUMNS * i + 2];
  }

  public int kind(int i) {
    return (int) rows[COLUMNS * i + 3];
  }

  public long id(int i) {
    return rows[COLUMNS * i + 4];
  }

  /** The smallest box that touches every point, in the frame's metres. */
  public Box bounds() {
    if (size == 0) {
      return Box.NOWHERE;
    }
    long west = Long.MAX_VALUE;
    long south = Long.MAX_VALUE;
    long east = Long.MIN_VALUE;
    long north = Long.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      west = Math.min(west, x(i));
      south = Math.min(south, y(i));
      east = Math.max(east, x(i));
      north = Math.max(north, y(i));
    }
    return new Box(
        Packing.metres(west), Packing.metres(south), Packing.metres(east), Packing.metres(north));
  }

  /** A number from 0 to 1 that looks random and depends only on where the point is. */
  public double lot(int i) {
    return lot(x(i), y(i), z(i));
  }

  public static double lot(long x, long y, long z) {
    long mixed = x * 0x9E3779B97F4A7C15L + y * 0xC2B2AE3D27D4EB4FL + z + 1;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return ((mixed ^ (mixed >>> 31)) >>> 11) * 0x1p-53;
  }

  /**
   * Whether a sorted point stands for its place. Of several copies that is the one of the highest
   * kind: a buffer's is often left unclassified.
   */
  boolean isLastCopy(int i) {
    return i + 1 == size || x(i) != x(i + 1) || y(i) != y(i + 1) || z(i) != z(i + 1);
  }

  /**
   * Puts the points in an order that their places alone decide: that of a pyramid for a spacing,
   * whose own sort then costs nothing.
   */
  void sort(Origin origin, double spacing) {
    double[][] places = new double[3][size];
    for (int i = 0; i < size; i++) {
      places[0][i] = origin.east(x(i));
      places[1][i] = origin.north(y(i));
      places[2][i] = Packing.metres(z(i));
    }
    ZOrder curve = new ZOrder(places[0], places[1], places[2], Pyramid.side(spacing, 0));
    curve.breakTies(this::compare);
    long[] sorted = new long[COLUMNS * size];
    for (int k = 0; k < size; k++) {
      for (int column = 0; column < COLUMNS; column++) {
        sorted[COLUMNS * k + column] = rows[COLUMNS * curve.order[k] + column];
      }
    }
    rows = sorted;
  }

  /** Of a quarter of a million points within the bounds, which duplicates do not change. */
  double roughSpacing() {
    Box bounds = bounds();
    return Math.max(Packing.metres(1), Math.max(bounds.width(), bounds.height()) / 512);
  }

  private int compare(int i, int j) {
    return Arrays.compare(
        rows, COLUMNS * i, COLUMNS * (i + 1), rows, COLUMNS * j, COLUMNS * (j + 1));
  }
}
