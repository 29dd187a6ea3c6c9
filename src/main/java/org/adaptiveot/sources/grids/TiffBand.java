package org.adaptiveot.sources.grids;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.grids.TiffImage.Samples;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IORunnable;
import org.apache.commons.io.input.ProxyInputStream;

/** One of the samples of each cell of an image, counted from 0. */
record TiffBand(TiffImage image, int sample) implements Serializable {
  /** A reader of so many blocks from the first. */
  Reader open(ByteSource source, long first, int count) throws IOException {
    long stored = first + (image.samples().planes() > 1 ? sample * image.blocks().count() : 0);
    return new Reader(
        source,
        image.offsets().read(source, stored, count),
        image.sizes().read(source, stored, count));
  }

  /** Unpacks a row at a time, so that a block of any size takes little memory. */
  final class Reader implements Closeable {
    private final ByteSource source;
    private final double[] offsets;
    private final double[] sizes;
    private final byte[] bytes = new byte[image.rowBytes()];
    private final double[] values = new double[image.blocks().width()];
    private InputStream block = InputStream.nullInputStream();
    private int current;

    private Reader(ByteSource source, double[] offsets, double[] sizes) {
      this.source = source;
      this.offsets = offsets;
      this.sizes = sizes;
    }

    /** Moves to a row of one of its blocks. GDAL stores no block that is empty: then false. */
    boolean start(int index, int row) throws IOException {
      current = index;
      block.close();
      long size = (long) sizes[index];
      if (size == 0) {
        return false;
      }
      InputStream packed =
          new ProxyInputStream(source.stream((long) offsets[index], size)) {
            @Override
            protected void handleIOException(IOException failure) {
              throw new UncheckedIOException(failure);
            }
          };
      unpacking(
          () -> {
            block =
                image
                    .compression()
                    .unpack(new BufferedInputStream(packed, (int) Math.min(size, 1 << 16)));
            if (image.compression() == TiffCompression.NONE) {
              block.skipNBytes((long) row * bytes.length);
            } else {
              IOUtils.skipFully(block, (long) row * bytes.length);
            }
          });
      return true;
    }

    /** The next row, in an array that is used again. */
    double[] next() throws IOException {
      unpacking(() -> IOUtils.readFully(block, bytes));
      Samples samples = image.samples();
      int stride = samples.interleaved();
      int own = samples.planes() > 1 ? 0 : sample;
      if (samples.bits() == 1) {
        Arrays.setAll(values, i -> (bytes[i / 8] >> (7 - i % 8)) & 1);
        return values;
      }
      int size = samples.type().size();
      // The predictor for floats puts the row's highest bytes first, then the next highest.
      boolean spread = samples.predictor() == 3;
      for (int i = stride; spread && i < bytes.length; i++) {
        bytes[i] += bytes[i - stride];
      }
      int step = spread ? bytes.length / size : samples.bigEndian() ? 1 : -1;
      int unused = Long.SIZE - samples.bits();
      boolean signed = samples.type().name().startsWith("INT");
      long sum = 0;
      for (int i = 0; i < values.length; i++) {
        int at = spread ? i * stride + own : (i * stride + own) * size + (step < 0 ? size - 1 : 0);
        long bits = 0;
        for (int j = 0; j < size; j++) {
          bits = bits << 8 | (bytes[at + j * step] & 0xFF);
        }
        sum = samples.predictor() == 2 ? sum + bits : bits;
        values[i] =
            samples.type().valueOf(signed ? sum << unused >> unused : sum << unused >>> unused);
      }
      return values;
    }

    /** Reads past the rows below the image, to the checksum that most methods end with. */
    void finish(int rowsLeft) throws IOException {
      unpacking(() -> IOUtils.skip(block, (long) rowsLeft * bytes.length + 1));
    }

    @Override
    public void close() throws IOException {
      block.close();
    }

    /** Tells a failure of the file system from bytes that cannot be unpacked. */
    private void unpacking(IORunnable step) throws IOException {
      try {
        step.run();
      } catch (UncheckedIOException e) {
        throw e.getCause();
      } catch (IOException e) {
        throw new Damage("has damaged cells at byte " + Damage.number((long) offsets[current]));
      }
    }
  }
}
