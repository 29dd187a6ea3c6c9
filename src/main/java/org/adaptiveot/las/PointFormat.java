package org.adaptiveot.las;

import static org.adaptiveot.las.Attribute.packed;
import static org.adaptiveot.las.Attribute.plain;
import static org.adaptiveot.las.DataType.FLOAT32;
import static org.adaptiveot.las.DataType.FLOAT64;
import static org.adaptiveot.las.DataType.INT16;
import static org.adaptiveot.las.DataType.INT32;
import static org.adaptiveot.las.DataType.INT8;
import static org.adaptiveot.las.DataType.UINT16;
import static org.adaptiveot.las.DataType.UINT32;
import static org.adaptiveot.las.DataType.UINT64;
import static org.adaptiveot.las.DataType.UINT8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** One of the point data record formats 0 to 10. */
public record PointFormat(int id) implements Serializable {
  public static final int LAST = 10;

  private static final int[] LENGTHS = {20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67};
  private static final int[] FIRST_MINOR_VERSIONS = {0, 0, 2, 2, 3, 3, 4, 4, 4, 4, 4};
  public static final int RETURNS_AT = 14;
  private static final double DEGREES_PER_ANGLE_STEP = 0.006;

  public PointFormat {
    if (id < 0 || id > LAST) {
      throw new IllegalArgumentException("There is no point format " + id);
    }
  }

  /** The bytes of a record without extra bytes. */
  public int length() {
    return LENGTHS[id];
  }

  /** Whether it is one of LAS 1.4's formats, with 15 returns and 256 classes. */
  public boolean isExtended() {
    return id >= 6;
  }

  /** The n of the first LAS 1.n that has this format. */
  int firstMinorVersion() {
    return FIRST_MINOR_VERSIONS[id];
  }

  /** The return number in the low four bits and the count of returns in the high four. */
  public byte returns(byte[] records, int record) {
    byte stored = records[record + RETURNS_AT];
    return isExtended() ? stored : (byte) ((stored & 7) | (stored & 0x38) << 1);
  }

  /** The standard attributes, x, y and z first. The scan angle is in degrees. */
  List<Attribute> attributes(Grid grid) {
    List<Attribute> all = new ArrayList<>();
    for (int axis = 0; axis < 3; axis++) {
      String name = "xyz".substring(axis, axis + 1);
      all.add(new Attribute(name, INT32, 4 * axis, 0, grid.scale()[axis], grid.offset()[axis]));
    }
    all.add(plain("intensity", UINT16, 12));
    all.addAll(isExtended() ? extendedCore() : legacyCore());
    if (id != 0 && id != 2) {
      append(all, FLOAT64, "gps_time");
    }
    if (List.of(2, 3, 5, 7, 8, 10).contains(id)) {
      append(all, UINT16, "red", "green", "blue");
    }
    if (id == 8 || id == 10) {
      append(all, UINT16, "nir");
    }
    if (id == 4 || id == 5 || id >= 9) {
      append(all, UINT8, "wavepacket_index");
      append(all, UINT64, "wavepacket_offset");
      append(all, UINT32, "wavepacket_size");
      append(all, FLOAT32, "return_point_wave_location", "x_t", "y_t", "z_t");
    }
    return all;
  }

  private static List<Attribute> legacyCore() {
    return List.of(
        packed("return_number", RETURNS_AT, 0x07),
        packed("number_of_returns", RETURNS_AT, 0x38),
        packed("classification", 15, 0x1F),
        packed("synthetic", 15, 0x20),
        packed("key_point", 15, 0x40),
        packed("withheld", 15, 0x80),
        packed("scan_direction_flag", RETURNS_AT, 0x40),
        packed("edge_of_flight_line", RETURNS_AT, 0x80),
        plain("scan_angle", INT8, 16),
        plain("user_data", UINT8, 17),
        plain("point_source_id", UINT16, 18));
  }

  private static List<Attribute> extendedCore() {
    return List.of(
        packed("return_number", RETURNS_AT, 0x0F),
        packed("number_of_returns", RETURNS_AT, 0xF0),
        plain("classification", UINT8, 16),
        packed("synthetic", 15, 0x01),
        packed("key_point", 15, 0x02),
        packed("withheld", 15, 0x04),
        packed("overlap", 15, 0x08),
        packed("scanner_channel", 15, 0x30),
        packed("scan_direction_flag", 15, 0x40),
        packed("edge_of_flight_line", 15, 0x80),
        new Attribute("scan_angle", INT16, 18, 0, DEGREES_PER_ANGLE_STEP, 0),
        plain("user_data", UINT8, 17),
        plain("point_source_id", UINT16, 20));
  }

  private static void append(List<Attribute> all, DataType type, String... names) {
    for (String name : names) {
      Attribute last = all.get(all.size() - 1);
      all.add(plain(name, type, last.at() + last.type().size()));
    }
  }
}
