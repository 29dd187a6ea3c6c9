package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.Damage.number;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.laz.Chunk;

/** Uncompressed records, one after another. */
record PlainPoints(ByteSource source, long start, long points, int length) implements PointData {
  private static final int BLANK_RECORDS = 100;

  /**
   * Refuses too few bytes, and more bytes where they look like points that the header omits or like
   * records of another length.
   *
   * @param end where the extended records start, or the file ends
   * @param warnings where other surplus bytes are noted
   */
  static PlainPoints checked(ByteSource source, HeaderBlock block, long end, List<String> warnings)
      throws IOException {
    long start = block.layout().pointsAt();
    long points = block.census().points();
    int length = block.header().recordLength();
    long room = (end - start) / length;
    if (room < points) {
      throw Damage.endsAfter(room, points, "points");
    }
    long surplus = end - start - points * length;
    if (room > points && !isBlank(source, end - surplus, length)) {
      if (points == 0 || surplus % length == 0) {
        throw new Damage(
            "holds %s points, but its header says %s".formatted(number(room), number(points)));
      }
      if (surplus % points == 0) {
        throw new Damage(
            "has a record length of %d bytes in its header, but its points take %s each"
                .formatted(length, number(length + surplus / points)));
      }
      warnings.add("has " + number(surplus) + " bytes after its points that belong to nothing");
    }
    // A download that reserves the file's full size leaves zeros where it was interrupted.
    if (points > BLANK_RECORDS
        && !Arrays.equals(block.census().min(), block.census().max())
        && isBlank(source, end - surplus - BLANK_RECORDS * (long) length, BLANK_RECORDS * length)) {
      throw new Damage("ends in zeros in place of points, as an unfinished copy does");
    }
    return new PlainPoints(source, start, points, length);
  }

  private static boolean isBlank(ByteSource source, long at, int length) throws IOException {
    return Arrays.equals(source.read(at, length), new byte[length]);
  }

  @Override
  public void read(long first, long count, BitSet wanted, PointFile.Sink sink) throws IOException {
    int batch = (int) Math.min(count, BATCH_BYTES / length);
    byte[] records = new byte[batch * length];
    for (long done = 0; done < count; done += batch) {
      int step = (int) Math.min(batch, count - done);
      source.read(start + (first + done) * length, records, step * length);
      sink.accept(records, step);
    }
  }

  @Override
  public List<Chunk> chunks() {
    return List.of(new Chunk(points, points * length));
  }
}
