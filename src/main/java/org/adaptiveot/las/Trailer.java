package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.Damage.number;
import static org.adaptiveot.las.bytes.LittleEndian.i64;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.jspecify.annotations.Nullable;

/**
 * The extended records and the waveforms that follow the points of an open file. They may be huge,
 * so they stay in the file until they are copied.
 *
 * @param start where the points must have ended
 * @param index that of a COPC file, which a copy gets anew before the other records
 */
public record Trailer(
    List<Entry> entries, long waveformsAt, long start, @Nullable CopcIndex index) {
  public static final Trailer NONE = new Trailer(List.of(), 0, 0, null);

  static final int HEAD_SIZE = 60;

  private static final Vlr.Id WAVEFORMS = new Vlr.Id("LASF_Spec", 65535);
  private static final int MOST_RECORDS = 100_000;
  private static final int LARGEST_READ = 1 << 20;

  /**
   * A record with its head.
   *
   * @param counted false for waveforms that the header points to but does not count as a record
   */
  record Entry(ByteSource source, Vlr.Id id, long position, long size, boolean counted) {}

  /** Notes in {@code warnings} if the waveforms that the header points to are not there. */
  static Trailer read(ByteSource source, Layout layout, List<String> warnings) throws IOException {
    if (layout.evlrs() > MOST_RECORDS) {
      throw Damage.pastLimit(number(layout.evlrs()) + " extended records", MOST_RECORDS);
    }
    List<Entry> entries = new ArrayList<>();
    long at = layout.evlrsAt();
    while (entries.size() < layout.evlrs()) {
      Entry entry = entry(source, at, layout);
      entries.add(entry);
      at += entry.size();
    }
    long start = entries.isEmpty() ? source.size() : layout.evlrsAt();
    long waveformsAt = layout.waveformsAt();
    if (waveformsAt != 0 && entries.stream().noneMatch(one -> one.position() == waveformsAt)) {
      long end = waveformsAt < start ? start : source.size();
      if (startsWaveforms(source, layout, end)) {
        entries.add(new Entry(source, WAVEFORMS, waveformsAt, end - waveformsAt, false));
        start = Math.min(start, waveformsAt);
      } else {
        warnings.add("lacks the waveforms that its header points to");
      }
    }
    entries.removeIf(entry -> entry.id().isCopcIndex());
    return new Trailer(entries, waveformsAt, start, null);
  }

  /** Programs that drop a file's waveforms often leave the pointer to them in its header. */
  private static boolean startsWaveforms(ByteSource source, Layout layout, long end)
      throws IOException {
    long at = layout.waveformsAt();
    if (at < layout.pointsAt() || at > end - HEAD_SIZE) {
      return false;
    }
    byte[] head = source.read(at, HEAD_SIZE);
    Vlr.Id id = Vlr.Id.of(head);
    boolean found = id.number() == WAVEFORMS.number() && id.user().startsWith("LAS");
    if (found && i64(head, Vlr.LENGTH_AT) > end - at) {
      throw new Damage("ends inside its waveforms");
    }
    return found;
  }

  private static Entry entry(ByteSource source, long at, Layout layout) throws IOException {
    if (at < layout.pointsAt() || at > source.size() - HEAD_SIZE) {
      throw new Damage(
          "has %s bytes and lacks the extended record that should start at byte %s"
              .formatted(number(source.size()), number(at)));
    }
    byte[] head = source.read(at, HEAD_SIZE);
    long length = i64(head, Vlr.LENGTH_AT);
    if (length < 0 || length > source.size() - at - HEAD_SIZE) {
      throw new Damage("ends inside the extended record at byte " + number(at));
    }
    return new Entry(source, Vlr.Id.of(head), at, HEAD_SIZE + length, true);
  }

  /** The content of the first record of a kind, unless it is too large for what it should be. */
  Optional<byte[]> content(Vlr.Id id) throws IOException {
    for (Entry entry : entries) {
      if (entry.id().equals(id) && entry.size() <= LARGEST_READ) {
        return Optional.of(
            entry.source.read(entry.position() + HEAD_SIZE, (int) entry.size() - HEAD_SIZE));
      }
    }
    return Optional.empty();
  }

  Trailer without(Vlr.Id id) {
    List<Entry> others = entries.stream().filter(entry -> !entry.id().equals(id)).toList();
    return new Trailer(others, waveformsAt, start, index);
  }

  Trailer with(CopcIndex octree) {
    return new Trailer(entries, waveformsAt, start, octree);
  }

  /** Whether the file is COPC with a sound index. */
  public boolean hasIndex() {
    return index != null;
  }

  /** The count of points that each chunk of a copy must have; none if any will do. */
  int[] nodePoints() {
    return index == null ? new int[0] : index.nodePoints();
  }

  /**
   * The layout of a file that has its points, then so many bytes of an index, and then these
   * records.
   */
  Layout placed(long pointsAt, long pointsEnd, int indexBytes) {
    long at = pointsEnd + indexBytes;
    long waveforms = 0;
    for (Entry entry : entries) {
      waveforms = entry.position() == waveformsAt ? at : waveforms;
      at += entry.size();
    }
    long count = entries.stream().filter(Entry::counted).count() + (index == null ? 0 : 1);
    return new Layout(pointsAt, waveforms, count == 0 ? 0 : pointsEnd, count);
  }

  void copyTo(OutputStream out) throws IOException {
    for (Entry entry : entries) {
      entry.source.copy(entry.position(), entry.size(), out);
    }
  }
}
