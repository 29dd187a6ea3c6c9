package org.adaptiveot.sources.pcd;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.points.HeaderLines;
import org.adaptiveot.sources.points.NumberReader;
import org.adaptiveot.sources.tables.ColumnNames;

/**
 * The header of a PCD file, of version 0.5 to 0.7.
 *
 * @param scanners the viewpoint, unless it is the identity that writers put by default
 */
record PcdHeader(List<Field> fields, long points, Encoding encoding, List<double[]> scanners) {
  private static final int MOST_VALUES = 1000;
  private static final double MOST_POINTS = 1e12;
  private static final double[] IDENTITY = {0, 0, 0, 1, 0, 0, 0};
  private static final Set<String> KEYS =
      Set.of(
          "VERSION FIELDS COLUMNS SIZE TYPE COUNT WIDTH HEIGHT VIEWPOINT POINTS DATA".split(" "));

  /** Named as the DATA line does. */
  enum Encoding {
    ASCII,
    BINARY,
    BINARY_COMPRESSED
  }

  /** So many numbers of each point. One that is named _ is padding. */
  record Field(String name, DataType type, int count) implements Serializable {
    int bytes() {
      return count * type.size();
    }

    boolean isPadding() {
      return name.equals("_");
    }
  }

  /** Leaves the lines at the header's last. */
  static PcdHeader read(HeaderLines lines) throws Damage {
    Map<String, List<String>> entries = new HashMap<>();
    while (!entries.containsKey("DATA")) {
      if (!lines.next()) {
        throw new Damage("has no DATA line in its first MiB, so it is no PCD file");
      }
      String key = lines.words().get(0).toUpperCase(Locale.ROOT);
      if (KEYS.contains(key)) {
        entries.put(
            key.replace("COLUMNS", "FIELDS"),
            lines.words().stream().skip(1).takeWhile(word -> !word.startsWith("#")).toList());
      } else if (!key.startsWith("#")) {
        throw fault(
            "a header whose line %s is not PCD: '%s'".formatted(lines.line(), lines.shown()));
      }
    }
    String data = String.join(" ", entries.getOrDefault("DATA", List.of()));
    Encoding encoding =
        Arrays.stream(Encoding.values())
            .filter(known -> known.name().equalsIgnoreCase(data))
            .findFirst()
            .orElseThrow(() -> fault("the unknown encoding '" + ColumnNames.shown(data) + "'"));
    return new PcdHeader(fields(entries), points(entries), encoding, scanners(entries));
  }

  private static List<Field> fields(Map<String, List<String>> entries) throws Damage {
    List<String> names = entries.getOrDefault("FIELDS", List.of());
    List<String> sizes = entries.getOrDefault("SIZE", Collections.nCopies(names.size(), "4"));
    List<String> types = entries.getOrDefault("TYPE", Collections.nCopies(names.size(), "F"));
    List<String> counts = entries.getOrDefault("COUNT", Collections.nCopies(names.size(), "1"));
    if (sizes.size() != names.size()
        || types.size() != names.size()
        || counts.size() != names.size()) {
      throw fault("FIELDS, SIZE, TYPE and COUNT lines of different lengths");
    }
    List<Field> fields = new ArrayList<>();
    long values = 0;
    for (int i = 0; i < names.size(); i++) {
      long count = whole("COUNT", counts.get(i));
      values += Math.max(1, count);
      if (values > MOST_VALUES) {
        throw Damage.pastLimit("too many values for each point", MOST_VALUES);
      }
      // Old writers put a count of 0 for single values.
      fields.add(
          new Field(names.get(i), type(types.get(i), sizes.get(i)), (int) Math.max(1, count)));
    }
    return fields;
  }

  private static DataType type(String letter, String size) throws Damage {
    return DataType.of(letter.toUpperCase(Locale.ROOT), Byte.SIZE * whole("SIZE", size))
        .orElseThrow(
            () ->
                fault("a field of the unknown TYPE and SIZE " + ColumnNames.shown(letter + size)));
  }

  private static long points(Map<String, List<String>> entries) throws Damage {
    double cells = (double) whole(entries, "WIDTH", "0") * whole(entries, "HEIGHT", "1");
    if (!entries.containsKey("POINTS") && (!entries.containsKey("WIDTH") || cells > MOST_POINTS)) {
      throw fault("no POINTS line");
    }
    // The data are checked against the count, so a WIDTH that disagrees does no harm.
    return entries.containsKey("POINTS") ? whole(entries, "POINTS", "") : (long) cells;
  }

  private static List<double[]> scanners(Map<String, List<String>> entries) throws Damage {
    double[] pose =
        entries.getOrDefault("VIEWPOINT", List.of()).stream()
            .mapToDouble(word -> NumberReader.parse(word) + 0.0)
            .toArray();
    if (pose.length == 0 || Arrays.equals(pose, IDENTITY) || Arrays.equals(pose, new double[7])) {
      return List.of();
    }
    if (pose.length != IDENTITY.length || !Arrays.stream(pose).allMatch(Double::isFinite)) {
      throw fault("a VIEWPOINT that is not seven numbers");
    }
    return List.of(Arrays.copyOf(pose, 3));
  }

  private static long whole(Map<String, List<String>> entries, String key, String usual)
      throws Damage {
    return whole(key, String.join("_", entries.getOrDefault(key, List.of(usual))));
  }

  private static long whole(String key, String word) throws Damage {
    if (!word.matches("[0-9]{1,12}")) {
      throw fault("'" + ColumnNames.shown(word) + "' for its " + key + ", which is no count");
    }
    return Long.parseLong(word);
  }

  static Damage fault(String what) {
    return new Damage("has " + what, "Mend its header, or export the file again.");
  }
}
