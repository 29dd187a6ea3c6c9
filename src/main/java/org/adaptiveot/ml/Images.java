package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.ml.PointColumns.Kind;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Adds the images of a Dataset's points as columns, lazily and row by row.
 *
 * @param partial whether the map gives the kept share of a point after its image
 */
record Images(AdaptiveTransportParams params, BlockFunction map, int dimension, boolean partial) {
  StructType schema(StructType schema) {
    PointColumns columns = PointColumns.of(params, schema);
    columns.dimension().ifPresent(found -> PointColumns.requireDimension(dimension, found));
    StructType wider = columns.withOutputs(schema, Optional.of(dimension));
    return partial ? PointColumns.withKept(wider, params.getKeptCol()) : wider;
  }

  /** The rows for which {@code staying} holds are their own images, and wholly kept. */
  Dataset<Row> addTo(Dataset<?> dataset, Column staying) {
    StructType schema = schema(dataset.schema());
    PointColumns columns = PointColumns.of(params, dataset.schema());
    String invalid = params.getHandleInvalid();
    Dataset<?> rows =
        invalid.equals("skip")
            ? dataset.where(udf(new IsValid(), DataTypes.BooleanType).apply(columns.points()))
            : dataset;
    Image image =
        new Image(map, dimension, columns.kind(), invalid.equals("error") ? columns.names() : null);
    // In a column of its own, the image is computed once however many columns take from it.
    String whole = Identifiable.randomUID("image");
    Column point = col(whole).getField("point");
    List<Column> selected = new ArrayList<>(List.of(col("*")));
    for (int j = 0; j < columns.outputs().size(); j++) {
      String name = columns.outputs().get(j);
      Column part = columns.kind() == Kind.PLAIN ? point.getItem(j) : point;
      selected.add(part.as(name, schema.apply(name).metadata()));
    }
    if (partial) {
      selected.add(col(whole).getField("kept").as(params.getKeptCol()));
    }
    StructType both =
        new StructType().add("point", columns.imageType()).add("kept", DataTypes.DoubleType);
    return rows.withColumn(whole, udf(image, both).apply(columns.points(), staying))
        .select(selected.toArray(Column[]::new))
        .drop(whole);
  }

  /** Maps one cell. An invalid one gives null, unless there are column names to refuse it by. */
  private record Image(
      BlockFunction map, int dimension, Kind kind, @Nullable List<String> refusedAs)
      implements UDF2<Object, Boolean, Object> {
    @Override
    public @Nullable Object call(Object cell, Boolean stays) {
      double[] point = PointColumns.coordinates(cell);
      if (point == null) {
        if (refusedAs != null) {
          throw new InputException(
              "A point in %s is %s. Remove nulls, NaN and infinities, or set handleInvalid to skip or keep."
                  .formatted(refusedAs, cell));
        }
        return null;
      }
      PointColumns.requireDimension(dimension, point.length);
      double[] mapped = stays ? point : map.apply(Block.ofRows(point)).row(0);
      double[] image = Arrays.copyOf(mapped, dimension);
      return RowFactory.create(
          kind == Kind.VECTOR ? Vectors.dense(image) : image,
          mapped.length > dimension ? mapped[dimension] : 1.0);
    }
  }

  private record IsValid() implements UDF1<Object, Boolean> {
    @Override
    public Boolean call(Object cell) {
      return PointColumns.coordinates(cell) != null;
    }
  }
}
