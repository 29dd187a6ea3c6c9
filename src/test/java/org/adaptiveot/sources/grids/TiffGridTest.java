package org.adaptiveot.sources.grids;

import static org.adaptiveot.testing.TileFiles.columns;
import static org.adaptiveot.testing.TileFiles.tile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** GDAL writes each file, from a grid whose heights are a known function of the cell. */
class TiffGridTest {
  private static final double WEST = 500_000;
  private static final double NORTH = 4_000_100;
  private static final String TILES = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32";

  @TempDir Path folder;
  private int width = 150;
  private int height = 70;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-ot Float32",
        "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 " + TILES,
        "-ot Float32 -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=70",
        "-ot Float64 -co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES",
        "-ot Float64 -co COMPRESS=LZMA -co BIGTIFF=YES -co ENDIANNESS=BIG",
        "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG " + TILES,
        "-ot Int32 -co COMPRESS=PACKBITS -mo AREA_OR_POINT=Point",
        "-ot Int16 -co SPARSE_OK=YES " + TILES,
        "-of COG -co BLOCKSIZE=128",
        "-ot UInt16 -scale -200 800 0 10000 -a_scale 0.1 -a_offset -200 -a_nodata none -mask mask,1 --config GDAL_TIFF_INTERNAL_MASK YES",
        "-ot Int16 -scale 0 1 0 10 -a_scale 0.1 -a_srs EPSG:26917+5703",
        "-ot Float32 -b 1 -b mask -a_nodata none -co ALPHA=YES -co COMPRESS=DEFLATE -co PREDICTOR=3",
        "-ot Int16 -b 1 -b mask -a_nodata none -co ALPHA=YES -co INTERLEAVE=BAND " + TILES,
        "-ot Int16 -scale 0 1 0 10 -a_scale 0.1 -co PROFILE=BASELINE",
      })
  void readsWhatGdalWrites(String options) throws IOException {
    Tile tile = tile(translated(options));

    assertHoldsTheCells(tile);
    assertThat(tile.crs().epsg()).isEqualTo(26917);
    assertThat(tile.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-co BLOCKYSIZE=1000 -co COMPRESS=DEFLATE -co ZLEVEL=1", "-co TILED=YES"})
  void readsALargeGridInParts(String options) throws IOException {
    width = 1100;
    height = 1000;
    Tile tile = tile(translated(options));

    assertThat(tile.entryPoints()).hasSizeGreaterThan(1);
    assertHoldsTheCells(tile);
  }

  @Test
  void takesPlaceAndSystemFromSidecars() throws IOException {
    Path file = translated("-co PROFILE=BASELINE -co TFW=YES");
    Files.writeString(
        folder.resolve("a.tif.aux.xml"),
        "<PAMDataset><PAMRasterBand band='1'><NoDataValue>-999</NoDataValue><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>");
    Files.writeString(folder.resolve("a.prj"), Crs.parse("EPSG:26918").wkt());

    assertHoldsTheCells(tile(file));
    assertThat(tile(file).crs().epsg()).isEqualTo(26918);
    assertThat(tile(file).crs().verticalUnit()).isEqualTo(LengthUnit.FOOT);
    Files.delete(folder.resolve("a.tfw"));
    assertThatThrownBy(() -> tile(file)).hasMessageContaining("world file");
  }

  @Test
  void placesATurnedGrid() throws IOException {
    Files.writeString(
        folder.resolve("turned.vrt"),
        """
        <VRTDataset rasterXSize="2" rasterYSize="2">
          <GeoTransform>100, 4, 3, 200, 3, -4</GeoTransform>
          <VRTRasterBand dataType="Float32" band="1"/>
        </VRTDataset>""");
    Needs.program("gdal_translate", "-q", folder.resolve("turned.vrt"), folder.resolve("a.tif"));

    double[][] cells = columns(tile(folder.resolve("a.tif")), "x", "y");

    assertThat(cells[0]).containsExactly(new double[] {103.5, 107.5, 106.5, 110.5}, within(1e-9));
    assertThat(cells[1]).containsExactly(new double[] {199.5, 202.5, 195.5, 198.5}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-ot Byte -a_nodata none | is a picture",
        "-b 1 -b 1 | has 2 bands",
        "-co COMPRESS=LERC | compressed with LERC",
        "-co NBITS=16 | numbers of 16 bits",
        "-mask 1 --config GDAL_TIFF_INTERNAL_MASK NO | .msk",
        "-gcp 0 0 5 5 -gcp 9 0 8 5 -gcp 0 9 5 2 | control points",
      })
  void namesWhatItDoesNotReadAndHowToConvertIt(String options, String message) throws IOException {
    Path file = translated(options);

    assertThatThrownBy(() -> tile(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.tif", message, "gdal")
        .hasMessageNotContaining("Copy it again");
  }

  @Test
  void findsACutAndAChangedByte() throws IOException {
    Path file = translated("-co COMPRESS=DEFLATE");
    byte[] bytes = Files.readAllBytes(file);

    Files.write(file, Arrays.copyOf(bytes, bytes.length - 1));
    assertThatThrownBy(() -> tile(file)).hasMessageContainingAll("ends after", "Copy it again");
    bytes[bytes.length - 1]++;
    Files.write(file, bytes);
    assertThatThrownBy(() -> tile(file)).hasMessageContaining("damaged cells");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-ot Int16 -a_scale 2 -co COMPRESS=LZW -co PREDICTOR=2 " + TILES,
        "-co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES",
        "-co COMPRESS=PACKBITS -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES"
      })
  void mutationsEndInPointsOrOurOwnError(String options) throws IOException {
    width = 20;
    height = 6;

    assertThat(TileFiles.fuzz(translated(options), 200, bytes -> bytes)).isBetween(10, 190);
  }

  /** Whole numbers, which every type holds. The north-west has an empty tile. */
  private static int heightAt(int column, int row) {
    boolean empty = (column < 16 && row < 32) || (column + row) % 11 == 0;
    return empty ? -999 : (column * column * 31 + row * 17 + column * row * 7) % 900 - 150;
  }

  private Path source() throws IOException {
    ByteBuffer cells = ByteBuffer.allocate(4 * width * height).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < width * height; i++) {
      cells.putFloat(heightAt(i % width, i / width));
    }
    Files.writeString(
        folder.resolve("source.hdr"),
        "ncols %d\nnrows %d\nulxmap %s\nulymap %s\nxdim 0.5\nydim 0.25\nnodata -999\nnbits 32\npixeltype float\nbyteorder I\n"
            .formatted(width, height, WEST + 0.25, NORTH - 0.125));
    return Files.write(folder.resolve("source.flt"), cells.array());
  }

  private Path translated(String options) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("-q", "-a_srs", "EPSG:26917"));
    arguments.addAll(List.of(options.split(" ")));
    arguments.addAll(List.of(source(), folder.resolve("a.tif")));
    Needs.program("gdal_translate", arguments.toArray());
    return folder.resolve("a.tif");
  }

  private void assertHoldsTheCells(Tile tile) {
    BitSet expected = new BitSet();
    for (int i = 0; i < width * height; i++) {
      expected.set(i, heightAt(i % width, i / width) != -999);
    }
    double[][] cells = columns(tile, "x", "y", "z");
    BitSet found = new BitSet();
    double worst = 0;
    for (int i = 0; i < cells[0].length; i++) {
      double across = (cells[0][i] - WEST) / 0.5 - 0.5;
      double down = (NORTH - cells[1][i]) / 0.25 - 0.5;
      int column = (int) Math.round(across);
      int row = (int) Math.round(down);
      found.set(row * width + column);
      double error = Math.abs(cells[2][i] - heightAt(column, row));
      worst = Math.max(worst, error + Math.abs(across - column) + Math.abs(down - row));
    }
    assertThat(cells[0].length).isEqualTo(expected.cardinality());
    assertThat(found.equals(expected)).as("the cells that have heights").isTrue();
    assertThat(worst).isLessThan(1e-5);
  }
}
