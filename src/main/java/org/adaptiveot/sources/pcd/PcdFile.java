package org.adaptiveot.sources.pcd;

import static org.adaptiveot.las.bytes.Damage.number;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.pcd.PcdHeader.Encoding;
import org.adaptiveot.sources.pcd.PcdHeader.Field;
import org.adaptiveot.sources.points.HeaderLines;
import org.adaptiveot.sources.points.NumberReader;
import org.adaptiveot.sources.points.NumberText;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.PointRows.Part;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.tables.TableOptions;
import org.apache.commons.io.function.IOConsumer;

/**
 * The points of a PCD file. Those with NaN for a coordinate are the format's way to mark a ray
 * without a return, and are left out.
 */
public record PcdFile(InputFile file, long points, List<Field> fields, List<PcdColumn> columns)
    implements Serializable {

  private static final int MOST_PART_BYTES = 16 << 20;
  private static final int SIZES_BYTES = 8;
  private static final int SURPLUS_CHECKED = 4096;

  /** Checks the data's length against the header. */
  public static PointRows open(InputFile file, TableOptions options) throws IOException {
    HeaderLines lines = new HeaderLines(file, options);
    PcdHeader header = PcdHeader.read(lines);
    PcdFile pcd =
        new PcdFile(file, header.points(), header.fields(), PcdColumn.of(header.fields()));
    List<Part> parts =
        switch (header.encoding()) {
          case ASCII -> pcd.textParts(lines.below());
          case BINARY -> pcd.binaryParts(lines.end());
          case BINARY_COMPRESSED -> pcd.compressedParts(lines.end());
        };
    List<String> names = pcd.columns.stream().map(PcdColumn::name).toList();
    Crs crs = new Sidecars(file).crs().orElse(Crs.UNKNOWN);
    boolean floats =
        header.encoding() != Encoding.ASCII && pcd.columns.get(0).type() == DataType.FLOAT32;
    return new PointRows(names, parts, crs, List.of(), header.scanners(), null, floats);
  }

  private List<Part> textParts(NumberText text) throws IOException {
    List<Part> parts = new ArrayList<>();
    try (NumberReader numbers = text.open()) {
      for (long first = 0; first < points; first += text.partSize()) {
        NumberText rest = numbers.rest();
        int count = (int) Math.min(text.partSize(), points - first);
        parts.add(taker -> readText(rest, count, taker));
        for (int i = 0; i < count; i++) {
          if (numbers.nextLine() == 0) {
            throw Damage.endsAfter(first + i, points, "points");
          }
        }
      }
      if (numbers.next()) {
        throw holdsMore();
      }
    }
    return parts;
  }

  /** Some writers print values for padding, and PCL does not. */
  private long readText(NumberText text, int count, IOConsumer<double[]> taker) throws IOException {
    int[] padded = starts(Field::count);
    int[] bare = starts(field -> field.isPadding() ? 0 : field.count());
    double[] row = new double[columns.size()];

    try (NumberReader numbers = text.open()) {
      for (int i = 0; i < count; i++) {
        int found = numbers.nextLine();
        int[] starts = found == padded[fields.size()] ? padded : bare;
        if (found != starts[fields.size()]) {
          throw new Damage(
              "has %s values on line %s, but its header gives each point %s"
                  .formatted(found, numbers.line(), starts[fields.size()]));
        }
        Arrays.setAll(
            row, j -> columns.get(j).get(numbers.values(), starts[columns.get(j).field()]));
        if (PointRows.isPlaced(row)) {
          taker.accept(row);
        }
      }
    }

    return 0;
  }

  private List<Part> binaryParts(long start) throws IOException {
    int[] starts = starts(Field::bytes);
    int length = starts[fields.size()];
    long room = Math.max(0, file.size() - start) / length;
    if (room < points) {
      throw Damage.endsAfter(room, points, "points");
    }
    if (room > points) {
      // PCL pads its files with zeros.
      long end = start + points * length;
      byte[] surplus = read(end, (int) Math.min(file.size() - end, SURPLUS_CHECKED));
      if (!Arrays.equals(surplus, new byte[surplus.length])) {
        throw holdsMore();
      }
    }
    int[] strides = new int[fields.size()];
    Arrays.fill(strides, length);
    return parts(
        length,
        (first, count, taker) ->
            hand(read(start + first * length, count * length), count, starts, strides, taker));
  }

  /** The compressed data hold all of one field, then all of the next, and no padding. */
  private List<Part> compressedParts(long start) throws IOException {
    if (points == 0) {
      return List.of();
    }
    if (file.size() - start < SIZES_BYTES) {
      throw Damage.endsAfter(0, points, "points");
    }
    byte[] sizes = read(start, SIZES_BYTES);
    long unpacked = LittleEndian.u32(sizes, 4);
    int[] padded = starts(Field::bytes);
    int[] starts =
        unpacked == points * padded[fields.size()]
            ? padded
            : starts(field -> field.isPadding() ? 0 : field.bytes());
    int length = starts[fields.size()];
    if (unpacked != points * length) {
      throw new Damage(
          "has %s bytes of points, which are not the %s points of its header"
              .formatted(number(unpacked), number(points)));
    }
    LzfData data = LzfData.index(file, start + SIZES_BYTES, LittleEndian.u32(sizes, 0), unpacked);
    int[] strides = new int[fields.size()];
    Arrays.setAll(strides, i -> starts[i + 1] - starts[i]);
    return parts(
        length,
        (first, count, taker) -> {
          byte[] bytes = new byte[count * length];
          int[] places = Arrays.stream(starts).map(at -> at * count).toArray();
          try (LzfData.Reader reader = data.open()) {
            for (int i = 0; i < strides.length; i++) {
              reader.read(
                  points * starts[i] + first * strides[i], bytes, places[i], count * strides[i]);
            }
          }
          return hand(bytes, count, places, strides, taker);
        });
  }

  @FunctionalInterface
  private interface Range extends Serializable {
    long read(long first, int count, IOConsumer<double[]> taker) throws IOException;
  }

  private List<Part> parts(int recordLength, Range range) {
    int size = Math.min(PointRows.USUAL_PART, MOST_PART_BYTES / recordLength);
    List<Part> parts = new ArrayList<>();
    for (long at = 0; at < points; at += size) {
      long first = at;
      int count = (int) Math.min(size, points - first);
      parts.add(taker -> range.read(first, count, taker));
    }
    return parts;
  }

  /** Hands over points whose fields begin at some bytes and repeat at some strides. */
  private long hand(
      byte[] bytes, int count, int[] starts, int[] strides, IOConsumer<double[]> taker)
      throws IOException {
    double[] row = new double[columns.size()];

    for (int i = 0; i < count; i++) {
      for (int j = 0; j < row.length; j++) {
        PcdColumn column = columns.get(j);
        row[j] = column.get(bytes, starts[column.field()] + i * strides[column.field()]);
      }
      if (PointRows.isPlaced(row)) {
        taker.accept(row);
      }
    }

    return 0;
  }

  /** Where each field starts, given their sizes, and then where the last ends. */
  private int[] starts(ToIntFunction<Field> size) {
    int[] starts = new int[fields.size() + 1];
    for (int i = 0; i < fields.size(); i++) {
      starts[i + 1] = starts[i] + size.applyAsInt(fields.get(i));
    }
    return starts;
  }

  private byte[] read(long position, int length) throws IOException {
    try (ByteSource source = HadoopBytes.open(file)) {
      return source.read(position, length);
    }
  }

  private Damage holdsMore() {
    return PcdHeader.fault("more data than the " + number(points) + " points in its header");
  }
}
