package org.adaptiveot.jobs.series;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32C;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.window.Dimension;
import org.adaptiveot.jobs.change.window.PointResults;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.series.History;

/**
 * What one epoch says of each point of one batch of the first. Rows have a fixed length and come in
 * blocks with a checksum, so that a few points' rows can be read from every epoch at once. The
 * format's version is that of the {@link Comparison} beside it.
 */
record ReadingsFile(Folder folder, Batch batch) {
  static final int BLOCK = 1024;

  private static final List<Dimension> FLOATS =
      List.of(
          Dimension.DISTANCE,
          Dimension.LOD,
          Dimension.DX,
          Dimension.DY,
          Dimension.DZ,
          Dimension.DXY_UNCERTAINTY,
          Dimension.DZ_UNCERTAINTY);

  /** Those, the class and the normal. */
  private static final int ROW_BYTES = FLOATS.size() * Float.BYTES + 1 + 3;

  private static final int BLOCK_BYTES = BLOCK * ROW_BYTES + Integer.BYTES;

  /** Some consecutive blocks. */
  record Rows(ByteBuffer bytes) {

    /** Copies a row into a history, and writes its normal. */
    void get(int row, History history, int epoch, double[] normal) {
      bytes.position(row / BLOCK * BLOCK_BYTES + row % BLOCK * ROW_BYTES);
      history.distance[epoch] = bytes.getFloat();
      history.lod[epoch] = bytes.getFloat();
      for (int axis = 0; axis < 3; axis++) {
        history.motion[epoch][axis] = bytes.getFloat();
      }
      history.horizontalUncertainty[epoch] = bytes.getFloat();
      history.verticalUncertainty[epoch] = bytes.getFloat();
      history.change[epoch] = bytes.get();
      for (int axis = 0; axis < 3; axis++) {
        normal[axis] = bytes.get() / PointResults.NORMAL_UNIT;
      }
    }
  }

  void write(PointResults results) {
    int points = batch.points();
    folder.write(
        name(),
        out -> {
          for (int first = 0; first < points; first += BLOCK) {
            ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
            for (int i = first; i < Math.min(points, first + BLOCK); i++) {
              for (Dimension column : FLOATS) {
                block.putFloat((float) results.get(column.index(), i));
              }
              block.putInt(
                  (int) results.get(Dimension.CHANGE.index(), i) << 24 | results.normal(i));
            }
            out.write(block.putInt(BLOCK * ROW_BYTES, checksum(block.array(), 0)).array());
          }
        });
  }

  /** Reads so many rows from the start of a block. */
  Rows read(int first, int count) {
    byte[] bytes = new byte[(count + BLOCK - 1) / BLOCK * BLOCK_BYTES];
    try (var in = folder.storage().fileSystem(folder.root()).open(folder.path(name()))) {
      in.readFully((long) (first / BLOCK) * BLOCK_BYTES, bytes);
    } catch (EOFException | FileNotFoundException e) {
      throw SeriesStore.damaged(folder, name(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    for (int start = 0; start < bytes.length; start += BLOCK_BYTES) {
      if (buffer.getInt(start + BLOCK * ROW_BYTES) != checksum(bytes, start)) {
        throw SeriesStore.damaged(folder, name(), new IOException("wrong checksum"));
      }
    }
    return new Rows(buffer);
  }

  /** It holds the count, so that a release which cuts other batches misreads nothing. */
  private String name() {
    return "readings/" + batch.number() + "-" + batch.points();
  }

  private static int checksum(byte[] bytes, int start) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, start, BLOCK * ROW_BYTES);
    return (int) crc.getValue();
  }
}
