package org.adaptiveot.las.laz;

import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.put64;
import static org.adaptiveot.las.bytes.LittleEndian.u16;
import static org.adaptiveot.las.bytes.LittleEndian.u32;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.bytes.Damage;

/** How a file's records are compressed: the content of its LASzip record. */
public record LazFormat(int compressor, long chunkPoints, List<Item> items) {
  /** The points of a chunk, as we and nearly all other writers choose. */
  public static final int USUAL_CHUNK = 50_000;

  private static final long VARIABLE_CHUNKS = 0xFFFF_FFFFL;
  private static final int POINTWISE = 1;
  private static final int CHUNKED = 2;
  private static final int LAYERED = 3;

  private static final String DECOMPRESS = "If the file is sound, export it as LAS.";

  private static final int CHUNK_POINTS_AT = 12;
  private static final int ITEM_COUNT_AT = 32;
  private static final int ITEMS_AT = 34;
  private static final int ITEM_SIZE = 6;

  /** The format that we write, with chunks of the usual size. */
  public static LazFormat of(int pointFormat, int recordLength) {
    List<Item> items = Item.of(pointFormat, recordLength);
    return new LazFormat(items.get(0).isLayered() ? LAYERED : CHUNKED, USUAL_CHUNK, items);
  }

  /** Reads a LASzip record, which must agree with the header's point format and record length. */
  public static LazFormat parse(byte[] record, int pointFormat, int recordLength) throws Damage {
    List<Item> expected = Item.of(pointFormat, recordLength);
    if (record.length < ITEMS_AT + ITEM_SIZE * expected.size()
        || u16(record, ITEM_COUNT_AT) != expected.size()) {
      throw mismatch();
    }
    List<Item> items = new ArrayList<>();
    for (Item usual : expected) {
      int at = ITEMS_AT + ITEM_SIZE * items.size();
      if (u16(record, at) != usual.kind().code || u16(record, at + 2) != usual.size()) {
        throw mismatch();
      }
      Item item = new Item(usual.kind(), usual.at(), usual.size(), u16(record, at + 4));
      if (!item.hasKnownVersion()) {
        throw new Damage(
            "is compressed with an unknown version " + item.version() + " of LAZ", DECOMPRESS);
      }
      items.add(item);
    }
    int compressor = u16(record, 0);
    boolean layered = items.get(0).isLayered();
    if (u16(record, 2) != 0 || compressor < POINTWISE || compressor > LAYERED) {
      throw new Damage("is compressed by an unknown method", DECOMPRESS);
    }
    if (compressor == POINTWISE && layered) {
      throw mismatch();
    }
    // Some COPC writers mark variable chunks with a size of 0.
    long chunkPoints = u32(record, CHUNK_POINTS_AT);
    return new LazFormat(compressor, chunkPoints == 0 ? VARIABLE_CHUNKS : chunkPoints, items);
  }

  private static Damage mismatch() {
    return new Damage("has a LASzip record that does not fit its point records");
  }

  /** This format, with the size of these chunks if all but a shorter last one share it. */
  public LazFormat fittedTo(List<Chunk> chunks) {
    long size = chunks.size() > 1 ? chunks.get(0).points() : USUAL_CHUNK;
    for (int i = 0; i < chunks.size(); i++) {
      long points = chunks.get(i).points();
      if (i + 1 < chunks.size() ? points != size : points > size) {
        return withVariableChunks();
      }
    }
    return new LazFormat(compressor, size, items);
  }

  /** This format, with each chunk's count of points in the table. */
  public LazFormat withVariableChunks() {
    return new LazFormat(compressor, VARIABLE_CHUNKS, items);
  }

  /** The content of the LASzip record. */
  public byte[] toBytes() {
    byte[] record = new byte[ITEMS_AT + ITEM_SIZE * items.size()];
    put16(record, 0, compressor);
    // The release of LASzip whose streams these are: 3.4 or 2.2.
    record[4] = (byte) (isLayered() ? 3 : 2);
    record[5] = (byte) (isLayered() ? 4 : 2);
    put32(record, CHUNK_POINTS_AT, (int) chunkPoints);
    // No count and no position of LASzip's special extended records.
    put64(record, 16, -1);
    put64(record, 24, -1);
    put16(record, ITEM_COUNT_AT, items.size());
    int at = ITEMS_AT;
    for (Item item : items) {
      put16(record, at, item.kind().code);
      put16(record, at + 2, item.size());
      put16(record, at + 4, item.version());
      at += ITEM_SIZE;
    }
    return record;
  }

  boolean isPointwise() {
    return compressor == POINTWISE;
  }

  boolean isLayered() {
    return items.get(0).isLayered();
  }

  boolean hasVariableChunks() {
    return chunkPoints == VARIABLE_CHUNKS;
  }

  List<LayerBytes> layers() {
    return items.stream().flatMap(item -> item.layers().stream()).toList();
  }

  int recordLength() {
    Item last = items.get(items.size() - 1);
    return last.at() + last.size();
  }
}
