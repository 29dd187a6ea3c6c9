package org.adaptiveot.ml;

import static org.adaptiveot.sources.points.PointRows.AXES;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Input;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Dimension;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.spark.LasColumns;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A Dataset's way through a comparison. Its rows are numbered and stored, the job reads their
 * points as tiles, and the results join the rows again, so columns of any type come through.
 */
final class EpochRows {
  private static final String NUMBER = "aot_row";
  private static final List<String> ATTRIBUTES =
      List.of("classification", "return_number", "number_of_returns", "withheld");

  private EpochRows() {}

  /** Where an epoch's points lie in the result. */
  static String points(Side epoch) {
    return "input/" + epoch.label();
  }

  private static String rows(Side epoch) {
    return "input/" + epoch.label() + "_rows";
  }

  /** The epoch in the system that its columns state, as far as the options leave that open. */
  static Input input(Dataset<?> rows, Side epoch, Input given) {
    if (rows.isStreaming() || !numeric(rows).containsAll(AXES)) {
      throw new InputException(
          "The Dataset '%s' needs the numeric columns x, y and z, and may not be a stream. It has %s."
              .formatted(epoch.label(), rows.schema().toDDL()));
    }
    Crs stated = LasColumns.crs(rows.schema(), given.crs());
    return stated.equals(Crs.UNKNOWN)
        ? given
        : new Input(given.path(), new CrsOverride(stated, List.of()));
  }

  static void write(Dataset<?> rows, Side epoch, Folder result) {
    String stored = result.path(rows(epoch)).toString();
    rows.withColumn(NUMBER, monotonically_increasing_id()).write().parquet(stored);
    Dataset<Row> numbered = read(rows.sparkSession(), result, rows(epoch));
    if (numbered.isEmpty()) {
      throw new InputException("The Dataset '" + epoch.label() + "' has no rows.");
    }
    Column[] columns =
        Stream.of(AXES, ATTRIBUTES, List.of(NUMBER))
            .flatMap(List::stream)
            .filter(numeric(numbered)::contains)
            .map(name -> col(name).cast("double").as(name))
            .toArray(Column[]::new);
    numbered.select(columns).write().parquet(result.path(points(epoch)).toString());
  }

  /** The rows with their results, or just the results if the epoch came from files. */
  static Dataset<Row> joined(SparkSession spark, Side epoch, Folder result) {
    if (!result.has(rows(epoch))) {
      return read(spark, result, epoch.label());
    }
    // Each file has the narrowest type that holds its rows' numbers, so the schemas may not merge.
    StructType first = spark.read().parquet(literal(result, epoch.label())).drop(NUMBER).schema();
    Dataset<Row> results =
        spark
            .read()
            .schema(first.add(NUMBER, DataTypes.DoubleType))
            .parquet(literal(result, epoch.label()));
    Dataset<Row> rows = read(spark, result, rows(epoch));
    List<Column> added = new ArrayList<>(List.of(col(NUMBER).cast("long").as(NUMBER)));
    for (var dimension : Dimension.extras()) {
      added.add(col(dimension.name()));
      rows = rows.withColumnRenamed(dimension.name(), dimension.name() + "_input");
    }
    return rows.join(results.select(added.toArray(Column[]::new)), NUMBER, "left").drop(NUMBER);
  }

  /** All Parquet files below a folder, whatever signs its path holds. */
  private static Dataset<Row> read(SparkSession spark, Folder result, String name) {
    return spark
        .read()
        .option("recursiveFileLookup", true)
        .option("mergeSchema", true)
        .parquet(literal(result, name));
  }

  /** A path that Spark does not take for a glob. */
  static String literal(Folder result, String name) {
    return result.path(name).toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0");
  }

  private static List<String> numeric(Dataset<?> rows) {
    return Arrays.stream(rows.schema().fields())
        .filter(
            field ->
                field.dataType() instanceof NumericType || field.dataType() instanceof BooleanType)
        .map(StructField::name)
        .map(name -> name.toLowerCase(Locale.ROOT))
        .toList();
  }
}
