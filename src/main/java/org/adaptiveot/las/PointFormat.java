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
    boolean wide = isExtended();
    all.add(packed("return_number", RETURNS_AT, wide ? 0x0F : 0x07));
    all.add(packed("number_of_returns", RETURNS_AT, wide ? 0xF0 : 0x38));
    all.add(wide ? plain("classification", UINT8, 16) : packed("classification", 15, 0x1F));
    all.add(packed("synthetic", 15, wide ? 0x01 : 0x20));
    all.add(packed("key_point", 15, wide ? 0x02 : 0x40));
    all.add(packed("withheld", 15, wide ? 0x04 : 0x80));
    if (wide) {
      all.add(packed("overlap", 15, 0x08));
      all.add(packed("scanner_channel", 15, 0x30));
    }
    all.add(packed("scan_direction_flag", wide ? 15 : RETURNS_AT, 0x40));
    all.add(packed("edge_of_flight_line", wide ? 15 : RETURNS_AT, 0x80));
    Attribute fine = new Attribute("scan_angle", INT16, 18, 0, DEGREES_PER_ANGLE_STEP, 0);
    all.add(wide ? fine : plain("scan_angle", INT8, 16));
    all.add(plain("user_data", UINT8, 17));
    all.add(plain("point_source_id", UINT16, wide ? 20 : 18));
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

  private static void append(List<Attribute> all, DataType type, String... names) {
    for (String name : names) {
      Attribute last = all.get(all.size() - 1);
      all.add(plain(name, type, last.at() + last.type().size()));
    }
  }
}
