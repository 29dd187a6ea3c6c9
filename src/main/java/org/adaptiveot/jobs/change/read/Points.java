package org.adaptiveot.jobs.change.read;

import java.util.Arrays;
import java.util.function.IntPredicate;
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
    rows = new long[COLUMNS * Math.max(expected, 1)];
  }

  /** Appends points to a block, each as its difference from the one before. */
  public static final class Packer {
    private final Packing.Writer out = new Packing.Writer();
    private final long[] last = new long[COLUMNS];

    public void add(Points points, int i) {
      for (int column = 0; column < COLUMNS; column++) {
        long value = points.rows[COLUMNS * i + column];
        out.put(value - last[column]);
        last[column] = value;
      }
      out.endRow();
    }

    public byte[] toBytes() {
      return out.toBytes();
    }
  }

  public static Points unpacked(Iterable<byte[]> blocks) {
    long total = 0;
    for (byte[] block : blocks) {
      total += Packing.rows(block);
    }
    Points points = new Points(Math.toIntExact(total));
    int at = 0;
    for (byte[] block : blocks) {
      Packing.Reader in = new Packing.Reader(block);
      long[] last = new long[COLUMNS];
      for (int left = Packing.rows(block); left > 0; left--) {
        for (int column = 0; column < COLUMNS; column++) {
          last[column] += in.next();
          points.rows[at++] = last[column];
        }
      }
    }
    points.size = (int) total;
    return points;
  }

  public byte[] packed() {
    return packed(i -> true);
  }

  private byte[] packed(IntPredicate taken) {
    Packer packer = new Packer();
    for (int i = 0; i < size; i++) {
      if (taken.test(i)) {
        packer.add(this, i);
      }
    }
    return packer.toBytes();
  }

  /** The points whose {@linkplain #lot lots} are below a share. */
  public byte[] packedShare(double share) {
    return packed(i -> lot(i) < share);
  }

  /** The points in a box of the frame. */
  public byte[] packedWithin(Box box) {
    long west = Packing.steps(box.west());
    long south = Packing.steps(box.south());
    long east = Packing.steps(box.east());
    long north = Packing.steps(box.north());
    return packed(i -> x(i) >= west && x(i) < east && y(i) >= south && y(i) < north);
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
      rows = Arrays.copyOf(rows, 2 * rows.length);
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

  /** Forgets all but the first so many. */
  void truncate(int count) {
    size = count;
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

  boolean samePlace(int i, int j) {
    return x(i) == x(j) && y(i) == y(j) && z(i) == z(j);
  }

  /**
   * The points' indices in an order that their places alone decide: that of a pyramid for a
   * spacing, whose own sort then costs nothing.
   */
  int[] spatialOrder(Origin origin, double spacing) {
    double[][] places = new double[3][size];
    for (int i = 0; i < size; i++) {
      places[0][i] = origin.east(x(i));
      places[1][i] = origin.north(y(i));
      places[2][i] = Packing.metres(z(i));
    }
    ZOrder curve = new ZOrder(places[0], places[1], places[2], Pyramid.side(spacing, 0));
    curve.breakTies(this::compare);
    return curve.order;
  }

  /** The same for a spacing that suits their bounds. */
  int[] spatialOrder() {
    return spatialOrder(new Origin(0, 0), roughSpacing());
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
