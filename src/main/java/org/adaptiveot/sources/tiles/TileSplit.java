package org.adaptiveot.sources.tiles;

import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointFile;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.sources.Storage;

/** A range of a tile's points that one task reads: all of it, or it throws. */
public record TileSplit(Tile tile, long first, int count) implements Serializable {

  /** Takes a batch of records that starts with the split's point {@code done}. */
  @FunctionalInterface
  interface Batches {
    void accept(byte[] records, int size, int done) throws IOException;
  }

  /** Reads what a survey needs of each point. */
  public PointBlock read(Storage storage) {
    return tile.open(storage, points -> block(points, new BitSet()));
  }

  /** Reads attributes by name, in any letter case: one array for each, in the order asked for. */
  public double[][] columns(Storage storage, List<String> names) {
    return tile.open(
        storage,
        points -> {
          List<Attribute> wanted = names.stream().map(name -> find(points.header(), name)).toList();
          double[][] columns = new double[wanted.size()][count];
          forEachBatch(
              points,
              Attribute.bytesOf(wanted),
              (records, size, done) -> {
                for (int column = 0; column < columns.length; column++) {
                  Attribute attribute = wanted.get(column);
                  for (int i = 0; i < size; i++) {
                    columns[column][done + i] = attribute.get(records, i * tile.recordLength());
                  }
                }
              });
          return columns;
        });
  }

  /** The same as {@link #read}, but decodes every attribute, so that damage to any is found. */
  public PointBlock readVerified(Storage storage) {
    return tile.open(storage, points -> block(points, points.header().everyByte()));
  }

  /** The uncompressed records, in which only the given attributes are sure to be right. */
  public byte[] records(Storage storage, List<Attribute> wanted) {
    ByteBuffer all = ByteBuffer.allocate(count * tile.recordLength());
    PointFile.Sink sink = (records, size) -> all.put(records, 0, size * tile.recordLength());
    return tile.open(
        storage,
        points -> {
          points.read(first, count, Attribute.bytesOf(wanted), sink);
          return all.array();
        });
  }

  void forEachBatch(PointFile points, BitSet wanted, Batches batches) throws IOException {
    int[] done = {0};
    points.read(
        first,
        count,
        wanted,
        (records, size) -> {
          batches.accept(records, size, done[0]);
          done[0] += size;
        });
  }

  private PointBlock block(PointFile points, BitSet bytes) throws IOException {
    LasHeader header = points.header();
    List<Attribute> wanted =
        Stream.of("classification", "withheld", "x", "y", "z", "return_number")
            .map(name -> find(header, name))
            .toList();
    Attribute classification = wanted.get(0);
    Attribute withheld = wanted.get(1);
    Grid grid = header.grid();
    PointBlock block =
        new PointBlock(
            first,
            new double[count],
            new double[count],
            new double[count],
            new byte[count],
            new byte[count],
            new boolean[count]);
    bytes.or(Attribute.bytesOf(wanted));
    forEachBatch(
        points,
        bytes,
        (records, size, done) -> {
          for (int i = done, at = 0; i < done + size; i++, at += header.recordLength()) {
            block.x()[i] = grid.coordinate(0, LittleEndian.i32(records, at));
            block.y()[i] = grid.coordinate(1, LittleEndian.i32(records, at + 4));
            block.z()[i] = grid.coordinate(2, LittleEndian.i32(records, at + 8));
            block.classes()[i] = (byte) classification.stored(records, at);
            block.returns()[i] = header.format().returns(records, at);
            block.withheld()[i] = withheld.stored(records, at) != 0;
          }
        });
    return block;
  }

  private Attribute find(LasHeader header, String name) {
    Optional<Attribute> found = header.attribute(name);
    if (found.isEmpty()) {
      String names =
          header.attributes().stream().map(Attribute::name).collect(Collectors.joining(", "));
      throw new InputException(
          tile.file() + " has no dimension '" + name + "'. It has " + names + ".");
    }
    return found.get();
  }
}
