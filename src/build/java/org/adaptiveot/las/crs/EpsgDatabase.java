package org.adaptiveot.las.crs;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The tables of IOGP's EPSG dataset, with values in metres, degrees and plain numbers. */
final class EpsgDatabase {
  private static final int SEXAGESIMAL = 9110;

  /** One row. What is null in the database is empty, or 0. */
  record Entry(Map<String, String> cells) {
    String text(String column) {
      return Objects.requireNonNull(cells.get(column), column);
    }

    int code(String column) {
      return (int) number(column);
    }

    double number(String column) {
      return text(column).isEmpty() ? 0 : Double.parseDouble(text(column));
    }

    boolean isDeprecated() {
      return Boolean.parseBoolean(text("DEPRECATED"));
    }
  }

  private final Connection connection;
  private final Map<String, List<Entry>> tables = new HashMap<>();
  private final Map<String, Map<Integer, List<Entry>>> indexes = new HashMap<>();

  EpsgDatabase(Connection connection) {
    this.connection = connection;
  }

  List<Entry> all(String table) {
    return tables.computeIfAbsent(table, this::read);
  }

  List<Entry> where(String table, String column, int code) {
    return indexes
        .computeIfAbsent(table + column, name -> index(table, column))
        .getOrDefault(code, List.of());
  }

  Entry one(String table, String column, int code) {
    return where(table, column, code).get(0);
  }

  /** The rows of a table such as Alias that speak of one object in another table. */
  List<Entry> about(String table, String objects, int code) {
    return where(table, "OBJECT_CODE", code).stream()
        .filter(entry -> entry.text("OBJECT_TABLE_NAME").equals(objects))
        .toList();
  }

  /** The numeric parameters of a projection or a transformation, by their codes. */
  Map<Integer, Double> parameters(int operation) {
    Map<Integer, Double> values = new TreeMap<>();
    for (Entry entry : where("Coordinate_Operation Parameter Value", "COORD_OP_CODE", operation)) {
      if (entry.code("UOM_CODE") != 0) {
        values.put(entry.code("PARAMETER_CODE"), measure(entry, "PARAMETER_VALUE"));
      }
    }
    return values;
  }

  /** A value whose unit its row names. */
  double measure(Entry entry, String column) {
    double value = entry.number(column);
    if (entry.code("UOM_CODE") != SEXAGESIMAL) {
      return value * size(entry.code("UOM_CODE"));
    }
    // Degrees, then two decimals of minutes, then seconds.
    BigDecimal packed = BigDecimal.valueOf(Math.abs(value));
    BigDecimal minutes = packed.remainder(BigDecimal.ONE).movePointRight(2);
    double seconds = minutes.remainder(BigDecimal.ONE).movePointRight(2).doubleValue();
    return Math.copySign(packed.intValue() + minutes.intValue() / 60.0 + seconds / 3600, value);
  }

  /** The ways of writing degrees have no factor, and count as 1. */
  double size(int unit) {
    Entry entry = one("Unit of Measure", "UOM_CODE", unit);
    if (entry.number("FACTOR_C") == 0) {
      return 1;
    }
    double size = entry.number("FACTOR_B") / entry.number("FACTOR_C");
    // The dataset's pi has fifteen digits.
    return entry.text("UNIT_OF_MEAS_TYPE").equals("angle")
        ? BigDecimal.valueOf(Math.toDegrees(size)).round(new MathContext(13)).doubleValue()
        : size;
  }

  private Map<Integer, List<Entry>> index(String table, String column) {
    Map<Integer, List<Entry>> index = new HashMap<>();
    for (Entry entry : all(table)) {
      index.computeIfAbsent(entry.code(column), code -> new ArrayList<>()).add(entry);
    }
    return index;
  }

  private List<Entry> read(String table) {
    try (Statement statement = connection.createStatement();
        ResultSet rows =
            statement.executeQuery("SELECT * FROM EPSG.\"" + table + "\" ORDER BY 1")) {
      List<String> columns = new ArrayList<>();
      for (int k = 1; k <= rows.getMetaData().getColumnCount(); k++) {
        columns.add(rows.getMetaData().getColumnName(k));
      }
      List<Entry> entries = new ArrayList<>();
      while (rows.next()) {
        Map<String, String> cells = new HashMap<>();
        for (int k = 0; k < columns.size(); k++) {
          cells.put(columns.get(k), Objects.toString(rows.getObject(k + 1), "").strip());
        }
        entries.add(new Entry(cells));
      }
      return entries;
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot read the EPSG table " + table, e);
    }
  }
}
