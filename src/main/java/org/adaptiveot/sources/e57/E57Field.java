package org.adaptiveot.sources.e57;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.sources.points.XmlNode;
import org.adaptiveot.sources.tables.ColumnNames;

/**
 * One value of each record of a scan, which has a stream of bits to itself. An integer is stored
 * less its minimum, in as few bits as its range needs.
 */
record E57Field(String name, Kind kind, int bits, long minimum, double scale, double offset)
    implements Serializable {
  private static final int MOST_FIELDS = 256;

  /** So many bytes must follow a stream's last, since values are fetched as words. */
  static final int SLACK = 9;

  /** Text is not decoded. */
  enum Kind {
    INTEGER,
    FLOAT,
    TEXT
  }

  /** The fields of a record's prototype, in the order of their streams. */
  static List<E57Field> of(XmlNode prototype) throws Damage {
    List<E57Field> fields = new ArrayList<>();
    for (XmlNode node : prototype.children()) {
      switch (node.attribute("type")) {
        case "Structure", "Vector" -> fields.addAll(of(node));
        case "Integer", "ScaledInteger" -> fields.add(integer(node));
        case "Float" -> {
          int bits = node.attribute("precision").equals("single") ? Float.SIZE : Double.SIZE;
          fields.add(new E57Field(node.name(), Kind.FLOAT, bits, 0, 1, 0));
        }
        case "String" -> fields.add(new E57Field(node.name(), Kind.TEXT, 0, 0, 1, 0));
        default ->
            throw E57File.fault("a field of unknown type, " + ColumnNames.shown(node.name()));
      }
      if (fields.size() > MOST_FIELDS) {
        throw Damage.pastLimit("too many fields for each point", MOST_FIELDS);
      }
    }
    return fields;
  }

  private static E57Field integer(XmlNode node) throws Damage {
    long minimum = E57File.integer(node.attribute("minimum"), Long.MIN_VALUE);
    long maximum = E57File.integer(node.attribute("maximum"), Long.MAX_VALUE);
    if (maximum < minimum) {
      throw E57File.fault("no range for its field " + ColumnNames.shown(node.name()));
    }
    return new E57Field(
        node.name(),
        Kind.INTEGER,
        Long.SIZE - Long.numberOfLeadingZeros(maximum - minimum),
        minimum,
        E57File.number(node.attribute("scale"), 1),
        E57File.number(node.attribute("offset"), 0));
  }

  /** The byte of the stream in which a record's value starts. */
  long firstByte(long record) {
    return record * bits / Byte.SIZE;
  }

  /** The bytes of the stream that so many records take. */
  long bytes(long records) {
    return (records * bits + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** The value that starts at a bit, counted from the least significant of the first byte. */
  double value(byte[] stream, long bit) {
    int at = (int) (bit >>> 3);
    int shift = (int) (bit & 7);
    long word = LittleEndian.i64(stream, at) >>> shift;
    if (shift + bits > Long.SIZE) {
      word |= (long) stream[at + Long.BYTES] << (Long.SIZE - shift);
    }
    if (kind == Kind.FLOAT) {
      return bits == Float.SIZE ? Float.intBitsToFloat((int) word) : Double.longBitsToDouble(word);
    }
    long stored = bits == Long.SIZE ? word : word & ((1L << bits) - 1);
    return (double) (minimum + stored) * scale + offset;
  }
}
