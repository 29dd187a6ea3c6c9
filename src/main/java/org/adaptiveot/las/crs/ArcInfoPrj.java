package org.adaptiveot.las.crs;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keyword lines that Arc/Info put in a .prj file. Of its grids, only UTM is placed. */
final class ArcInfoPrj {
  /** By datum, the code of its degrees, and the code to which a northern zone's number is added. */
  private static final Map<String, List<Integer>> CODES =
      Map.of(
          "WGS84",
          List.of(4326, 32600),
          "NAD83",
          List.of(4269, 26900),
          "NAD27",
          List.of(4267, 26700));

  private ArcInfoPrj() {}

  static Crs read(String text) {
    Map<String, String> words = new HashMap<>();
    text.toUpperCase(Locale.ROOT)
        .lines()
        .map(line -> line.strip().split("\\s+", -1))
        .filter(line -> line.length > 1)
        .forEach(line -> words.put(line[0], line[1]));
    String projection = words.getOrDefault("PROJECTION", "");
    String zone = words.getOrDefault("ZONE", "");
    List<Integer> codes = CODES.get(words.getOrDefault("DATUM", ""));
    Crs crs = Crs.UNKNOWN.with(Horizontal.unplaced(projection, 0, null));
    if (projection.equals("GEOGRAPHIC")) {
      crs = Epsg.parse("" + (codes == null ? 4326 : codes.get(0)));
    } else if (codes != null
        && projection.equals("UTM")
        && zone.matches("1?\\d|2[0-2]" + (codes.get(0) == 4326 ? "|[2-5]\\d|60" : ""))
        && words.getOrDefault("YSHIFT", "0").matches("[0.]+")) {
      crs = Epsg.parse("" + (codes.get(1) + Integer.parseInt(zone)));
    }
    Horizontal stated = crs.horizontal();
    Crs plan = crs.with(unit(words.get("UNITS")).map(stated::in).orElse(stated));
    return unit(words.get("ZUNITS")).map(plan::withVerticalUnit).orElse(plan);
  }

  /** Its feet are US survey feet, and a number counts the units in a metre. */
  private static Optional<LengthUnit> unit(@Nullable String word) {
    if (word != null && word.matches("\\d+(\\.\\d*)?")) {
      return Optional.of(LengthUnit.ofMetres(1 / Double.parseDouble(word)));
    }
    return Optional.ofNullable(word)
        .flatMap(name -> LengthUnit.named(name.equals("FEET") ? "us-ft" : name));
  }
}
