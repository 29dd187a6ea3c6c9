package org.adaptiveot.sources.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.sources.tiles.TileFile;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The columns that folders such as {@code year=2024/} give their tiles. */
record FolderColumns(Map<String, DataType> types) implements Serializable {
  /** Each type holds the values of those before it, and a value has the first whose form it has. */
  private static final List<DataType> TYPES =
      List.of(
          DataTypes.IntegerType, DataTypes.LongType, DataTypes.DoubleType, DataTypes.StringType);

  private static final List<String> FORMS =
      List.of("-?\\d{1,9}", "-?\\d{1,18}", "-?\\d+\\.\\d+(E-?\\d+)?", "(?s).*");

  /** Those of the files' folders, but for the names that the points' own attributes have taken. */
  static FolderColumns of(List<TileFile> files, List<String> taken) {
    Map<String, DataType> types = new LinkedHashMap<>();
    for (TileFile file : files) {
      stated(file)
          .forEach(
              (name, text) -> {
                int kind = 0;
                while (!text.matches(FORMS.get(kind))) {
                  kind++;
                }
                types.put(
                    name,
                    TYPES.get(
                        Math.max(kind, TYPES.indexOf(types.getOrDefault(name, TYPES.get(0))))));
              });
    }
    types.keySet().removeIf(name -> taken.stream().anyMatch(name::equalsIgnoreCase));
    return new FolderColumns(types);
  }

  /** A file's value in each column for which it has one. */
  Map<String, Object> values(TileFile file) {
    Map<String, Object> values = new LinkedHashMap<>();
    stated(file)
        .forEach(
            (name, text) -> {
              switch (TYPES.indexOf(types.getOrDefault(name, DataTypes.NullType))) {
                case 0 -> values.put(name, Integer.valueOf(text));
                case 1 -> values.put(name, Long.valueOf(text));
                case 2 -> values.put(name, Double.valueOf(text));
                case 3 -> values.put(name, text);
                default -> {}
              }
            });
    return values;
  }

  boolean mayPass(TileFile file, Filter[] filters) {
    Map<String, Object> values = values(file);
    return Arrays.stream(filters)
        .noneMatch(
            filter ->
                filter instanceof EqualTo equal
                    && types.containsKey(equal.attribute())
                    && !equal.value().equals(values.get(equal.attribute())));
  }

  private static Map<String, String> stated(TileFile file) {
    Map<String, String> stated = new LinkedHashMap<>();
    String[] steps = file.name().split("/", -1);
    for (int k = 0; k < steps.length - 1; k++) {
      String[] pair = steps[k].split("=", 2);
      if (pair.length == 2 && !pair[1].equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME())) {
        stated.put(
            ExternalCatalogUtils.unescapePathName(pair[0]),
            ExternalCatalogUtils.unescapePathName(pair[1]));
      }
    }
    return stated;
  }
}
