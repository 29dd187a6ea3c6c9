package org.adaptiveot.las;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsRecords;
import org.adaptiveot.las.laz.Chunk;

/** An open LAS or LAZ file. Its content tells which it is, never its name. */
public final class LasFile implements PointFile {
  private final ByteSource source;
  private final LasHeader header;
  private final PointCensus census;
  private final Trailer trailer;
  private final PointData data;
  private final byte[] copcInfo;
  private final List<String> warnings = new ArrayList<>();

  private LasFile(ByteSource source) throws IOException {
    this.source = source;
    HeaderBlock block = borneOut(HeaderBlock.read(source));
    census = block.census();
    // A file that was cut short lacks its extended records too, but the points say more.
    if (block.layout().evlrsAt() > source.size()) {
      checkedPoints(block, source.size(), warnings);
    }
    Trailer records = Trailer.read(source, block.layout(), warnings);
    data = checkedPoints(block, records.start(), warnings);
    copcInfo = block.header().content(CopcIndex.INFO).orElse(new byte[0]);
    header = carriedOver(block.header(), records);
    trailer = records.without(Vlr.Id.EXTRA_BYTES);
    if (Descriptor.described(header.vlrs(), header.extraBytes()).size()
        < Descriptor.listed(header.vlrs()).size()) {
      warnings.add("describes extra dimensions that do not fit its records, which are ignored");
    }
  }

  /**
   * Takes over the source and checks all that can be checked without decoding points.
   *
   * @throws Damage if the file is not sound LAS or LAZ, or is past a limit
   */
  public static LasFile open(ByteSource source) throws IOException {
    try {
      return new LasFile(source);
    } catch (IOException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Of two counts of points, the first that the bytes bear out. */
  private HeaderBlock borneOut(List<HeaderBlock> readings) throws IOException {
    if (readings.size() == 1) {
      return readings.get(0);
    }
    HeaderBlock found = readings.get(isBorneOut(readings.get(0)) ? 0 : 1);
    warnings.add(
        "counts its points as %s and as %s in its header, and is read with %s"
            .formatted(
                Damage.number(readings.get(0).census().points()),
                Damage.number(readings.get(1).census().points()),
                Damage.number(found.census().points())));
    return found;
  }

  /** In LAZ of the older point formats, only decoding the last point shows that it is the last. */
  private boolean isBorneOut(HeaderBlock block) throws IOException {
    try {
      long end = Trailer.read(source, block.layout(), new ArrayList<>()).start();
      PointData points = checkedPoints(block, end, new ArrayList<>());
      points.read(block.census().points() - 1, 1, new BitSet(), (records, count) -> {});
      return true;
    } catch (Damage e) {
      return false;
    }
  }

  private PointData checkedPoints(HeaderBlock block, long end, List<String> oddities)
      throws IOException {
    return block.header().compressed()
        ? CompressedPoints.checked(source, block, end)
        : PlainPoints.checked(source, block, end, oddities);
  }

  /** Without what holds only for this file's bytes, and with descriptors where all readers look. */
  private static LasHeader carriedOver(LasHeader header, Trailer trailer) throws IOException {
    List<Vlr> vlrs = new ArrayList<>(header.vlrs());
    vlrs.removeIf(vlr -> vlr.id().equals(Vlr.Id.LASZIP) || vlr.id().isCopcIndex());
    Optional<byte[]> descriptors = trailer.content(Vlr.Id.EXTRA_BYTES);
    if (descriptors.isPresent() && header.content(Vlr.Id.EXTRA_BYTES).isEmpty()) {
      if (descriptors.get().length > Vlr.LARGEST_CONTENT) {
        throw new Damage("has more extra dimensions than a header record can describe");
      }
      vlrs.add(Vlr.of(Vlr.Id.EXTRA_BYTES, "", descriptors.get()));
    }
    return header.with(vlrs, header.recordLength());
  }

  @Override
  public LasHeader header() {
    return header;
  }

  @Override
  public PointCensus census() {
    return census;
  }

  @Override
  public long[] entryPoints() {
    List<Chunk> chunks = header.compressed() ? data.chunks() : List.of();
    long[] firsts = new long[chunks.size()];
    for (int i = 1; i < firsts.length; i++) {
      firsts[i] = firsts[i - 1] + chunks.get(i - 1).points();
    }
    return firsts;
  }

  @Override
  public void read(long first, long count, BitSet wanted, Sink sink) throws IOException {
    Objects.checkFromIndexSize(first, count, census.points());
    data.read(first, count, wanted, sink);
  }

  public Crs crs() throws IOException {
    byte[] wkt = content(Vlr.Id.WKT);
    if (LittleEndian.text(wkt, 0, wkt.length).isBlank()) {
      wkt = content(Vlr.Id.LIBLAS_WKT);
    }
    return new CrsRecords(
            content(Vlr.Id.GEO_KEYS),
            content(Vlr.Id.GEO_DOUBLES),
            content(Vlr.Id.GEO_ASCII),
            LittleEndian.text(wkt, 0, wkt.length),
            header.prefersWkt())
        .read();
  }

  @Override
  public Trailer trailer() throws IOException {
    return indexed(new ArrayList<>());
  }

  /** COPC's index may be large, so it is read only when asked for. */
  private Trailer indexed(List<String> faults) throws IOException {
    if (copcInfo.length > 0 && data instanceof CompressedPoints points) {
      try {
        return trailer.with(CopcIndex.read(copcInfo, source, points.table(), points.length()));
      } catch (Damage e) {
        faults.add(e.getMessage() + ", so a copy of it is plain LAZ");
      }
    }
    return trailer;
  }

  /** Oddities, each as the rest of a sentence that starts with the file's name. */
  public List<String> warnings() throws IOException {
    List<String> all = new ArrayList<>(warnings);
    indexed(all);
    return all;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  PointData data() {
    return data;
  }

  /** An extended record comes later, so it is the one that an editor would have added. */
  private byte[] content(Vlr.Id id) throws IOException {
    return trailer.content(id).or(() -> header.content(id)).orElse(new byte[0]);
  }
}
