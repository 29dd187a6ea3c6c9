package org.adaptiveot.sources.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.tiles.TileFile;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The columns that folders such as {@code year=2024/} give their tiles. */
record FolderColumns(Map<String, DataType> types) implements Serializable {
  /**
   * Each type holds the values of those before it, and a column has the first whose form all its
   * values have.
   */
  private static final List<DataType> TYPES =
      List.of(
          DataTypes.IntegerType, DataTypes.LongType, DataTypes.DoubleType, DataTypes.StringType);

  private static final List<String> FORMS =
      List.of("-?\\d{1,9}", "-?\\d{1,18}", "-?\\d{1,18}|-?\\d+\\.\\d+(E-?\\d+)?", "(?s).*");

  /** Those of the files' folders, but for the names that the points' own attributes have taken. */
  static FolderColumns of(List<TileFile> files, List<String> taken) {
    Map<String, DataType> types = new LinkedHashMap<>();
    for (TileFile file : files) {
      for (var column : stated(file).entrySet()) {
        int kind = TYPES.indexOf(types.getOrDefault(column.getKey(), TYPES.get(0)));
        while (!column.getValue().matches(FORMS.get(kind))) {
          kind++;
        }
        types.put(column.getKey(), TYPES.get(kind));
      }
    }
    types.keySet().removeIf(name -> taken.stream().anyMatch(name::equalsIgnoreCase));
    return new FolderColumns(types);
  }

  /** A file's value in a column, as Spark keeps it; null if it has none. */
  @Nullable Object value(TileFile file, String name) {
    Literal text = Literal.create(stated(file).get(name), DataTypes.StringType);
    return types.containsKey(name)
        ? new Cast(text, types.get(name), Option.empty()).eval(null)
        : null;
  }

  boolean mayPass(TileFile file, Filter[] filters) {
    return Arrays.stream(filters)
        .noneMatch(
            filter ->
                filter instanceof EqualTo equal
                    && types.containsKey(equal.attribute())
                    && !equal
                        .value()
                        .toString()
                        .equals(String.valueOf(value(file, equal.attribute()))));
  }

  private static Map<String, String> stated(TileFile file) {
    Map<String, String> stated = FileWalk.partitions(file.name().replaceFirst("[^/]*$", ""));
    stated.values().removeIf(String::isEmpty);
    return stated;
  }
}
