package org.adaptiveot.las;

import static org.adaptiveot.las.LasHeader.IDENTITY_SIZE;
import static org.adaptiveot.las.LasHeader.MAJOR_VERSION_AT;
import static org.adaptiveot.las.LasHeader.MINOR_VERSION_AT;
import static org.adaptiveot.las.bytes.Damage.number;
import static org.adaptiveot.las.bytes.LittleEndian.f64;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.put64;
import static org.adaptiveot.las.bytes.LittleEndian.putDouble;
import static org.adaptiveot.las.bytes.LittleEndian.putText;
import static org.adaptiveot.las.bytes.LittleEndian.u16;
import static org.adaptiveot.las.bytes.LittleEndian.u32;
import static org.adaptiveot.las.bytes.LittleEndian.u8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;

/**
 * The bytes before a file's points: the public header block and the variable length records. Here
 * the header's records still include LASzip's.
 */
record HeaderBlock(LasHeader header, PointCensus census, Layout layout) {
  /**
   * LAS 1.5 adds the range and the offset of the GPS times. They hold for a copy too, so they are
   * carried over as the start of {@link LasHeader#afterHeader}.
   */
  private static final int[] SIZES_BY_MINOR_VERSION = {227, 227, 227, 235, 375, 375};

  private static final int[] LEAST_SIZES = {227, 227, 227, 227, 375, 393};
  private static final int LARGEST = 64 << 20;
  private static final long LARGEST_LEGACY_COUNT = 0xFFFF_FFFFL;
  private static final int LEGACY_RETURNS = 5;
  private static final int COMPRESSED = 0x80;
  private static final int FORMAT_BITS = 0x3F;

  /** Far beyond any coordinate, and still safe to square and sum. */
  private static final double LARGEST_GRID_NUMBER = 1e30;

  private static final int SIZE_AT = 94;
  private static final int POINTS_AT = 96;
  private static final int VLRS_AT = 100;
  private static final int FORMAT_AT = 104;
  private static final int RECORD_LENGTH_AT = 105;
  private static final int LEGACY_COUNT_AT = 107;
  private static final int LEGACY_RETURNS_AT = 111;
  private static final int SCALES_AT = 131;
  private static final int OFFSETS_AT = 155;
  private static final int BOUNDS_AT = 179;
  private static final int WAVEFORMS_AT = 227;
  private static final int EVLRS_AT = 235;
  private static final int EVLR_COUNT_AT = 243;
  private static final int COUNT_AT = 247;
  private static final int RETURNS_AT = 255;

  /**
   * The header, or two readings of it if its two counts of points differ. The first has the legacy
   * count, which LAS 1.4 has readers prefer.
   */
  static List<HeaderBlock> read(ByteSource source) throws IOException {
    byte[] bytes = bytesBeforePoints(source);
    int minor = bytes[MINOR_VERSION_AT];
    int size = u16(bytes, SIZE_AT);
    int standardSize = Math.min(size, SIZES_BY_MINOR_VERSION[minor]);
    PointFormat format = format(bytes);

    List<Vlr> vlrs = new ArrayList<>();
    int at = size;
    // Some writers count a record too many; the start of the points settles it.
    while (vlrs.size() < u32(bytes, VLRS_AT) && at + Vlr.HEAD_SIZE <= bytes.length) {
      int end = at + Vlr.HEAD_SIZE + u16(bytes, at + Vlr.LENGTH_AT);
      if (end > bytes.length) {
        throw new Damage(
            "has a header record at byte " + number(at) + " that runs into the points");
      }
      vlrs.add(new Vlr(Arrays.copyOfRange(bytes, at, end)));
      at = end;
    }
    LasHeader header =
        new LasHeader(
            Arrays.copyOf(bytes, IDENTITY_SIZE),
            format,
            recordLength(bytes, format),
            grid(bytes),
            u8(bytes, FORMAT_AT) > FORMAT_BITS,
            vlrs,
            Arrays.copyOfRange(bytes, standardSize, size),
            Arrays.copyOfRange(bytes, at, bytes.length));
    Layout layout =
        new Layout(
            bytes.length,
            standardSize < EVLRS_AT ? 0 : i64(bytes, WAVEFORMS_AT),
            minor < 4 ? 0 : i64(bytes, EVLRS_AT),
            minor < 4 ? 0 : u32(bytes, EVLR_COUNT_AT));
    long legacy = u32(bytes, LEGACY_COUNT_AT);
    long extended = minor < 4 ? 0 : i64(bytes, COUNT_AT);
    List<HeaderBlock> readings = new ArrayList<>();
    if (extended == 0 || (legacy != 0 && legacy != extended)) {
      readings.add(new HeaderBlock(header, census(bytes, legacy, true), layout));
    }
    if (extended > 0) {
      readings.add(new HeaderBlock(header, census(bytes, extended, false), layout));
    }
    if (readings.isEmpty()) {
      throw new Damage("promises " + Long.toUnsignedString(extended) + " points");
    }
    return readings;
  }

