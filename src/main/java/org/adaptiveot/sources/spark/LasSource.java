package org.adaptiveot.sources.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Spark finds this class by its short name. Its options are in {@code docs/files.md}. */
public final class LasSource implements TableProvider, DataSourceRegister {
  private static final String SKIP_BAD_TILES = "skipBadTiles";
  private static final String SPLIT_POINTS = "splitPoints";

  /** Spark asks for the schema and then for the table, and one look at the files serves both. */
  private @Nullable LasTable inferred;

  @Override
  public String shortName() {
    return "las";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = table(options);
    return inferred.schema();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    LasTable table = inferred == null ? table(new CaseInsensitiveStringMap(options)) : inferred;
    inferred = null;
    return table;
  }

  private static LasTable table(CaseInsensitiveStringMap options) {
    int splitPoints = options.getInt(SPLIT_POINTS, Tile.USUAL_SPLIT);
    if (splitPoints < 1) {
      throw new InputException(SPLIT_POINTS + " must be at least 1, not " + splitPoints + ".");
    }
    SparkSession spark = SparkSession.active();
    Storage storage = Storage.of(spark).with(options.asCaseSensitiveMap());
    Workers workers = Workers.orSpark(() -> spark);
    BadTiles policy = options.getBoolean(SKIP_BAD_TILES, false) ? BadTiles.SKIP : BadTiles.REFUSE;
    List<String> paths = paths(options);
    List<Tile> tiles = new ArrayList<>();
    for (String path : paths) {
      Catalogue catalogue = Catalogue.of(storage, path, policy, workers);
      catalogue.warnings().forEach(LoggerFactory.getLogger(LasSource.class)::warn);
      tiles.addAll(catalogue.tiles());
    }
    if (tiles.stream().map(tile -> tile.crs().describe()).distinct().count() > 1) {
      LoggerFactory.getLogger(LasSource.class)
          .warn("The tiles of {} differ in their coordinate systems. None is converted.", paths);
    }
    return new LasTable("las " + String.join(",", paths), storage, tiles, splitPoints, workers);
  }

  private static List<String> paths(CaseInsensitiveStringMap options) {
    List<String> paths = new ArrayList<>();
    try {
      paths.addAll(
          List.of(
              new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
    } catch (JsonProcessingException e) {
      throw new InputException("The option 'paths' must be a JSON list of strings.", e);
    }
    if (options.containsKey("path")) {
      paths.add(options.get("path"));
    }
    if (paths.isEmpty()) {
      throw new InputException("The las source needs a path: load(\"survey/2024\").");
    }
    return paths;
  }
}
