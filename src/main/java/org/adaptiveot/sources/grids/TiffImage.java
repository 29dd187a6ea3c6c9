package org.adaptiveot.sources.grids;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_FILL_ORDER;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.grids.TiffDirectory.Values;

/** How an image's samples are stored: in blocks, which are tiles or strips as wide as the image. */
record TiffImage(
    Blocks blocks, Samples samples, TiffCompression compression, Values offsets, Values sizes)
    implements Serializable {

  private static final int WIDEST_BLOCK = 1_000_000;
  private static final long MOST_CELLS = 20_000_000_000L;
  private static final int BLOCKS_AT_ONCE = 1 << 14;

  /** The image's size in cells, and that of a block. Blocks are numbered row by row. */
  record Blocks(int imageWidth, int imageHeight, int width, int height) implements Serializable {
    long across() {
      return (imageWidth - 1) / width + 1L;
    }

    long count() {
      return across() * ((imageHeight - 1) / height + 1);
    }

    long firstColumn(long block) {
      return block % across() * width;
    }

    long firstRow(long block) {
      return block / across() * height;
    }

    /** How many of a block's rows lie in the image. */
    int rows(long block) {
      return (int) Math.min(height, imageHeight - firstRow(block));
    }

    int columns(long block) {
      return (int) Math.min(width, imageWidth - firstColumn(block));
    }
  }

  /**
   * The numbers of a cell.
   *
   * @param bits those of the type, or 1 in a mask
   * @param interleaved how many a cell has in each block
   * @param planes how many sets of blocks there are
   * @param predictor 1 for none, 2 for differences of integers, 3 for those of floats' bytes
   */
  record Samples(
      DataType type, int bits, int interleaved, int planes, int predictor, boolean bigEndian)
      implements Serializable {}

  /** Checks that every block lies in the file. The caller has checked the count of samples. */
  static TiffImage of(TiffDirectory tags) throws IOException {
    int width = tags.integer(TAG_IMAGE_WIDTH, 0);
    int height = tags.integer(TAG_IMAGE_LENGTH, 0);
    int rows =
        tags.integer(TAG_TILE_LENGTH, Math.min(height, tags.integer(TAG_ROWS_PER_STRIP, height)));
    Blocks blocks = new Blocks(width, height, tags.integer(TAG_TILE_WIDTH, width), rows);
    if (width < 1 || height < 1 || blocks.width < 1 || blocks.height < 1) {
      throw new Damage("has an image, tiles or strips without a size");
    }
    if ((long) width * height > MOST_CELLS) {
      throw Damage.pastLimit(Damage.number((long) width * height) + " cells", MOST_CELLS);
    }
    if (blocks.width > WIDEST_BLOCK) {
      throw Damage.pastLimit(Damage.number(blocks.width) + " cells in a row", WIDEST_BLOCK);
    }
    TiffCompression compression = TiffCompression.of(tags.integer(TAG_COMPRESSION, 1));
    TiffImage image =
        new TiffImage(
            blocks,
            samples(tags, compression),
            compression,
            tags.required(tags.has(TAG_TILE_OFFSETS) ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS),
            tags.required(
                tags.has(TAG_TILE_BYTE_COUNTS) ? TAG_TILE_BYTE_COUNTS : TAG_STRIP_BYTE_COUNTS));
    image.checkBlocks(tags.source());
    return image;
  }

  private static Samples samples(TiffDirectory tags, TiffCompression compression)
      throws IOException {
    int bits = tags.integer(TAG_BITS_PER_SAMPLE, 1);
    int format = tags.integer(TAG_SAMPLE_FORMAT, 1);
    DataType type =
        DataType.of(format == 3 ? "F" : format == 2 ? "I" : "U", bits == 1 ? 8 : bits).orElse(null);
    int predictor = compression.usesPredictor() ? tags.integer(TAG_PREDICTOR, 1) : 1;
    if (type == null
        || format > 4
        || Arrays.stream(tags.numbers(TAG_BITS_PER_SAMPLE)).anyMatch(other -> other != bits)
        || predictor < 1
        || predictor > (bits == 1 ? 1 : 3)
        || tags.integer(TAG_FILL_ORDER, 1) != 1) {
      throw new Damage(
          "stores its numbers of " + bits + " bits in a way that is not read",
          "Convert it: gdal_translate -ot Float64 FILE out.tif");
    }
    int count = tags.integer(TAG_SAMPLES_PER_PIXEL, 1);
    int planes = tags.integer(TAG_PLANAR_CONFIGURATION, 1) == 2 ? count : 1;
    return new Samples(type, bits, count / planes, planes, predictor, tags.bigEndian());
  }

  int rowBytes() {
    return (blocks.width * samples.interleaved * samples.bits + 7) / 8;
  }

  private void checkBlocks(ByteSource source) throws IOException {
    long count = blocks.count() * samples.planes;
    if (offsets.count() != count || sizes.count() != count) {
      throw new Damage("lists other tiles or strips than its size calls for");
    }
    for (long first = 0; first < count; first += BLOCKS_AT_ONCE) {
      int length = (int) Math.min(BLOCKS_AT_ONCE, count - first);
      double[] starts = offsets.read(source, first, length);
      double[] lengths = sizes.read(source, first, length);
      for (int i = 0; i < length; i++) {
        if (!(starts[i] >= 0 && lengths[i] >= 0 && starts[i] + lengths[i] <= source.size())) {
          throw new Damage(
              "ends after %s bytes, but its cells run to byte %s"
                  .formatted(
                      Damage.number(source.size()),
                      Damage.number((long) (starts[i] + lengths[i]))));
        }
      }
    }
  }
}
