package org.adaptiveot.sources.spark;

import static org.adaptiveot.sources.points.PointRows.AXES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.las.crs.LengthUnit;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Attributes as columns. What the headers say travels in the columns' metadata, which Spark keeps
 * until a column is computed anew.
 */
public final class LasColumns {
  static final int UINT64_DIGITS = 20;

  // The keys of the metadata.
  static final String CRS = "crs";
  static final String SCALE = "scale";
  static final String OFFSET = "offset";
  static final String STORED_AS = "las_type";
  static final String LEGACY = "las_legacy_format";
  static final String STANDARD_TIME = "las_standard_gps_time";

  /** The seconds that adjusted standard GPS time leaves out. LAS 1.5 may state others. */
  private static final double ADJUSTED_TIME = 1e9;

  private LasColumns() {}

  /**
   * The system of a table's x, y and z.
   *
   * @throws InputException if one was computed anew, so that its unit is in doubt
   */
  public static Crs crs(StructType schema, CrsOverride given) {
    List<String> stated =
        AXES.stream()
            .map(axis -> metadata(schema, axis))
            .map(known -> known.contains(CRS) ? known.getString(CRS) : "")
            .toList();
    Crs crs =
        stated.stream()
            .filter(wkt -> !wkt.isEmpty())
            .findFirst()
            .map(Crs::parse)
            .orElse(Crs.UNKNOWN);
    if (Set.copyOf(stated).size() == 1) {
      return given.applyTo(crs);
    }
    boolean metres =
        !crs.isGeographic()
            && crs.horizontalUnit().equals(LengthUnit.METRE)
            && crs.verticalUnit().equals(LengthUnit.METRE);
    if (!metres && given.equals(CrsOverride.NONE)) {
      throw new InputException(
          "Some of x, y and z were computed anew, and the others are in %s. Give the option crs, to say what all three are in now."
              .formatted(crs));
    }
    boolean placed = !stated.get(0).isEmpty() && stated.get(0).equals(stated.get(1));
    return given.applyTo(placed && given.crs() == null ? crs : Crs.UNKNOWN);
  }

  static Metadata metadata(StructType schema, String column) {
    return Arrays.stream(schema.fields())
        .filter(field -> field.name().equalsIgnoreCase(column))
        .map(StructField::metadata)
        .findFirst()
        .orElse(Metadata.empty());
  }

  /** A column for each attribute of any of the headers. */
  static StructType of(List<LasHeader> headers, Crs crs) {
    Map<String, List<Attribute>> columns = new LinkedHashMap<>();
    for (Attribute one :
        headers.stream().flatMap(header -> header.attributes().stream()).distinct().toList()) {
      columns
          .computeIfAbsent(one.name().toLowerCase(Locale.ROOT), key -> new ArrayList<>())
          .add(one);
    }
    StructType schema = new StructType();
    for (var column : columns.entrySet()) {
      List<Attribute> all = column.getValue();
      MetadataBuilder known = new MetadataBuilder();
      if (AXES.contains(column.getKey())) {
        describeAxis(known, headers, AXES.indexOf(column.getKey()), crs);
      } else if (column.getKey().equals("gps_time")) {
        known.putBoolean(
            STANDARD_TIME, headers.stream().allMatch(one -> one.gpsTimeOffset() == ADJUSTED_TIME));
      } else if (all.stream().allMatch(one -> !one.isScaled() && one.type() == all.get(0).type())) {
        known.putString(STORED_AS, all.get(0).type().name());
      }
      DataType type =
          all.stream().map(LasColumns::type).reduce(LasColumns::holdingBoth).orElseThrow();
      schema = schema.add(all.get(0).name(), type, true, known.build());
    }
    return schema;
  }

  /** The grid is the tiles' own, or else one that holds them all to a tenth of the finest step. */
  private static void describeAxis(
      MetadataBuilder known, List<LasHeader> headers, int axis, Crs crs) {
    double[] scales =
        headers.stream().mapToDouble(one -> one.grid().scale()[axis]).distinct().toArray();
    double[] offsets =
        headers.stream().mapToDouble(one -> one.grid().offset()[axis]).distinct().toArray();
    double finest = Arrays.stream(scales).min().orElseThrow();
    if (scales.length == 1 && offsets.length == 1) {
      known.putDouble(SCALE, finest).putDouble(OFFSET, offsets[0]);
    } else {
      boolean nested =
          Arrays.stream(offsets)
              .allMatch(one -> Math.abs(Math.IEEEremainder(one, finest)) < finest / 100);
      known.putDouble(SCALE, nested ? finest : finest / 10);
    }
    known.putBoolean(LEGACY, headers.stream().noneMatch(one -> one.format().isExtended()));
    if (!crs.wkt().isEmpty()) {
      known.putString(CRS, crs.wkt());
    }
  }

  private static DataType type(Attribute attribute) {
    // These four are scaled in some files only, and must not change their type with that.
    if (attribute.isScaled() || Set.of("x", "y", "z", "scan_angle").contains(attribute.name())) {
      return DataTypes.DoubleType;
    }
    if (Integer.bitCount(attribute.mask()) == 1) {
      return DataTypes.BooleanType;
    }
    return switch (attribute.type()) {
      case UINT8, INT8, UINT16, INT16, INT32 -> DataTypes.IntegerType;
      case UINT32, INT64 -> DataTypes.LongType;
      case UINT64 -> DataTypes.createDecimalType(UINT64_DIGITS, 0);
      case FLOAT32 -> DataTypes.FloatType;
      case FLOAT64 -> DataTypes.DoubleType;
    };
  }

  private static DataType holdingBoth(DataType first, DataType second) {
    List<DataType> widening =
        List.of(
            DataTypes.BooleanType,
            DataTypes.IntegerType,
            DataTypes.LongType,
            DataTypes.createDecimalType(UINT64_DIGITS, 0));
    int one = widening.indexOf(first);
    int other = widening.indexOf(second);
    if (one < 0 || other < 0) {
      return first.equals(second) ? first : DataTypes.DoubleType;
    }
    return widening.get(Math.max(one, other));
  }
}
