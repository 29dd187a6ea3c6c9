package org.adaptiveot.sources.tiles;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.adaptiveot.testing.TileFiles.STORAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListingTest {
  private static final String GRID = "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n7\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.rcp | PK\\3\\4 | ReCap project or scan. Export it from ReCap",
        "a.RXP | \\1\\2 | RIEGL",
        "a.fls | \\1\\2 | FARO SCENE",
        "a.zip | PK\\3\\4 | Unpack it",
        "a.laz | PK\\3\\4 | Unpack it",
        "a.laz | version https://git-lfs.github.com/spec/v1 | git lfs pull",
        "a.las.gz | \\37\\213 | Unpack it",
        "a.las | AC1032\\0\\0 | CAD drawing",
        "a.shp | \\0\\0\\47\\12 | ogr2ogr",
        "a.obj | o cube | mesh",
        "a.xyz | v 1 2 3\\nv 4 5 6\\nf 1 2 1 | mesh",
        "a.e57 | SQLite format 3\\0 | GeoPackage",
        "a.tif | \\0\\0\\0\\14jP  \\r\\n | JPEG 2000",
        "a.asc | DSAA\\n2 2\\n0 1\\n0 1\\n0 1\\n0 0\\n1 1 | Surfer grid. If it holds heights, convert it: gdal_translate",
        "a.asc | north: 1\\nsouth: 0\\neast: 1\\nwest: 0\\nrows: 1\\ncols: 1\\n5 | GRASS",
        "a.pts | 1\\n1\\n0 0 0\\n1 0 0\\n0 1 0\\n0 0 1\\n1 0 0 0\\n0 1 0 0\\n0 0 1 0\\n0 0 0 1\\n1 2 3 4 | PTX",
        "a.bin | ASTM-E57 | end its name in .e57",
        "a.txt | ply\\nformat ascii 1.0\\n | end its name in .ply",
        "a.what | \\1\\2 | is in no format that we know. Tiles end in",
      })
  void namesAFormatThatIsNotReadAndTheWayToConvertIt(String name, String start, String message)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name), start.translateEscapes(), ISO_8859_1);

    assertThatThrownBy(() -> TileFiles.tile(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, message)
        .hasMessageNotContaining("Copy it again");
  }

  @Test
  void tellsOfSurveyDataThatItPassesOver() throws IOException {
    write("a.rxp", "b.rxp", "c.zip", "photo.jpg");
    assertThatThrownBy(this::listing).hasMessageContainingAll("a.rxp and 1 more", "RIEGL", "c.zip");
    assertThatThrownBy(this::table).hasMessageContaining("RIEGL");

    Files.writeString(folder.resolve("d.csv"), "x,y,z\n1,2,3\n");

    assertThat(names()).containsExactly("d.csv");
    assertThat(listing().warnings()).hasSize(2).isEqualTo(table().warnings());
  }

  @Test
  void besideCloudsReadsNeitherGridsNorASecondCopyOfAScan() throws IOException {
    write("a.laz", "a.e57", "b.e57", "c.pcd", "dem.tif", "dem.asc");

    assertThat(names()).containsExactly("a.laz", "b.e57", "c.pcd");
    assertThat(String.join("\n", listing().warnings())).contains("a.e57", "dem.tif", "dem.asc");
  }

  @Test
  void tellsGridsFromTheirIndexesAndTablesFromTheirPictures() throws IOException {
    Files.writeString(folder.resolve("index.csv"), "x,y,z\n1,2,3\n");
    tiff("a.tif", BufferedImage.TYPE_INT_RGB);
    assertThat(names()).containsExactly("index.csv");
    assertThat(Listing.holdsTiles(STORAGE, folder.toString())).isFalse();

    tiff("a.tif", BufferedImage.TYPE_USHORT_GRAY);
    Files.writeString(folder.resolve("a.asc"), GRID);
    Files.writeString(folder.resolve("b.asc"), GRID);

    assertThat(names()).containsExactly("a.tif", "b.asc");
    assertThat(Listing.holdsTiles(STORAGE, folder.toString())).isTrue();
  }

  @Test
  void anAsciiGridIsNeverATable() throws IOException {
    Files.writeString(folder.resolve("a.asc"), GRID);

    assertThat(Listing.holdsTiles(STORAGE, folder.toString())).isTrue();
    assertThatThrownBy(this::table).hasMessageContaining("Esri ASCII grid");
  }

  @Test
  void aFewControlPointsHideNoSurvey() throws IOException {
    Files.writeString(folder.resolve("control.xyz"), "1 2 3\n");
    Files.writeString(folder.resolve("a.csv"), "x,y,z\n1,2,3\n4,5,6\n");
    assertThatThrownBy(this::listing).hasMessageContainingAll("a.csv", "control.xyz");

    Files.writeString(folder.resolve("b.asc"), GRID);
    tiff("photo.tif", BufferedImage.TYPE_INT_RGB);
    assertThat(names()).containsExactly("b.asc");

    Files.writeString(folder.resolve("cloud.xyz"), "1 2 3\n".repeat(100));
    assertThat(names()).containsExactly("cloud.xyz", "control.xyz");
  }

  private void tiff(String name, int type) throws IOException {
    ImageIO.write(new BufferedImage(2, 2, type), "tiff", folder.resolve(name).toFile());
  }

  private void write(String... names) throws IOException {
    for (String name : names) {
      Files.write(folder.resolve(name), new byte[1]);
    }
  }

  private Listing listing() {
    return Listing.of(STORAGE, folder.toString());
  }

  private Table table() {
    return Table.open(folder.toString(), STORAGE, TableOptions.DEFAULTS);
  }

  private List<String> names() {
    return listing().files().stream().map(TileFile::name).toList();
  }
}
