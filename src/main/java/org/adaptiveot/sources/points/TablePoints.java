package org.adaptiveot.sources.points;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.tables.ColumnNames;
import org.adaptiveot.sources.tables.Split;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableOptions;
import org.apache.commons.io.function.IOConsumer;

/** Finds the points in a table of text or Parquet. */
public record TablePoints(InputFile file, Table table, List<String> warnings) {
  private static final String DEPTH = "depth|tiefe";

  /** For each axis, its names from the surest to the least sure. */
  private static final List<List<String>> AXES =
      List.of(
          List.of(
              "x",
              "(point|coord|pos)_?x|x_?coord",
              "east(ing)?|e|rechtswert",
              "lon(g|gitude)?|lng"),
          List.of("y", "(point|coord|pos)_?y|y_?coord", "north(ing)?|n|hochwert", "lat(itude)?"),
          List.of(
              "z",
              "(point|coord|pos)_?z|z_?coord",
              "elev(ation)?",
              "height|h|h(\u00F6|oe)he|alt(itude)?",
              DEPTH));

  private static final Pattern WITH_UNIT =
      Pattern.compile("(.+?)(?:\\s*[(\\[](.*)[)\\]]|[_ ](m|ft|ftus|usft|deg))");
  private static final int LEAST_ROWS_FOR_NUMBERING = 3;

  public static PointRows open(InputFile file, TableOptions options) throws IOException {
    Optional<Crs> sidecar = new Sidecars(file).crs();
    return Table.of(List.of(file), options)
        .map(table -> new TablePoints(file, table, new ArrayList<>()).rows(sidecar, options))
        .orElse(new PointRows(PointRows.AXES, List.of(), sidecar.orElse(Crs.UNKNOWN), List.of()));
  }

  private PointRows rows(Optional<Crs> sidecar, TableOptions options) {
    List<String> axes = table.hasHeader() ? named() : positional();
    List<String> attributes =
        table.numericColumns().stream().filter(name -> !axes.contains(name)).toList();
    List<String> names = Stream.concat(axes.stream(), attributes.stream()).toList();
    List<String> lost =
        table.columns().stream()
            .filter(name -> !Table.isRowLabel(name) && !names.contains(name))
            .toList();
    if (!lost.isEmpty()) {
      warnings.add(
          "has columns without numbers, which a copy as LAS cannot keep: "
              + ColumnNames.listed(lost));
    }
    List<PointRows.Part> parts =
        table.splits().stream().map(split -> points(split, names, options)).toList();
    Crs crs = sidecar.orElse(crs(axes));
    Crs oriented = part(axes.get(2), 1).matches(DEPTH) ? crs.ofDepths() : crs;
    return new PointRows(names, parts, oriented, warnings);
  }

  /** A grid that was exported as points has rows for its empty cells too. */
  private static PointRows.Part points(Split split, List<String> columns, TableOptions options) {
    double noData = Objects.requireNonNullElse(options.noData(), Double.NaN);
    return taker -> {
      long[] empty = {0};
      IOConsumer<double[]> filled =
          row -> {
            if (options.surveys() && (row[2] == noData || Gridding.isUsualNoData(row[2]))) {
              empty[0]++;
            } else {
              taker.accept(row);
            }
          };
      return split.readExactly(columns, 3, filled) + empty[0];
    };
  }

  private List<String> named() {
    List<String> axes = AXES.stream().flatMap(names -> find(names).stream()).toList();
    if (axes.size() == 3) {
      return axes;
    }
    List<String> numeric = table.numericColumns();
    boolean inPlace =
        numeric.size() == 3
            && !table.has("id")
            && IntStream.range(0, 3)
                .allMatch(i -> find(AXES.get(i)).map(numeric.get(i)::equals).orElse(true));
    if (!inPlace) {
      throw new InputException(
          "%s has no columns named x, y and z, but %s. Rename its coordinates in the header."
              .formatted(file, ColumnNames.listed(table.columns())));
    }
    warnings.add("does not name x, y and z, so they are taken from " + ColumnNames.listed(numeric));
    return numeric;
  }

  private Optional<String> find(List<String> patterns) {
    return patterns.stream()
        .flatMap(pattern -> table.columns().stream().filter(name -> part(name, 1).matches(pattern)))
        .findFirst()
        .map(table::column);
  }

  private List<String> positional() {
    List<String> numeric = table.numericColumns();
    if (numeric.size() < 3) {
      throw new InputException(
          "%s has %s columns of numbers, and points need x, y and z. Is it a point file?"
              .formatted(file, numeric.size()));
    }
    int first = table.columns().indexOf(numeric.get(0));
    if (table.columns().size() - first > 3
        && numeric.size() > 3
        && isNumbered(numeric.subList(0, 2))) {
      throw new InputException(
          file
              + " has no header, and its first column seems to number the points. Add a first line"
              + " that names the columns, such as id,x,y,z or id,northing,easting,elevation.");
    }
    // Three neighbours, so that a column with too many faults is refused and not passed over.
    return List.copyOf(table.columns().subList(first, first + 3));
  }

  /** Whole numbers that rise in the first column, beside a second that is no row of a grid. */
  private boolean isNumbered(List<String> firstTwo) {
    double[][] head = table.splits().get(0).head(firstTwo);
    double[] ids = head[0];
    return ids.length >= LEAST_ROWS_FOR_NUMBERING
        && IntStream.range(1, ids.length).allMatch(i -> ids[i] % 1 == 0 && ids[i] > ids[i - 1])
        && Arrays.stream(head[1]).anyMatch(value -> value != head[1][0] && value % 1 != 0);
  }

  private Crs crs(List<String> axes) {
    Optional<LengthUnit> across = unit(axes.get(0));
    Optional<LengthUnit> up = unit(axes.get(2));
    Crs crs = Crs.UNKNOWN;
    if (part(axes.get(1), 1).startsWith("lat")) {
      crs = Crs.parse("EPSG:4326");
      warnings.add(
          "has longitudes and latitudes, which are on WGS 84 unless a .prj file or --crs says otherwise");
    } else if (across.orElse(LengthUnit.METRE).equals(LengthUnit.METRE)
        && up.orElse(LengthUnit.METRE).equals(LengthUnit.METRE)) {
      return crs;
    }
    List<LengthUnit> units =
        up.isPresent()
            ? List.of(across.orElse(LengthUnit.METRE), up.get())
            : across.stream().toList();
    return new CrsOverride(null, units).applyTo(crs);
  }

  private Optional<LengthUnit> unit(String column) {
    return LengthUnit.named(part(column, 2)).or(() -> LengthUnit.named(table.unit(column)));
  }

  /** Of a name such as "Easting (ft)", the quantity (1) or the unit (2). */
  private static String part(String name, int group) {
    String key = ColumnNames.key(name);
    Matcher matcher = WITH_UNIT.matcher(key);
    if (!matcher.matches()) {
      return group == 1 ? key : "";
    }
    return matcher.group(matcher.group(group) == null ? 3 : group);
  }
}
