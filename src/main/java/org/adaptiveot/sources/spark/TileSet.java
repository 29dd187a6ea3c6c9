package org.adaptiveot.sources.spark;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileFile;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.execution.datasources.PathFilterFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.slf4j.LoggerFactory;
import scala.jdk.javaapi.CollectionConverters;

/** The tiles that a reader's paths and options stand for, and their columns. */
record TileSet(
    Storage storage,
    Workers workers,
    List<Tile> tiles,
    int splitPoints,
    FolderColumns folders,
    StructType schema) {
  private static final String RECURSIVE = "recursiveFileLookup";

  static TileSet of(CaseInsensitiveStringMap options) {
    int splitPoints = options.getInt("splitPoints", Tile.USUAL_SPLIT);
    if (splitPoints < 1) {
      throw new InputException("splitPoints must be at least 1, not " + splitPoints + ".");
    }
    SparkSession spark = SparkSession.active();
    Storage storage = Storage.of(spark).with(options.asCaseSensitiveMap());
    Workers workers = Workers.orSpark(() -> spark);
    BadTiles policy = options.getBoolean("skipBadTiles", false) ? BadTiles.SKIP : BadTiles.REFUSE;
    List<Tile> tiles = new ArrayList<>();
    for (String path : paths(options)) {
      Listing listing = chosen(Listing.of(storage, path), options);
      Catalogue catalogue = Catalogue.of(storage, listing, TableOptions.DEFAULTS, policy, workers);
      catalogue.warnings().forEach(LoggerFactory.getLogger(LasSource.class)::warn);
      tiles.addAll(catalogue.tiles());
    }
    if (tiles.isEmpty()) {
      throw new InputException("No tile of " + paths(options) + " passes the reader's filters.");
    }
    Crs crs = options.containsKey("crs") ? Crs.parse(options.get("crs")) : system(tiles);
    StructType schema = LasColumns.of(workers.map(tiles, 0, tile -> tile.header(storage)), crs);
    // As in Spark's own sources, a recursive look-up reads no columns from folders.
    List<TileFile> files =
        options.getBoolean(RECURSIVE, false) ? List.of() : tiles.stream().map(Tile::file).toList();
    FolderColumns folders = FolderColumns.of(files, List.of(schema.fieldNames()));
    for (var column : folders.types().entrySet()) {
      schema = schema.add(column.getKey(), column.getValue());
    }
    return new TileSet(storage, workers, tiles, splitPoints, folders, schema);
  }

  static List<String> paths(CaseInsensitiveStringMap options) {
    List<String> paths = new ArrayList<>();
    try {
      String listed = options.getOrDefault("paths", "[]");
      paths.addAll(List.of(new ObjectMapper().readValue(listed, String[].class)));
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

  /** Refuses a schema of the user's that asks for what the tiles do not have. */
  void requireColumns(StructType wanted) {
    for (StructField field : wanted.fields()) {
      if (Arrays.stream(schema.fields())
          .noneMatch(
              own -> own.name().equals(field.name()) && own.dataType().equals(field.dataType()))) {
        throw new InputException(
            "The tiles have no column %s. They have %s.".formatted(field.toDDL(), schema.toDDL()));
      }
    }
  }

  /** The files that pass Spark's filters of name and date, at the depth that was asked for. */
  private static Listing chosen(Listing all, CaseInsensitiveStringMap options) {
    var named = scala.collection.immutable.Map.from(CollectionConverters.asScala(options));
    var filters =
        CollectionConverters.asJava(PathFilterFactory.create(new CaseInsensitiveMap<>(named)));
    List<TileFile> files = new ArrayList<>();
    for (TileFile file : all.files()) {
      FileStatus status = new FileStatus(file.bytes(), false, 0, 0, file.modified(), file.path());
      if (filters.stream().allMatch(filter -> filter.accept(status))
          && (options.getBoolean(RECURSIVE, true)
              || file.name().matches("([^/=]+=[^/]*/)*[^/]*"))) {
        files.add(file);
      }
    }
    return new Listing(files, all.warnings());
  }

  /** The one system of the tiles. Those that state none are taken to be in it. */
  private static Crs system(List<Tile> tiles) {
    List<Tile> stating = tiles.stream().filter(tile -> !tile.crs().wkt().isEmpty()).toList();
    for (Tile tile : stating) {
      Tile first = stating.get(0);
      if (!tile.crs().describe().equals(first.crs().describe())) {
        throw new InputException(
            ("%s is in %s, and %s is in %s, so they cannot be one table. Read them apart, or give"
                    + " the option crs if they are in one system after all.")
                .formatted(first.file(), first.crs(), tile.file(), tile.crs()));
      }
    }
    return stating.isEmpty() ? Crs.UNKNOWN : stating.get(0).crs();
  }
}
