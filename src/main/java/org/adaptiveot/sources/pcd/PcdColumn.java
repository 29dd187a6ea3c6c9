package org.adaptiveot.sources.pcd;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.pcd.PcdHeader.Field;
import org.adaptiveot.sources.points.PointRows;

/**
 * One number of each point: an element of a field, or one byte of a packed colour.
 *
 * @param field its place among the header's fields
 * @param shift the lowest bit of a colour's byte, or {@link #WHOLE}
 */
record PcdColumn(String name, int field, int element, DataType type, int shift)
    implements Serializable {
  private static final int WHOLE = -1;
  private static final List<String> CHANNELS = List.of("red", "green", "blue", "alpha");
  private static final int[] SHIFTS = {16, 8, 0, 24};

  /** The columns of these fields, x, y and z first. */
  static List<PcdColumn> of(List<Field> fields) throws Damage {
    List<PcdColumn> columns = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      if (field.name().matches("(?i)rgba?") && field.count() == 1 && field.bytes() == 4) {
        for (int channel = 0; channel < field.name().length(); channel++) {
          columns.add(new PcdColumn(CHANNELS.get(channel), i, 0, field.type(), SHIFTS[channel]));
        }
      } else if (!field.isPadding()) {
        for (int element = 0; element < field.count(); element++) {
          String name = field.name() + (field.count() == 1 ? "" : "_" + element);
          columns.add(new PcdColumn(name, i, element, field.type(), WHOLE));
        }
      }
    }
    return PointRows.axesFirst(
        columns, PcdColumn::name, axis -> PcdHeader.fault("no field " + axis));
  }

  /** The value in a binary field that starts at a byte. */
  double get(byte[] bytes, int at) {
    long bits = type.bits(bytes, at + element * type.size());
    return shift == WHOLE ? type.valueOf(bits) : (double) ((bits >> shift) & 0xFF);
  }

  /** The value among a line's, of which the field's first is at an index. */
  double get(double[] printed, int at) {
    double value = printed[at + element];
    if (shift == WHOLE) {
      return value;
    }
    int bits = type.isInteger() ? (int) (long) value : Float.floatToRawIntBits((float) value);
    return (bits >> shift) & 0xFF;
  }
}
