package org.adaptiveot.sources.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointFormat;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.sources.points.PointRows;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The header for a table's rows. Columns go to the standard field of their name, in the smallest
 * point format that has them all, and else to extra dimensions.
 *
 * @param offset NaN where each file takes a round one near its first point
 */
record RowLayout(
    List<String> names,
    int format,
    double[] scale,
    double[] offset,
    Crs crs,
    List<ExtraDimension> extras,
    boolean standardTime,
    boolean compressed)
    implements Serializable {
  /** Goes before a copy of a column that names folders, which Spark would keep from the files. */
  static final String COPY = "las:";

  private static final int FIRST_EXTENDED_FORMAT = 6;
  private static final double LENGTH_STEP = 1e-3;
  private static final double DEGREE_STEP = 1e-8;
  private static final double STEPS_PER_ROUND_OFFSET = 1e6;

  static RowLayout of(StructType given, CaseInsensitiveStringMap options) {
    StructType schema = new StructType();
    List<ExtraDimension> extras = new ArrayList<>();
    for (StructField field : given.fields()) {
      String name = field.name().replaceFirst("^" + COPY, "");
      schema = schema.add(name, field.dataType(), true, field.metadata());
      if (!(field.dataType() instanceof NumericType || field.dataType() instanceof BooleanType)) {
        throw new InputException(
            "LAS holds only numbers, and the column %s is %s. Drop it, or partition by it."
                .formatted(name, field.dataType().simpleString()));
      }
      if (!isStandard(name)) {
        extras.add(new ExtraDimension(name, type(field), ""));
      }
    }
    List<String> names = List.of(schema.fieldNames());
    if (!PointRows.AXES.stream()
        .allMatch(axis -> names.stream().anyMatch(axis::equalsIgnoreCase))) {
      throw new InputException("LAS needs the columns x, y and z. There are " + names + ".");
    }
    Crs stated = options.containsKey("crs") ? Crs.parse(options.get("crs")) : null;
    Crs crs = LasColumns.crs(schema, new CrsOverride(stated, List.of()));
    double[] scale = new double[3];
    double[] offset = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      Metadata known = LasColumns.metadata(schema, PointRows.AXES.get(axis));
      double usual = crs.isGeographic() && axis < 2 ? DEGREE_STEP : LENGTH_STEP;
      scale[axis] = options.getDouble("scale", number(known, LasColumns.SCALE, usual));
      offset[axis] =
          options.containsKey("scale") ? Double.NaN : number(known, LasColumns.OFFSET, Double.NaN);
    }
    String compression = options.getOrDefault("compression", "none");
    if (!(scale[0] > 0) || !compression.matches("(?i)none|laz")) {
      throw new InputException("The option scale must be above 0, and compression laz or none.");
    }
    boolean legacy = holds(LasColumns.metadata(schema, "x"), LasColumns.LEGACY);
    int smallest =
        IntStream.rangeClosed(legacy ? 0 : FIRST_EXTENDED_FORMAT, PointFormat.LAST)
            .filter(
                id -> names.stream().filter(RowLayout::isStandard).allMatch(name -> has(id, name)))
            .findFirst()
            .orElseThrow();
    int format = options.getInt("pointFormat", smallest);
    for (String name : names) {
      if (isStandard(name) && !has(format, name)) {
        throw new InputException("Point format " + format + " has no " + name + ". Drop it.");
      }
    }
    boolean standardTime = holds(LasColumns.metadata(schema, "gps_time"), LasColumns.STANDARD_TIME);
    return new RowLayout(
        names,
        format,
        scale,
        offset,
        crs,
        extras,
        standardTime,
        compression.equalsIgnoreCase("laz"));
  }

  static boolean isStandard(String name) {
    return has(PointFormat.LAST, name);
  }

  /** For a file that begins with this point. */
  LasHeader header(double[] first) {
    double[] origin = new double[3];
    Arrays.setAll(
        origin,
        axis -> {
          double round = STEPS_PER_ROUND_OFFSET * scale[axis];
          return Double.isNaN(offset[axis]) ? Math.rint(first[axis] / round) * round : offset[axis];
        });
    LasHeader header = LasHeader.of(format, new Grid(scale, origin)).with(crs).with(extras);
    header = standardTime ? header.withStandardGpsTime() : header;
    return compressed ? header.asLaz() : header;
  }

  /** The attribute of each column. */
  List<Attribute> targets(LasHeader header) {
    return names.stream().map(name -> header.attribute(name.strip()).orElseThrow()).toList();
  }

  private static boolean has(int format, String name) {
    return LasHeader.of(format, Grid.of(1, 0, 0, 0)).attribute(name).isPresent();
  }

  private static DataType type(StructField field) {
    if (field.metadata().contains(LasColumns.STORED_AS)) {
      return DataType.valueOf(field.metadata().getString(LasColumns.STORED_AS));
    }
    return switch (field.dataType().typeName()) {
      case "boolean" -> DataType.UINT8;
      case "byte" -> DataType.INT8;
      case "short" -> DataType.INT16;
      case "integer" -> DataType.INT32;
      case "long" -> DataType.INT64;
      case "float" -> DataType.FLOAT32;
      default ->
          field.dataType() instanceof DecimalType decimal && decimal.scale() == 0
              ? DataType.INT64
              : DataType.FLOAT64;
    };
  }

  private static double number(Metadata known, String key, double otherwise) {
    return known.contains(key) ? known.getDouble(key) : otherwise;
  }

  private static boolean holds(Metadata known, String key) {
    return known.contains(key) && known.getBoolean(key);
  }
}
