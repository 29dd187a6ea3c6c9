package org.adaptiveot.sources.e57;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.adaptiveot.testing.TileFiles.columns;
import static org.adaptiveot.testing.TileFiles.tile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class E57FileTest {
  @TempDir static Path folder;

  @BeforeAll
  static void letTheReferenceLibraryWrite() {
    Needs.python("src/test/python/e57_peer.py", folder);
  }

  @Test
  void givesTheValidPointsOfEveryKindOfScanInTheFilesFrame() throws IOException {
    DoubleBuffer expected =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("large.rows"))).asDoubleBuffer();
    Tile tile = tile(folder.resolve("large.e57"));

    double[][] read = columns(tile, "x", "y", "z", "intensity", "point_source_id");

    assertThat(read.length * read[0].length).isEqualTo(expected.limit());
    double worst = 0;
    for (int i = 0; i < expected.limit(); i++) {
      worst = Math.max(worst, Math.abs(read[i % read.length][i / read.length] - expected.get(i)));
    }
    assertThat(worst).isLessThan(1e-6);
    assertThat(tile.entryPoints()).hasSize(4);
    assertThat(tile.warnings()).isEmpty();
  }

  @Test
  void tellsTheSystemTheReturnsAndWhereEachPosedScannerStood() {
    Tile tile = tile(folder.resolve("small.e57"));

    assertThat(tile.scanners())
        .containsExactly(new double[] {500, -200, 30}, new double[] {450, -210, 31});
    assertThat(tile.crs().epsg()).isEqualTo(26917);
    assertThat(columns(tile, "return_number")[0]).startsWith(1).endsWith(1);
    assertThat(EpochDate.scanned(TileFiles.STORAGE, List.of(tile.file())).orElseThrow().text())
        .isEqualTo("2024-05-17T09:30:00");
  }

  @Test
  void findsACutAndAChangedByteAmongThePoints() throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve("large.e57"));
    Path cut = Files.write(folder.resolve("cut.e57"), Arrays.copyOf(bytes, 100_000));
    bytes[50_000]++;
    Path changed = Files.write(folder.resolve("changed.e57"), bytes);

    assertThatThrownBy(() -> tile(cut)).hasMessageContainingAll("ends after 100,000", "Copy it");
    assertThatThrownBy(() -> tile(changed))
        .hasMessageContaining("checksum in the page at byte 49,152");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "recordCount=\"9\" | recordCount=\"x\" | 'x' in place of a whole number",
        "maximum=\"50000\" | maximum=\"9e999\" | whole number",
        "maximum=\"2047\" | maximum=\"-047\" | no range for its field intensity",
        "cartesianZ | cartesianW | neither Cartesian nor spherical",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?> | <!DOCTYPE e57Root SYSTEM \"absent.dtd\"> | not sound XML"
      })
  void refusesADescriptionThatGivesNoPoints(String sound, String faulty, String message)
      throws IOException {
    String text = Files.readString(folder.resolve("small.e57"), ISO_8859_1);
    byte[] bytes = text.replace(sound, faulty).getBytes(ISO_8859_1);
    Path file = Files.write(folder.resolve("faulty.e57"), sealed(bytes));

    assertThatThrownBy(() -> tile(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("faulty.e57", message);
  }

  @Test
  void mutationsEndInPointsOrOurOwnError() throws IOException {
    assertThat(TileFiles.fuzz(folder.resolve("small.e57"), 400, E57FileTest::sealed))
        .isBetween(20, 380);
  }

  private static byte[] sealed(byte[] file) {
    for (int at = 0; at < file.length; at += 1024) {
      CRC32C checksum = new CRC32C();
      checksum.update(file, at, 1020);
      ByteBuffer.wrap(file).putInt(at + 1020, (int) checksum.getValue());
    }
    return file;
  }

  @Test
  void isInMetresWhateverTheUnitOfItsSystem() throws IOException {
    Files.writeString(folder.resolve("feet.prj"), "EPSG:2263");
    Crs crs = tile(Files.copy(folder.resolve("small.e57"), folder.resolve("feet.e57"))).crs();

    assertThat(List.of(crs.horizontalUnit(), crs.verticalUnit())).containsOnly(LengthUnit.METRE);
    assertThat(crs.warnings()).singleElement().asString().contains("--units");
  }
}
