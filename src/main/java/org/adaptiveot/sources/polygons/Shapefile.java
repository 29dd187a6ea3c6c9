package org.adaptiveot.sources.polygons;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Reads polygons by Esri's Shapefile Technical Description, and their fields from dBASE III. */
final class Shapefile {
  private static final int HEADER_BYTES = 100;
  private static final int FIELD_BYTES = 32;
  private static final int BOX_BYTES = 32;
  private static final int LANGUAGE_AT = 29;

  /** The values of that byte which stand for the Western code page. */
  private static final List<Integer> WESTERN = List.of(3, 87, 88, 89);

  private Shapefile() {}

  static PolygonLayer read(byte[] bytes, Map<String, byte[]> companions) {
    List<PolygonLayer.Shape> shapes = new ArrayList<>();
    byte[] table = companions.get(".dbf");
    try {
      Charset charset =
          table == null ? StandardCharsets.UTF_8 : charset(table, companions.get(".cpg"));
      ByteBuffer file = ByteBuffer.wrap(bytes);
      int at = HEADER_BYTES;
      for (int row = 0; at < 2L * file.getInt(24); row++) {
        ByteBuffer record =
            file.slice(at + 8, 2 * file.getInt(at + 4)).order(ByteOrder.LITTLE_ENDIAN);
        at += 8 + record.limit();
        Optional<Map<String, Object>> fields =
            table == null ? Optional.of(Map.of()) : fields(table, row, charset);
        fields.ifPresent(
            own -> shapes.add(PolygonLayer.shape(shapes.size() + 1, own, () -> outline(record))));
      }
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new InputException("it or its .dbf file is cut short or damaged. Copy them again.", e);
    }
    return new PolygonLayer(
        shapes, Text.decode(companions.getOrDefault(".prj", new byte[0])).strip());
  }

  private static Geometry outline(ByteBuffer record) {
    int type = record.getInt();
    if (type == 0) {
      return PolygonLayer.SHAPES.createPolygon();
    }
    if (type % 10 != 5) {
      throw PolygonLayer.noArea(type % 10 == 3 ? "line" : "point or a mesh");
    }
    int parts = record.position(Integer.BYTES + BOX_BYTES).getInt();
    int points = record.getInt();
    IntBuffer starts = record.asIntBuffer();
    DoubleBuffer xy =
        record
            .slice(record.position() + Integer.BYTES * parts, 16 * points)
            .order(record.order())
            .asDoubleBuffer();
    List<Geometry> rings = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      List<Coordinate> corners = new ArrayList<>();
      for (int k = starts.get(part); k < (part + 1 < parts ? starts.get(part + 1) : points); k++) {
        corners.add(new Coordinate(xy.get(), xy.get()));
      }
      rings.add(GeometryFixer.fix(PolygonLayer.SHAPES.createPolygon(PolygonLayer.ring(corners))));
    }
    return withinAnOddNumber(rings);
  }

  /** Holes should run the other way round than shells, but not every writer sees to that. */
  private static Geometry withinAnOddNumber(List<Geometry> rings) {
    int half = rings.size() / 2;
    if (half == 0) {
      return rings.isEmpty() ? PolygonLayer.SHAPES.createPolygon() : rings.get(0);
    }
    return OverlayNGRobust.overlay(
        withinAnOddNumber(rings.subList(0, half)),
        withinAnOddNumber(rings.subList(half, rings.size())),
        OverlayNG.SYMDIFFERENCE);
  }

  /** None for a row that is marked as deleted. */
  private static Optional<Map<String, Object>> fields(byte[] table, int row, Charset charset) {
    ByteBuffer header = ByteBuffer.wrap(table).order(ByteOrder.LITTLE_ENDIAN);
    int at = header.getChar(8) + row * header.getChar(10);
    if (table[at++] == '*') {
      return Optional.empty();
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int field = FIELD_BYTES; table[field] != '\r'; field += FIELD_BYTES) {
      int length = table[field + 16] & 0xFF;
      String name = StringUtils.substringBefore(new String(table, field, 11, charset), 0);
      String value = new String(table, at, length, charset).trim();
      at += length;
      if (table[field + 11] == 'C') {
        fields.put(name, value);
      } else if (value.matches("-?\\d{1,18}")) {
        fields.put(name, Long.valueOf(value));
      }
    }
    return Optional.of(fields);
  }

  private static Charset charset(byte[] table, byte @Nullable [] page) {
    String name =
        page != null
            ? Text.decode(page).strip()
            : WESTERN.contains((int) table[LANGUAGE_AT]) ? "1252" : "UTF-8";
    String known =
        name.replaceFirst("^65001$", "UTF-8")
            .replaceFirst("^8859-?", "ISO-8859-")
            .replaceFirst("(?i)^(ANSI )?(?=\\d)", "cp");
    try {
      return Charset.forName(known);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "its .cpg file names no encoding that we know. Save the layer as UTF-8.", e);
    }
  }
}
