package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.lit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.jobs.transport.Loaded;
import org.adaptiveot.jobs.transport.Placement;
import org.adaptiveot.jobs.transport.Placement.Waiting;
import org.adaptiveot.jobs.transport.sample.SparkSamples;
import org.adaptiveot.math.Dense;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.types.StructType;

/** Takes samples from Datasets, by an Estimator's Params. Closing it frees what they cached. */
final class DatasetSamples implements AutoCloseable {
  /** The rows of a Dataset in which the labels have this value, 0 or 1. */
  record Side(String name, Dataset<?> rows, Column labels, int label) {
    static Side whole(String name, Dataset<?> rows) {
      return new Side(name, rows, lit(0), 0);
    }

    static Side labelled(String name, Dataset<?> rows, String labelCol, int label) {
      return new Side(name, rows, PointColumns.column(labelCol), label);
    }
  }

  private final AdaptiveTransportParams params;
  private final List<Side> sides;
  private final List<String> names;
  private final SparkSamples onSpark = new SparkSamples();

  DatasetSamples(AdaptiveTransportParams params, List<Side> sides) {
    this.params = params;
    this.sides = sides;
    for (Side side : sides) {
      if (side.rows().isStreaming()) {
        throw new InputException(
            side.name() + " is a stream. Fit on a batch; the model takes streams.");
      }
    }
    Side first = sides.get(0);
    PointColumns columns = PointColumns.of(params, first.rows().schema());
    this.names =
        columns.coordinateNames(columns.dimension().orElseGet(() -> firstLength(first, columns)));
  }

  /** Each row's weight. It refuses a weight column that is missing or not numeric. */
  static Column weights(AdaptiveTransportParams params, StructType schema) {
    return isNamed(params, params.weightCol())
        ? PointColumns.column(PointColumns.numeric(schema, params.getWeightCol()).name())
        : lit(1);
  }

  /** As in MLlib, an empty name is no name. */
  static boolean isNamed(AdaptiveTransportParams params, Param<String> column) {
    return params.isSet(column) && !params.getOrDefault(column).isEmpty();
  }

  List<String> coordinateNames() {
    return names;
  }

  List<Loaded> load(Choices choices) {
    choices.requireFor(names);
    RuntimeConfig settings = sides.get(0).rows().sparkSession().conf();
    Placement placement = Placement.of(names.size(), choices.copies(), settings::get);
    return InputException.unwrapping(
        () -> placement.settle(onSpark, sides.stream().map(this::read).toList()),
        message -> message);
  }

  @Override
  public void close() {
    onSpark.close();
  }

  private Waiting read(Side side) {
    StructType schema = side.rows().schema();
    Packer packer =
        new Packer(
            side.name(), side.label(), names.size(), params.getHandleInvalid().equals("error"));
    Dataset<Row> cells =
        side.rows()
            .select(
                PointColumns.of(params, schema).points(),
                weights(params, schema).cast("double"),
                side.labels().cast("double"));
    return new Waiting(
        side.name(), onSpark.count(cells.javaRDD().mapPartitions(packer::batches)), 0);
  }

  private static int firstLength(Side side, PointColumns columns) {
    Column points = columns.points();
    return side.rows().select(points).na().drop().takeAsList(100).stream()
        .map(row -> PointColumns.coordinates(row.get(0)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () -> new InputException(side.name() + " is empty, or begins with no valid point."))
        .length;
  }

  /** Packs rows of point, weight and label into the batches of coordinates and weights. */
  private record Packer(String name, int label, int dimension, boolean strict)
      implements Serializable {
    Iterator<double[][]> batches(Iterator<Row> rows) {
      return Stream.generate(() -> rows).takeWhile(Iterator::hasNext).map(this::batch).iterator();
    }

    private double[][] batch(Iterator<Row> rows) {
      double[][] batch = new double[dimension + 1][Block.ROWS];
      int size = 0;
      while (size < Block.ROWS && rows.hasNext()) {
        size += put(rows.next(), batch, size) ? 1 : 0;
      }
      return size == Block.ROWS ? batch : Dense.slice(batch, 0, size);
    }

    private boolean put(Row row, double[][] batch, int at) {
      double weight = row.isNullAt(1) ? Double.NaN : row.getDouble(1);
      double own = row.isNullAt(2) ? Double.NaN : row.getDouble(2);
      double[] point = PointColumns.coordinates(row.get(0));
      if (own != 0 && own != 1 && !Double.isNaN(own)) {
        throw new InputException(
            "A label is " + own + ". It must be 0 for the source or 1 for the target.");
      }
      if (own == 1 - label) {
        return false;
      }
      if (point == null || !Double.isFinite(weight + own)) {
        if (strict) {
          throw new InputException(
              "%s has a null, NaN or infinity in the row %s of point, weight and label. Remove it, or set handleInvalid to skip."
                  .formatted(name, row));
        }
        return false;
      }
      if (point.length != dimension || weight < 0) {
        throw new InputException(
            "%s has the point %s of weight %s. Every point needs %d coordinates and a weight of zero or more."
                .formatted(name, Arrays.toString(point), weight, dimension));
      }
      for (int j = 0; j < dimension; j++) {
        batch[j][at] = point[j];
      }
      batch[dimension][at] = weight;
      return true;
    }
  }
}
