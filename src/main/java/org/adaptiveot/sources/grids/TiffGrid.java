package org.adaptiveot.sources.grids;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_EXTRA_SAMPLES;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.las.bytes.ByteSource;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.grids.TiffImage.Blocks;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.tables.TableOptions;
import org.jspecify.annotations.Nullable;

/**
 * The heights in a GeoTIFF, in the order of its tiles or strips.
 *
 * @param mask an alpha band or a mask with the same blocks, which is 0 where a cell is empty
 */
public record TiffGrid(InputFile file, TiffBand heights, @Nullable TiffBand mask)
    implements Serializable {
  private static final int FULL_IMAGE = 0;
  private static final int OVERVIEW_BIT = 1;
  private static final int MASK_BIT = 4;

  /** A block that has more cells is read in several parts. */
  private static final int LARGEST_PART = 4 * PointRows.USUAL_PART;

  /** Whether a file is a sound TIFF that holds colours or shades, and no heights. */
  public static boolean isPicture(InputFile file) {
    try (ByteSource source = HadoopBytes.open(file)) {
      return isPicture(TiffDirectory.all(source).get(0));
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isPicture(TiffDirectory tags) throws IOException {
    return tags.integer(TAG_PHOTOMETRIC_INTERPRETATION, 1) > 1
        || tags.integer(TAG_BITS_PER_SAMPLE, 1) <= Byte.SIZE;
  }

  /** Checks the tags, and that every block lies in the file. */
  public static PointRows open(InputFile file, TableOptions options) throws IOException {
    try (ByteSource source = HadoopBytes.open(file)) {
      List<TiffDirectory> images = TiffDirectory.all(source);
      TiffDirectory tags = only(images, FULL_IMAGE);
      if (tags == null || isPicture(tags)) {
        throw new Damage(
            "is a picture, such as an orthophoto or a hillshade, and no grid of heights",
            "Name the heights alone. If these are heights: gdal_translate -ot Float32 FILE out.tif");
      }
      int bands = tags.integer(TAG_SAMPLES_PER_PIXEL, 1);
      boolean alpha = bands == 2 && List.of(1, 2).contains(tags.integer(TAG_EXTRA_SAMPLES, 0));
      if (bands != 1 && !alpha) {
        throw new Damage(
            "has " + bands + " bands, and does not say which holds the heights",
            "Pick it: gdal_translate -b 1 FILE out.tif");
      }
      TiffImage image = TiffImage.of(tags);
      Sidecars sidecars = new Sidecars(file);
      TiffMetadata metadata = new TiffMetadata(tags, sidecars);
      TiffBand mask = alpha ? new TiffBand(image, 1) : mask(images, image, sidecars);
      return metadata
          .cells(options.noData())
          .rows(new TiffGrid(file, new TiffBand(image, 0), mask).parts());
    }
  }

  /** The one image of a type that is no overview, if there is one. */
  private static @Nullable TiffDirectory only(List<TiffDirectory> images, int type)
      throws IOException {
    TiffDirectory found = null;
    for (TiffDirectory image : images) {
      if ((image.integer(TAG_NEW_SUBFILE_TYPE, FULL_IMAGE) & (OVERVIEW_BIT | MASK_BIT)) == type) {
        if (found != null) {
          throw new Damage(
              "holds several images", "Pick one: gdal_translate GTIFF_DIR:1:FILE out.tif");
        }
        found = image;
      }
    }
    return found;
  }

  private static @Nullable TiffBand mask(
      List<TiffDirectory> images, TiffImage heights, Sidecars sidecars) throws IOException {
    TiffDirectory tags = only(images, MASK_BIT);
    if (tags == null && sidecars.afterEnding(".msk").isEmpty()) {
      return null;
    }
    if (tags != null && tags.integer(TAG_SAMPLES_PER_PIXEL, 1) == 1) {
      TiffImage mask = TiffImage.of(tags);
      if (mask.blocks().equals(heights.blocks())) {
        return new TiffBand(mask, 0);
      }
    }
    throw new Damage(
        "marks its empty cells in a .msk file or another mask that is not read",
        "Convert it: gdalwarp -ot Float32 -dstnodata -9999 FILE out.tif");
  }

  private List<GridPatch.Source> parts() {
    Blocks blocks = heights.image().blocks();
    int rows = Math.min(blocks.height(), LARGEST_PART / blocks.width());
    int together = Math.max(1, PointRows.USUAL_PART / (rows * blocks.width()));
    List<GridPatch.Source> parts = new ArrayList<>();
    for (long block = 0; block < blocks.count(); block += together) {
      long first = block;
      int count = (int) Math.min(together, blocks.count() - block);
      for (long row = 0; row < blocks.rows(block); row += rows) {
        int from = (int) row;
        parts.add(patches -> read(first, count, from, rows, patches));
      }
    }
    return parts;
  }

  /** Reads so many rows at most of each of some blocks. */
  private void read(long first, int count, int from, int rows, GridPatch.Builder patches)
      throws IOException {
    Blocks blocks = heights.image().blocks();

    try (ByteSource source = HadoopBytes.open(file);
        TiffBand.Reader values = heights.open(source, first, count);
        TiffBand.Reader marks = mask == null ? null : mask.open(source, first, count)) {
      for (int i = 0; i < count; i++) {
        long block = first + i;
        if (!values.start(i, from) || (marks != null && !marks.start(i, from))) {
          continue;
        }
        int to = (int) Math.min(blocks.rows(block), (long) from + rows);
        long west = blocks.firstColumn(block);
        long north = blocks.firstRow(block);
        int columns = blocks.columns(block);
        for (int row = from; row < to; row++) {
          double[] stored = Arrays.copyOf(values.next(), columns);
          if (marks != null) {
            double[] filled = marks.next();
            Arrays.setAll(stored, column -> filled[column] == 0 ? Double.NaN : stored[column]);
          }
          patches.add(west, north + row, stored);
        }
        if (to == blocks.rows(block)) {
          values.finish(blocks.height() - to);
        }
      }
    }
  }
}
