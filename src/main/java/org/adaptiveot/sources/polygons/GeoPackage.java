package org.adaptiveot.sources.polygons;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.sqlite.SQLiteConfig;

/** Reads the one layer of polygons in an OGC GeoPackage. */
final class GeoPackage {
  /** Views are left out, as one may never end. */
  private static final String LAYERS =
      """
      SELECT table_name, column_name, organization, organization_coordsys_id, definition
      FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)
      JOIN sqlite_master ON name = table_name COLLATE NOCASE AND type = 'table'
      WHERE geometry_type_name NOT LIKE '%POINT' AND geometry_type_name NOT LIKE '%STRING'""";

  /** By bits 1 to 3 of a geometry's flags: where its WKB starts, after the envelope. */
  private static final int[] WKB_AT = {8, 40, 56, 56, 72};

  private GeoPackage() {}

  /** SQLite needs local files. The log holds what a program that is still open has saved. */
  static PolygonLayer read(byte[] bytes, byte @Nullable [] log) {
    try {
      Path folder = Files.createTempDirectory("aot-polygons");
      try {
        Path file = Files.write(folder.resolve("copy"), bytes);
        if (log != null) {
          Files.write(folder.resolve("copy-wal"), log);
        }
        try (Connection database = new SQLiteConfig().createConnection("jdbc:sqlite:" + file);
            Statement query = database.createStatement()) {
          return layer(query);
        }
      } finally {
        FileUtils.deleteDirectory(folder.toFile());
      }
    } catch (SQLException e) {
      throw new InputException(
          "it cannot be read as a GeoPackage (" + e.getMessage() + "). Export it again.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static PolygonLayer layer(Statement query) throws SQLException {
    List<Map<String, Object>> layers = rows(query, LAYERS);
    if (layers.size() != 1) {
      throw new InputException(
          "it has %d layers of polygons, %s. Save one alone: ogr2ogr out.gpkg FILE LAYER"
              .formatted(
                  layers.size(), layers.stream().map(one -> one.get("table_name")).toList()));
    }
    List<String> layer = layers.get(0).values().stream().map(String::valueOf).toList();
    List<PolygonLayer.Shape> shapes = new ArrayList<>();
    for (Map<String, Object> row :
        rows(query, "SELECT * FROM \"" + layer.get(0).replace("\"", "\"\"") + "\"")) {
      shapes.add(PolygonLayer.shape(shapes.size() + 1, row, () -> outline(row.get(layer.get(1)))));
    }
    String wkt = layer.get(4).matches("(?is)undefined|LOCAL_CS.*") ? "" : layer.get(4);
    return new PolygonLayer(
        shapes, layer.get(2).equalsIgnoreCase("EPSG") ? "EPSG:" + layer.get(3) : wkt);
  }

  private static List<Map<String, Object>> rows(Statement query, String sql) throws SQLException {
    List<Map<String, Object>> rows = new ArrayList<>();
    try (ResultSet found = query.executeQuery(sql)) {
      ResultSetMetaData columns = found.getMetaData();
      while (found.next()) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int k = 1; k <= columns.getColumnCount(); k++) {
          row.put(columns.getColumnName(k), found.getObject(k));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static Geometry outline(@Nullable Object cell) {
    if (!(cell instanceof byte[] blob)) {
      return PolygonLayer.SHAPES.createPolygon();
    }
    Geometry shape;
    try {
      shape = new WKBReader().read(Arrays.copyOfRange(blob, WKB_AT[blob[3] >> 1 & 7], blob.length));
    } catch (ParseException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new InputException(
          "has curves, or is damaged. Convert it: ogr2ogr -nlt MULTIPOLYGON out.gpkg FILE", e);
    }
    if (shape.getDimension() < 2 && !shape.isEmpty()) {
      throw PolygonLayer.noArea(shape.getGeometryType());
    }
    return shape;
  }
}
