package org.adaptiveot.sources.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** One query's reading of some columns of the tiles that can match it. */
record LasScan(
    Storage storage,
    List<Tile> tiles,
    int splitPoints,
    FolderColumns folders,
    StructType readSchema)
    implements Batch, SupportsReportStatistics {
  /** The splits that one task reads: one of a large tile, or those of several small tiles. */
  record Partition(List<TileSplit> splits) implements InputPartition {}

  private record Size(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  /** Collects what Spark pushes down. Filters only skip tiles, so Spark still applies them all. */
  static final class Builder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final TileSet all;
    private List<Tile> tiles;
    private StructType columns;
    private Filter[] onBounds = {};

    Builder(TileSet all, StructType columns) {
      this.all = all;
      this.columns = columns;
      tiles = all.tiles();
    }

    @Override
    public Filter[] pushFilters(Filter[] filters) {
      onBounds = Arrays.stream(filters).filter(Bounds::understands).toArray(Filter[]::new);
      tiles = tiles.stream().filter(tile -> all.folders().mayPass(tile.file(), filters)).toList();
      return filters;
    }

    @Override
    public Filter[] pushedFilters() {
      return onBounds.clone();
    }

    @Override
    public void pruneColumns(StructType required) {
      columns = required;
    }

    @Override
    public Scan build() {
      List<Tile> matching = VerifiedBounds.matching(all.storage(), tiles, onBounds, all.workers());
      return new LasScan(all.storage(), matching, all.splitPoints(), all.folders(), columns);
    }
  }

  @Override
  public String description() {
    return "las, " + tiles.size() + " tiles, columns " + String.join(",", readSchema.fieldNames());
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public Statistics estimateStatistics() {
    long rowBytes = Math.max(1, readSchema.defaultSize());
    return new Size(OptionalLong.of(points() * rowBytes), OptionalLong.of(points()));
  }

  @Override
  public InputPartition[] planInputPartitions() {
    int cores = SparkSession.active().sparkContext().defaultParallelism();
    long most = Math.min(splitPoints, points() / cores);
    List<Partition> partitions = new ArrayList<>();
    long filled = 0;
    for (Tile tile : tiles) {
      for (TileSplit split : tile.splits(splitPoints)) {
        if (partitions.isEmpty() || filled + split.count() > most) {
          partitions.add(new Partition(new ArrayList<>()));
          filled = 0;
        }
        partitions.get(partitions.size() - 1).splits().add(split);
        filled += split.count();
      }
    }
    return partitions.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new ColumnarReader.Factory(storage, folders, readSchema);
  }

  private long points() {
    return tiles.stream().mapToLong(Tile::points).sum();
  }
}
