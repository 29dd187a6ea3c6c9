package org.adaptiveot.sources.spark;

import java.util.Set;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.connector.catalog.SupportsMetadataColumns;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;

/** Tiles as one table. They are listed on first use, since a table to write has none yet. */
final class LasTable implements SupportsRead, SupportsMetadataColumns {
  /** Hidden columns: the path of a point's file, and its place there, counted from 0. */
  static final String FILE = "_file";

  static final String INDEX = "_index";

  private record Hidden(String name, DataType dataType) implements MetadataColumn {}

  private final CaseInsensitiveStringMap options;
  private final StructType schema;
  private @Nullable TileSet tiles;

  LasTable(CaseInsensitiveStringMap options, StructType schema, @Nullable TileSet tiles) {
    this.options = options;
    this.schema = schema;
    this.tiles = tiles;
  }

  synchronized TileSet tiles() {
    if (tiles == null) {
      tiles = TileSet.of(options);
      tiles.requireColumns(schema);
    }
    return tiles;
  }

  @Override
  public String name() {
    return "las " + String.join(",", TileSet.paths(options));
  }

  @Override
  @SuppressWarnings("deprecation") // its successor does not exist in every Spark that we run on
  public StructType schema() {
    return schema;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public MetadataColumn[] metadataColumns() {
    return new MetadataColumn[] {
      new Hidden(FILE, DataTypes.StringType), new Hidden(INDEX, DataTypes.LongType)
    };
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new LasScan.Builder(tiles(), schema);
  }
}
