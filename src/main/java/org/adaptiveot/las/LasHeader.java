package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.putText;
import static org.adaptiveot.las.bytes.LittleEndian.u16;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.GeoKeys;

/**
 * What comes before a file's points and does not depend on them: all that a copy carries over.
 *
 * @param identity the file's first 94 bytes: version, flags, project, system and date
 * @param vlrs the records in file order, without LASzip's
 * @param afterHeader the user's bytes between the standard header and the records
 * @param afterVlrs the user's bytes between the records and the points
 */
public record LasHeader(
    byte[] identity,
    PointFormat format,
    int recordLength,
    Grid grid,
    boolean compressed,
    List<Vlr> vlrs,
    byte[] afterHeader,
    byte[] afterVlrs)
    implements Serializable {
  /** The longest point record that we read or write. LAZ keeps models for every byte of it. */
  public static final int LONGEST_RECORD = 4096;

  static final int IDENTITY_SIZE = 94;
  static final int MAJOR_VERSION_AT = 24;
  static final int MINOR_VERSION_AT = 25;
  static final int SOFTWARE_AT = 58;
  static final String SIGNATURE = "LASF";

  private static final int ENCODING_AT = 6;
  private static final int SYSTEM_AT = 26;
  private static final int GPS_TIME_HAS_OFFSET = 64;

  /** Of LAS 1.5, within {@link #afterHeader}. */
  private static final int TIME_OFFSET_AT = 16;

  private static final int GPS_TIME_IS_STANDARD = 1;
  private static final int CRS_IS_WKT = 16;

  public LasHeader {
    vlrs = List.copyOf(vlrs);
  }

  /** For a new uncompressed file, in the oldest common version that has the format. */
  public static LasHeader of(int pointFormat, Grid grid) {
    PointFormat format = new PointFormat(pointFormat);
    byte[] identity = new byte[IDENTITY_SIZE];
    putText(identity, 0, 4, SIGNATURE);
    put16(identity, ENCODING_AT, format.isExtended() ? CRS_IS_WKT : 0);
    identity[MAJOR_VERSION_AT] = 1;
    identity[MINOR_VERSION_AT] = (byte) Math.max(2, format.firstMinorVersion());
    putText(identity, SYSTEM_AT, 32, "OTHER");
    return new LasHeader(
        identity, format, format.length(), grid, false, List.of(), new byte[0], new byte[0]);
  }

  /** The same file as LAZ. */
  public LasHeader asLaz() {
    return new LasHeader(identity, format, recordLength, grid, true, vlrs, afterHeader, afterVlrs);
  }

  /** The same file, stating that its GPS times are adjusted standard times. */
  public LasHeader withStandardGpsTime() {
    byte[] marked = identity.clone();
    marked[ENCODING_AT] |= GPS_TIME_IS_STANDARD;
    return new LasHeader(
        marked, format, recordLength, grid, compressed, vlrs, afterHeader, afterVlrs);
  }

  /** With one more record. */
  public LasHeader with(Vlr vlr) {
    List<Vlr> more = new ArrayList<>(vlrs);
    more.add(vlr);
    return with(more, recordLength);
  }

  /** With these extra dimensions at the end of each record. */
  public LasHeader with(List<ExtraDimension> dimensions) {
    return new Widening(this, dimensions).header();
  }

  /** For a new file: with the system as WKT or as GeoKeys, whichever its point format calls for. */
  public LasHeader with(Crs crs) {
    if (!crs.isKnown()) {
      return this;
    }
    if (format.isExtended()) {
      return with(Vlr.of(Vlr.Id.WKT, "OGC WKT", terminated(crs.wkt())));
    }
    GeoKeys keys = crs.geoKeys();
    byte[] directory = new byte[2 * keys.directory().length];
    buffer(directory).asShortBuffer().put(keys.directory());
    byte[] doubles = new byte[8 * keys.doubles().length];
    buffer(doubles).asDoubleBuffer().put(keys.doubles());
    LasHeader header = with(Vlr.of(Vlr.Id.GEO_KEYS, "GeoKeyDirectoryTag", directory));
    if (doubles.length > 0) {
      header = header.with(Vlr.of(Vlr.Id.GEO_DOUBLES, "GeoDoubleParamsTag", doubles));
    }
    return keys.ascii().isEmpty()
        ? header
        : header.with(Vlr.of(Vlr.Id.GEO_ASCII, "GeoAsciiParamsTag", terminated(keys.ascii())));
  }

  LasHeader with(List<Vlr> records, int length) {
    return new LasHeader(
        identity, format, length, grid, compressed, records, afterHeader, afterVlrs);
  }

  /** The seconds that were taken off GPS times, or NaN if these are seconds of some week. */
  public double gpsTimeOffset() {
    if ((identity[ENCODING_AT] & GPS_TIME_IS_STANDARD) == 0) {
      return Double.NaN;
    }
    boolean stated = minorVersion() >= 5 && (identity[ENCODING_AT] & GPS_TIME_HAS_OFFSET) != 0;
    return stated ? 1e6 * LittleEndian.u16(afterHeader, TIME_OFFSET_AT) : 1e9;
  }

  /** The n of LAS 1.n. */
  public int minorVersion() {
    return identity[MINOR_VERSION_AT];
  }

  /** Every attribute of a record. An extra one whose name is taken gets a number after it. */
  public List<Attribute> attributes() {
    List<Attribute> all = format.attributes(grid);
    Set<String> taken = new HashSet<>();
    all.forEach(standard -> taken.add(standard.name()));
    for (Attribute extra : extraAttributes()) {
      String name = extra.name();
      for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
        name = extra.name() + "_" + copy;
      }
      all.add(new Attribute(name, extra.type(), extra.at(), 0, extra.scale(), extra.offset()));
    }
    return all;
  }

  private List<Attribute> extraAttributes() {
    List<Attribute> extras = new ArrayList<>();
    int at = format.length();
    for (Descriptor descriptor : Descriptor.completed(vlrs, extraBytes())) {
      extras.addAll(descriptor.attributes(at));
      at += descriptor.size();
    }
    for (int i = 0; at + i < recordLength; i++) {
      extras.add(Attribute.plain(Descriptor.UNDESCRIBED + "_" + i, DataType.UINT8, at + i));
    }
    return extras;
  }

  /** The attribute of this name, in any letter case. */
  public Optional<Attribute> attribute(String name) {
    return attributes().stream().filter(one -> one.name().equalsIgnoreCase(name)).findFirst();
  }

  /** What to ask of {@link PointFile#read} for whole records. */
  public BitSet everyByte() {
    BitSet all = new BitSet();
    all.set(0, recordLength);
    return all;
  }

  int extraBytes() {
    return recordLength - format.length();
  }

  /** Whether the header says that the WKT record counts, and not the GeoKeys. */
  boolean prefersWkt() {
    return (u16(identity, ENCODING_AT) & CRS_IS_WKT) != 0;
  }

  /** The content of the first record of a kind. */
  Optional<byte[]> content(Vlr.Id id) {
    return vlrs.stream().filter(vlr -> vlr.id().equals(id)).findFirst().map(Vlr::content);
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] terminated(String text) {
    return (text + "\0").getBytes(StandardCharsets.UTF_8);
  }
}
