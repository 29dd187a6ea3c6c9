package org.adaptiveot.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeoTiffTest {
  private static final short[] UTM_17N = {1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32617};
  private static final GeoTiff TIFF =
      new GeoTiff(new RasterExtent(634_000, 4_832_000, 0.5, 3, 2), UTM_17N, new double[0], "");

  @TempDir Path folder;

  private static String valueAt(Path file, double x, double y) {
    return Needs.program("gdallocationinfo", "-valonly", "-geoloc", file, x, y).strip();
  }

  @Test
  void gdalFindsEachValueInItsPlace() throws IOException {
    Path file = folder.resolve("values.tif");
    try (OutputStream out = Files.newOutputStream(file)) {
      TIFF.writeValues(new float[] {1.5f, 2, 3, Float.NaN, 5, -6.25f}, out);
    }
    assertThat(Needs.program("gdalinfo", file))
        .contains("UTM zone 17N", "Float32", "NoData Value=-9999");
    assertThat(valueAt(file, 634_000.1, 4_831_999.9)).isEqualTo("1.5");
    assertThat(valueAt(file, 634_001.4, 4_831_999.1)).isEqualTo("-6.25");
    assertThat(valueAt(file, 634_000.1, 4_831_999.1)).isEqualTo("-9999");
  }

  @Test
  void gdalFindsClassesWithTheirColours() throws IOException {
    Path file = folder.resolve("classes.tif");
    try (OutputStream out = Files.newOutputStream(file)) {
      TIFF.writeClasses(new byte[] {0, 1, 2, 3, 4, GeoTiff.NO_CLASS}, out);
    }
    assertThat(Needs.program("gdalinfo", file)).contains("NoData Value=255", "3: 0,114,178");
    assertThat(valueAt(file, 634_001.4, 4_831_999.9)).isEqualTo("2");
  }
}
