package org.adaptiveot.sources.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Storage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.execution.datasources.DataSourceUtils;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Spark finds this class by its short name. Its options are in {@code docs/python.md}. */
public final class LasSource
    implements TableProvider, CreatableRelationProvider, DataSourceRegister {
  /** A file's points wait in memory until its header can count them. */
  private static final int POINTS_PER_FILE = 2_000_000;

  /** Spark asks for the schema and then for the table, and one look at the files serves both. */
  private @Nullable TileSet inferred;

  @Override
  public String shortName() {
    return "las";
  }

  /** Or Spark would look for tiles in a folder that is yet to be written. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = TileSet.of(options);
    return inferred.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    LasTable table = new LasTable(new CaseInsensitiveStringMap(options), schema, inferred);
    inferred = null;
    return table;
  }

  /** Checks all that can be checked before Spark deletes anything, and hands the writing to it. */
  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> data) {
    var options = new CaseInsensitiveStringMap(CollectionConverters.asJava(parameters));
    String encoded = options.getOrDefault(DataSourceUtils.PARTITIONING_COLUMNS_KEY(), "[]");
    String[] folders =
        CollectionConverters.asJava(DataSourceUtils.decodePartitioningColumns(encoded))
            .toArray(String[]::new);
    Dataset<Row> rows = data;
    for (String name : folders) {
      if (RowLayout.isStandard(name)) {
        rows = rows.withColumn(RowLayout.COPY + name, rows.col(name));
      }
    }
    RowLayout.of(rows.drop(folders).schema(), options).header(new double[3]);
    if (mode == SaveMode.Overwrite) {
      requireUnread(TileSet.paths(options).get(0), data);
    }
    rows.write()
        .format(LasFileFormat.class.getName())
        .mode(mode)
        .option("maxRecordsPerFile", POINTS_PER_FILE)
        .options(parameters)
        .partitionBy(folders)
        .save();
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return data.schema();
      }
    };
  }

  /** The files that a Dataset reads. Spark's own list leaves out those of this source. */
  public static List<String> inputFiles(Dataset<?> data) {
    List<String> files = new ArrayList<>(List.of(data.inputFiles()));
    data.queryExecution()
        .analyzed()
        .foreachWithSubqueries(
            node -> {
              if (node instanceof DataSourceV2Relation read
                  && read.table() instanceof LasTable las) {
                las.tiles().tiles().forEach(tile -> files.add(tile.file().path().toString()));
              }
              return scala.runtime.BoxedUnit.UNIT;
            });
    return files;
  }

  private static void requireUnread(String path, Dataset<?> data) {
    Storage storage = Storage.of(data.sparkSession());
    String folder = storage.qualified(path) + "/";
    for (String file : inputFiles(data)) {
      if ((storage.qualified(file) + "/").startsWith(folder)) {
        throw new InputException(
            "Overwriting "
                + path
                + " would delete "
                + file
                + " before it is read. Write elsewhere.");
      }
    }
  }
}
