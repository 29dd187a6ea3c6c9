package org.adaptiveot.sources.grids;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.KnownFormat;

/** The tags of one image in an open TIFF 6.0 or BigTIFF file. */
record TiffDirectory(ByteSource source, boolean bigEndian, Map<Integer, Values> tags) {
  private static final int MOST_IMAGES = 1000;
  private static final int MOST_TAGS = 4096;
  private static final int LONGEST_TAG = 1 << 20;
  private static final int[] TYPE_SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  /** A tag's values, which stay in the file. */
  record Values(boolean bigEndian, int type, long count, long position) implements Serializable {
    /** A range of them. Positions in any file are exact as doubles. */
    double[] read(ByteSource source, long first, int length) throws IOException {
      int size = TYPE_SIZES[type];
      ByteBuffer bytes = buffer(source, bigEndian, position + first * size, (long) length * size);
      double[] values = new double[length];
      for (int i = 0; i < length; i++) {
        values[i] =
            type == 11
                ? bytes.getFloat()
                : type == 12 ? bytes.getDouble() : (double) unsigned(bytes, size);
      }
      return values;
    }
  }

  /** The directories of all images in the file: the first, its overviews and masks, other pages. */
  static List<TiffDirectory> all(ByteSource source) throws IOException {
    byte[] start = source.read(0, (int) Math.min(source.size(), 4));
    if (!KnownFormat.TIFF.starts(new String(start, StandardCharsets.ISO_8859_1))) {
      throw new Damage("does not start with the header of a TIFF file");
    }
    boolean bigEndian = start[0] == 'M';
    int word = start[2] + start[3] == '+' ? Long.BYTES : Integer.BYTES;
    int countSize = word == Long.BYTES ? Long.BYTES : Short.BYTES;
    int entrySize = 4 + 2 * word;
    List<TiffDirectory> directories = new ArrayList<>();
    long at = unsigned(buffer(source, bigEndian, word, word), word);
    do {
      if (directories.size() == MOST_IMAGES) {
        throw Damage.pastLimit("too many images", MOST_IMAGES);
      }
      long count = unsigned(buffer(source, bigEndian, at, countSize), countSize);
      if (count < 0 || count > MOST_TAGS) {
        throw new Damage("has a damaged directory at byte " + Damage.number(at));
      }
      ByteBuffer entries = buffer(source, bigEndian, at + countSize, count * entrySize + word);
      Map<Integer, Values> tags = new HashMap<>();
      for (int i = 0; i < count; i++) {
        int tag = (int) unsigned(entries, Short.BYTES);
        int type = (int) unsigned(entries, Short.BYTES);
        long values = unsigned(entries, word);
        long inline = at + countSize + entries.position();
        long elsewhere = unsigned(entries, word);
        if (type < TYPE_SIZES.length && TYPE_SIZES[type] > 0 && values > 0) {
          long position = values <= word / TYPE_SIZES[type] ? inline : elsewhere;
          tags.put(tag, new Values(bigEndian, type, values, position));
        }
      }
      directories.add(new TiffDirectory(source, bigEndian, tags));
      at = unsigned(entries, word);
    } while (at != 0);
    return directories;
  }

  boolean has(int tag) {
    return tags.containsKey(tag);
  }

  Values required(int tag) throws Damage {
    Values values = tags.get(tag);
    if (values == null) {
      throw new Damage("lacks the TIFF tag " + tag);
    }
    return values;
  }

  /** Empty if the tag is absent. */
  double[] numbers(int tag) throws IOException {
    Values values = tags.get(tag);
    if (values != null && values.count > LONGEST_TAG) {
      throw Damage.pastLimit("too many values in the TIFF tag " + tag, LONGEST_TAG);
    }
    return values == null ? new double[0] : values.read(source, 0, (int) values.count);
  }

  /** A tag's first value, or the largest int if it is more. */
  int integer(int tag, int usual) throws IOException {
    return has(tag) ? (int) required(tag).read(source, 0, 1)[0] : usual;
  }

  /** The bytes of a text up to its first zero, one to a character. */
  String text(int tag) throws IOException {
    int[] codes =
        Arrays.stream(numbers(tag))
            .mapToInt(code -> (int) code & 0xFF)
            .takeWhile(code -> code != 0)
            .toArray();
    return new String(codes, 0, codes.length);
  }

  private static ByteBuffer buffer(ByteSource source, boolean bigEndian, long position, long length)
      throws IOException {
    if (position < 0 || position > source.size() - length) {
      throw new Damage(
          "ends after %s bytes, but has tags at byte %s"
              .formatted(Damage.number(source.size()), Damage.number(position)));
    }
    return ByteBuffer.wrap(source.read(position, (int) length))
        .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private static long unsigned(ByteBuffer bytes, int size) {
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 2 -> Short.toUnsignedLong(bytes.getShort());
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      default -> bytes.getLong();
    };
  }
}
