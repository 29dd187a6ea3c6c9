package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.transport.Mapping;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.collection.Seq;

/** Where a Dataset holds its points, and where their images go, as the Params say. */
record PointColumns(List<StructField> inputs, Kind kind, List<String> outputs) {
  /** How the coordinates are laid out. */
  enum Kind {
    /** One numeric column each. */
    PLAIN,
    VECTOR,
    ARRAY
  }

  static PointColumns of(AdaptiveTransportParams params, StructType schema) {
    if (params.isSet(params.inputCols()) && params.isSet(params.inputCol())) {
      throw new InputException("Both inputCol and inputCols are set. Set one of them.");
    }
    boolean several = params.isDefined(params.inputCols()) && !params.isSet(params.inputCol());
    if (params.isSet(several ? params.outputCol() : params.outputCols())) {
      throw new InputException("outputCol goes with inputCol, and outputCols with inputCols.");
    }
    List<String> names = several ? List.of(params.getInputCols()) : List.of(params.getInputCol());
    List<String> outputs = names.stream().map(name -> Mapping.PREFIX + name).toList();
    if (params.isSet(params.outputCols())) {
      outputs = List.of(params.getOutputCols());
    } else if (params.isSet(params.outputCol())) {
      outputs = List.of(params.getOutputCol());
    }
    if (outputs.size() != names.size() || outputs.stream().distinct().count() != names.size()) {
      throw new InputException("Each of " + names + " needs an output of its own, not " + outputs);
    }
    StructField first = field(schema, names.get(0));
    Kind kind = several ? Kind.PLAIN : kindOf(first);
    return new PointColumns(
        kind == Kind.PLAIN
            ? names.stream().map(name -> numeric(schema, name)).toList()
            : List.of(first),
        kind,
        outputs);
  }

  static StructField field(StructType schema, String name) {
    return find(schema, name)
        .orElseThrow(
            () ->
                new InputException(
                    "There is no column '%s'. The columns are %s."
                        .formatted(name, String.join(", ", schema.fieldNames()))));
  }

  static StructField numeric(StructType schema, String name) {
    StructField field = field(schema, name);
    if (!(field.dataType() instanceof NumericType)) {
      throw new InputException(
          "The column '%s' must be numeric, not %s."
              .formatted(name, field.dataType().simpleString()));
    }
    return field;
  }

  static void requireDimension(int taken, int found) {
    if (found != taken) {
      throw new InputException("The map takes %d coordinates, not %d.".formatted(taken, found));
    }
  }

  /** The column of exactly this name, dots and all. */
  static Column column(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /** The coordinates in a cell of {@link #points}; null if one is missing or not finite. */
  static double @Nullable [] coordinates(@Nullable Object cell) {
    double[] point;
    if (cell instanceof Seq<?> values) {
      point = new double[values.size()];
      Arrays.setAll(point, j -> values.apply(j) instanceof Double value ? value : Double.NaN);
    } else if (cell instanceof Vector vector) {
      point = vector.toArray();
    } else {
      return null;
    }
    return Arrays.stream(point).allMatch(Double::isFinite) ? point : null;
  }

  /** Each row's point, as a vector or an array of doubles. */
  Column points() {
    Column first = column(inputs.get(0).name());
    return switch (kind) {
      case VECTOR -> first;
      case ARRAY -> first.cast(DataTypes.createArrayType(DataTypes.DoubleType));
      case PLAIN ->
          array(
              inputs.stream().map(one -> column(one.name()).cast("double")).toArray(Column[]::new));
    };
  }

  /** The number of coordinates, if the schema tells it. */
  Optional<Integer> dimension() {
    return switch (kind) {
      case PLAIN -> Optional.of(inputs.size());
      case VECTOR -> Optional.of(attributes().size()).filter(size -> size >= 0);
      case ARRAY -> Optional.empty();
    };
  }

  /** Names for the coordinates, by which {@code aot apply} finds them in a file. */
  List<String> coordinateNames(int dimension) {
    if (kind == Kind.PLAIN) {
      return names();
    }
    List<String> named =
        kind == Kind.VECTOR && attributes().attributes().isDefined()
            ? Stream.of(attributes().attributes().get())
                .map(Attribute::name)
                .filter(name -> name.isDefined())
                .map(name -> name.get())
                .distinct()
                .toList()
            : List.of();
    return named.size() == dimension ? named : numbered(dimension);
  }

  static List<String> numbered(int dimension) {
    return IntStream.range(0, dimension).mapToObj(j -> "x" + j).toList();
  }

  List<String> names() {
    return inputs.stream().map(StructField::name).toList();
  }

  DataType imageType() {
    return kind == Kind.VECTOR
        ? SQLDataTypes.VectorType()
        : DataTypes.createArrayType(DataTypes.DoubleType);
  }

  /** The schema with the images' columns after its own. */
  StructType withOutputs(StructType schema, Optional<Integer> dimension) {
    StructType wider = schema;
    for (String name : outputs) {
      requireFree(schema, name);
      DataType type = kind == Kind.PLAIN ? DataTypes.DoubleType : imageType();
      wider =
          kind == Kind.VECTOR && dimension.isPresent()
              ? wider.add(name, type, true, new AttributeGroup(name, dimension.get()).toMetadata())
              : wider.add(name, type);
    }
    return wider;
  }

  /** The schema with a partial map's last column. */
  static StructType withKept(StructType schema, String name) {
    requireFree(schema, name);
    return schema.add(name, DataTypes.DoubleType);
  }

  private static void requireFree(StructType schema, String name) {
    if (find(schema, name).isPresent()) {
      throw new InputException("The output column '" + name + "' exists. Choose another name.");
    }
  }

  private AttributeGroup attributes() {
    return AttributeGroup.fromStructField(inputs.get(0));
  }

  private static Kind kindOf(StructField field) {
    DataType type = field.dataType();
    if (type.equals(SQLDataTypes.VectorType())) {
      return Kind.VECTOR;
    }
    return type instanceof ArrayType array && array.elementType() instanceof NumericType
        ? Kind.ARRAY
        : Kind.PLAIN;
  }

  private static Optional<StructField> find(StructType schema, String name) {
    return Stream.of(schema.fields())
        .filter(field -> field.name().equalsIgnoreCase(name))
        .min(Comparator.comparing(field -> !field.name().equals(name)));
  }
}