  private static byte[] bytesBeforePoints(ByteSource source) throws IOException {
    int shortest = SIZES_BY_MINOR_VERSION[0];
    byte[] start = source.read(0, (int) Math.min(source.size(), shortest));
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (!text.startsWith(LasHeader.SIGNATURE)) {
      throw notLas(text);
    }
    if (start.length < shortest || u32(start, POINTS_AT) > source.size()) {
      throw new Damage("ends inside its header, after " + number(source.size()) + " bytes");
    }
    int minor = u8(start, MINOR_VERSION_AT);
    if (start[MAJOR_VERSION_AT] != 1 || minor >= SIZES_BY_MINOR_VERSION.length) {
      throw new Damage(
          "says it is LAS %d.%d, but only 1.0 to 1.5 can be read"
              .formatted(u8(start, MAJOR_VERSION_AT), minor),
          "Export it as LAS 1.4.");
    }
    int size = u16(start, SIZE_AT);
    long pointsAt = u32(start, POINTS_AT);
    if (size < LEAST_SIZES[minor] || pointsAt < size) {
      throw new Damage(
          "has a damaged header, of %d bytes with points from byte %d".formatted(size, pointsAt));
    }
    if (pointsAt > LARGEST) {
      throw Damage.pastLimit(number(pointsAt) + " bytes before its points", LARGEST);
    }
    return source.read(0, (int) pointsAt);
  }

  private static Damage notLas(String start) {
    if (start.isEmpty()) {
      return new Damage("is an empty file");
    }
    if (start.matches("(?s)\\W*<[!?a-zA-Z].*")) {
      return new Damage("is a web page or XML, perhaps the error message of a failed download");
    }
    return new Damage("is not LAS or LAZ: it does not start with " + LasHeader.SIGNATURE);
  }

  private static PointFormat format(byte[] bytes) throws Damage {
    int id = bytes[FORMAT_AT] & FORMAT_BITS;
    if (id > PointFormat.LAST) {
      throw new Damage("has point format " + id + ", but LAS has only 0 to " + PointFormat.LAST);
    }
    return new PointFormat(id);
  }

  private static int recordLength(byte[] bytes, PointFormat format) throws Damage {
    int length = u16(bytes, RECORD_LENGTH_AT);
    if (length < format.length()) {
      throw new Damage(
          "has a record length of %d bytes, but point format %d needs %d"
              .formatted(length, format.id(), format.length()));
    }
    if (length > LasHeader.LONGEST_RECORD) {
      throw Damage.pastLimit(number(length) + " bytes for each point", LasHeader.LONGEST_RECORD);
    }
    return length;
  }

  private static Grid grid(byte[] bytes) throws Damage {
    Grid grid = new Grid(new double[3], new double[3]);
    for (int axis = 0; axis < 3; axis++) {
      double scale = f64(bytes, SCALES_AT + 8 * axis);
      double offset = f64(bytes, OFFSETS_AT + 8 * axis);
      if (scale == 0 || !(Math.abs(scale) + Math.abs(offset) < LARGEST_GRID_NUMBER)) {
        throw new Damage(
            "has a scale of %s and an offset of %s for %c, which give no coordinates"
                .formatted(scale, offset, "xyz".charAt(axis)));
      }
      grid.scale()[axis] = scale;
      grid.offset()[axis] = offset;
    }
    return grid;
  }

