package org.adaptiveot.sources.grids;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.HeaderLines;
import org.adaptiveot.sources.points.NumberReader;
import org.adaptiveot.sources.points.NumberText;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.tables.TableOptions;

/**
 * Some rows of an Esri ASCII grid. Its cells go row by row from the north-west, and line ends among
 * them mean nothing.
 *
 * @param first the number of the first row, from 0
 */
public record AsciiGrid(int columns, long first, long count, NumberText text)
    implements GridPatch.Source {
  private static final double USUAL_NO_DATA = -9999;
  private static final Pattern ENTRY =
      Pattern.compile(
          "(ncols|nrows|[xy]ll(?:corner|cent(?:er|re))|cellsize|d[xy]|nodata(?:_?value)?)"
              + "[ ,;:=]+([^ ;]+?)[ ,;]*(?:#.*)?");

  /** Counts the values, so that a grid that disagrees with its header is refused. */
  public static PointRows open(InputFile file, TableOptions options) throws IOException {
    HeaderLines lines = new HeaderLines(file, options);
    Map<String, Double> header = header(lines);
    int columns = (int) count(header, "ncols");
    long rows = count(header, "nrows");
    double width = entry(header, header.containsKey("dx") ? "dx" : "cellsize");
    double height = entry(header, header.containsKey("dy") ? "dy" : "cellsize");
    if (!(width > 0 && height > 0)) {
      throw fault("a cell size that is not above 0");
    }
    double north = centre(header, "y", height) + (rows - 1) * height;
    CellPlacement placement =
        new CellPlacement(centre(header, "x", width), width, 0, north, 0, -height).checked();
    BandMetadata band =
        new BandMetadata(
            new Sidecars(file),
            Map.of("NoDataValue", "" + header.getOrDefault("nodata", USUAL_NO_DATA)));
    GridCells cells = band.cells(placement, options.noData(), 1, 0, Crs.UNKNOWN);

    NumberText text = lines.fromHere();
    List<GridPatch.Source> runs = new ArrayList<>();
    long total = columns * rows;
    try (NumberReader numbers = text.open()) {
      long together = Math.max(1, text.partSize() / columns);
      for (long cell = 0; cell < total; cell++) {
        if (cell % (together * columns) == 0) {
          long row = cell / columns;
          runs.add(new AsciiGrid(columns, row, Math.min(together, rows - row), numbers.rest()));
        }
        if (!numbers.next()) {
          throw Damage.endsAfter(cell, total, "cells");
        }
      }
      if (numbers.next()) {
        throw fault("more values than its %s columns of %s rows".formatted(columns, rows));
      }
    }
    return cells.rows(runs);
  }

  @Override
  public void read(GridPatch.Builder patches) throws IOException {
    try (NumberReader numbers = text.open()) {

      for (long row = first; row < first + count; row++) {
        double[] values = new double[columns];
        for (int column = 0; column < columns; column++) {
          values[column] = numbers.next() ? numbers.value() : Double.NaN;
        }
        patches.add(0, row, values);
      }
    }
  }

  /** Leaves the lines at the first that holds cells. Titles and comments are passed over. */
  private static Map<String, Double> header(HeaderLines lines) throws Damage {
    Map<String, Double> header = new HashMap<>();
    while (lines.next()) {
      String line = String.join(" ", lines.words()).replace("\"", "").toLowerCase(Locale.ROOT);
      Matcher entry = ENTRY.matcher(line);
      if (entry.matches()) {
        String key = entry.group(1).replace("centre", "center").replaceFirst("_?value", "");
        double value = NumberReader.parse(entry.group(2));
        boolean sound = !Double.isNaN(value) || NumberReader.isNotFinite(entry.group(2));
        if (!sound || header.put(key, value) != null) {
          throw fault(
              "a header whose line %s is wrong: '%s'".formatted(lines.line(), lines.shown()));
        }
      } else if (!header.isEmpty() && !line.startsWith("#")) {
        if (line.matches("[a-z_]{2}.*") && !line.matches("(nan|inf).*")) {
          throw fault(
              "a header whose line %s is unknown: '%s'".formatted(lines.line(), lines.shown()));
        }
        return header;
      }
    }
    throw new Damage("ends before its first cell");
  }

  /** The x or y of the centre of the south-western cell. */
  private static double centre(Map<String, Double> header, String axis, double size) throws Damage {
    return header.containsKey(axis + "llcenter")
        ? entry(header, axis + "llcenter")
        : entry(header, axis + "llcorner") + size / 2;
  }

  private static long count(Map<String, Double> header, String key) throws Damage {
    double count = entry(header, key);
    if (!(count >= 1 && count <= Integer.MAX_VALUE && count % 1 == 0)) {
      throw fault(count + " for " + key);
    }
    return (long) count;
  }

  private static double entry(Map<String, Double> header, String key) throws Damage {
    Double value = header.get(key);
    if (value == null) {
      throw fault("no " + key + " line");
    }
    return value;
  }

  private static Damage fault(String what) {
    return new Damage("has " + what, "Mend its header, or export the grid again.");
  }
}
