package org.adaptiveot.sources.grids;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.sources.points.NumberReader;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.points.XmlNode;
import org.adaptiveot.sources.tables.ColumnNames;
import org.jspecify.annotations.Nullable;

/** What a grid's values mean. As in GDAL, an .aux.xml file comes before the grid's own word. */
final class BandMetadata {
  /** "ft" stands for either foot. */
  private static final double SAME_UNIT = 1e-5;

  private final Sidecars sidecars;
  private final Map<String, String> stated = new HashMap<>();

  /** Takes what the grid states, under the names that an .aux.xml file has for it. */
  BandMetadata(Sidecars sidecars, Map<String, String> own) throws IOException {
    this.sidecars = sidecars;
    own.forEach(this::state);
    Optional<byte[]> auxiliary = sidecars.afterEnding(".aux.xml");
    if (auxiliary.isPresent()) {
      for (XmlNode node : XmlNode.parse(auxiliary.get(), "an .aux.xml file").children()) {
        boolean band = node.name().equals("PAMRasterBand") && node.attribute("band").equals("1");
        (band ? node.children() : List.of(node)).forEach(one -> state(one.name(), one.text()));
      }
    }
  }

  private void state(String name, String value) {
    if (!value.isEmpty()) {
      stated.put(name, value);
    }
  }

  /** The placement in the .aux.xml file. */
  Optional<CellPlacement> placement() throws Damage {
    String text = stated.get("GeoTransform");
    if (text == null) {
      return Optional.empty();
    }
    double[] t = six(text.replace(',', ' '), "an .aux.xml file");
    return Optional.of(new CellPlacement(t[0], t[1], t[2], t[3], t[4], t[5]).fromCorner());
  }

  /** Takes the user's no-data value, and the grid's own scale, offset and system. */
  GridCells cells(
      CellPlacement placement, @Nullable Double given, double ownScale, double ownOffset, Crs own)
      throws IOException {
    double scale = number("Scale", ownScale);
    double offset = number("Offset", ownOffset);
    if (scale == 0 || !Double.isFinite(scale + offset)) {
      throw new Damage(
          "has a scale of %s and an offset of %s, which give no heights".formatted(scale, offset),
          "Export the grid again.");
    }

    return new GridCells(
        placement.checked(),
        number("NoDataValue", Double.NaN),
        given,
        scale,
        offset,
        withUnit(system(own)));
  }

  private Crs withUnit(Crs crs) {
    String name = stated.getOrDefault("UnitType", "");
    Optional<LengthUnit> named = LengthUnit.named(name);
    if (named.isEmpty() && !name.matches("(?i)|unknown|unspecified|none")) {
      return crs.warning(
          "Its heights' unit, '%s', is not one that we know. Assumed: %s. Pass --units if that is wrong."
              .formatted(ColumnNames.shown(name), crs.verticalUnit().plural()));
    }
    return named
        .filter(unit -> Math.abs(unit.metres() / crs.verticalUnit().metres() - 1) > SAME_UNIT)
        .map(crs::withVerticalUnit)
        .orElse(crs);
  }

  private Crs system(Crs own) throws IOException {
    String override = stated.get("SRS");
    if (override != null) {
      return Crs.parseOr(
          override, why -> own.warning("The system in its .aux.xml file is ignored. " + why));
    }
    return own.isKnown() ? own : sidecars.crs().orElse(own);
  }

  static double[] six(String text, String where) throws Damage {
    double[] numbers =
        Pattern.compile("(?U)[\\s\uFEFF\\x1A]+")
            .splitAsStream(text)
            .filter(word -> !word.isEmpty())
            .limit(6)
            .mapToDouble(NumberReader::parse)
            .filter(Double::isFinite)
            .toArray();
    if (numbers.length < 6) {
      throw new Damage("has " + where + " without the six numbers that place it", "Mend that.");
    }
    return numbers;
  }

  private double number(String name, double usual) throws Damage {
    String text = stated.get(name);
    double number = text == null ? usual : NumberReader.parse(text);
    // The largest double may be rounded up to infinity.
    if (text != null
        && Double.isNaN(number)
        && !NumberReader.isNotFinite(text)
        && !text.endsWith("308")) {
      throw new Damage(
          "has '%s' for its %s".formatted(ColumnNames.shown(text), name), "Export the grid again.");
    }
    return number;
  }
}