  private static PointCensus census(byte[] bytes, long points, boolean legacy) {
    PointCensus census =
        new PointCensus(points, new long[PointCensus.RETURNS], new double[3], new double[3]);
    for (int i = 0; i < (legacy ? LEGACY_RETURNS : PointCensus.RETURNS); i++) {
      census.byReturn()[i] =
          legacy ? u32(bytes, LEGACY_RETURNS_AT + 4 * i) : i64(bytes, RETURNS_AT + 8 * i);
    }
    Arrays.setAll(census.max(), axis -> f64(bytes, BOUNDS_AT + 16 * axis));
    Arrays.setAll(census.min(), axis -> f64(bytes, BOUNDS_AT + 16 * axis + 8));
    return census;
  }

  /** The version to write: the header's own, unless that lacks its point format. */
  private static int minorVersion(LasHeader header) {
    return Math.max(header.minorVersion(), header.format().firstMinorVersion());
  }

  /** Where the points start in a file with this header. */
  static long size(LasHeader header) {
    return SIZES_BY_MINOR_VERSION[minorVersion(header)]
        + header.afterHeader().length
        + header.vlrs().stream().mapToLong(vlr -> vlr.bytes().length).sum()
        + header.afterVlrs().length;
  }

  byte[] toBytes() {
    int minor = minorVersion(header);
    byte[] block = Arrays.copyOf(header.identity(), SIZES_BY_MINOR_VERSION[minor]);
    block[MINOR_VERSION_AT] = (byte) minor;
    putText(block, LasHeader.SOFTWARE_AT, 32, "adaptive-ot " + Version.current());
    put16(block, SIZE_AT, block.length + header.afterHeader().length);
    put32(block, POINTS_AT, (int) layout.pointsAt());
    put32(block, VLRS_AT, header.vlrs().size());
    block[FORMAT_AT] = (byte) (header.format().id() | (header.compressed() ? COMPRESSED : 0));
    put16(block, RECORD_LENGTH_AT, header.recordLength());
    for (int axis = 0; axis < 3; axis++) {
      putDouble(block, SCALES_AT + 8 * axis, header.grid().scale()[axis]);
      putDouble(block, OFFSETS_AT + 8 * axis, header.grid().offset()[axis]);
      putDouble(block, BOUNDS_AT + 16 * axis, census.max()[axis]);
      putDouble(block, BOUNDS_AT + 16 * axis + 8, census.min()[axis]);
    }
    putCounts(block, minor);
    if (minor >= 3) {
      put64(block, WAVEFORMS_AT, layout.waveformsAt());
    }
    if (minor >= 4) {
      put64(block, EVLRS_AT, layout.evlrsAt());
      put32(block, EVLR_COUNT_AT, (int) layout.evlrs());
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(block);
    out.writeBytes(header.afterHeader());
    header.vlrs().forEach(vlr -> out.writeBytes(vlr.bytes()));
    out.writeBytes(header.afterVlrs());
    return out.toByteArray();
  }

  /** LAS 1.4 wants the legacy counts too where an older reader could use them, and else zeros. */
  private void putCounts(byte[] block, int minor) {
    if (census.points() <= LARGEST_LEGACY_COUNT && !header.format().isExtended()) {
      put32(block, LEGACY_COUNT_AT, (int) census.points());
      for (int i = 0; i < LEGACY_RETURNS; i++) {
        put32(block, LEGACY_RETURNS_AT + 4 * i, (int) census.byReturn()[i]);
      }
    } else if (minor < 4) {
      throw new InputException(number(census.points()) + " points in one file need LAS 1.4.");
    }
    if (minor >= 4) {
      put64(block, COUNT_AT, census.points());
      for (int i = 0; i < PointCensus.RETURNS; i++) {
        put64(block, RETURNS_AT + 8 * i, census.byReturn()[i]);
      }
    }
  }
}
