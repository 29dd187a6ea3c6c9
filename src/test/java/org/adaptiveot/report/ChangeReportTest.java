package org.adaptiveot.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangeReportTest {
  private static final String AWKWARD = "</script><img src=x onerror=document.title=1>.laz";

  private static ChangeReport report(
      ChangeMap map, List<ChangeReport.Listed> objects, List<String> warnings) {
    Plot histogram =
        new Plot("Distance", "m", "points").histogram("", Ink.BLUE, -1, 1, new double[] {1, 5, 2});
    List<Page.Fact> facts = List.of(new Page.Fact("Offset", "0.5 m", "survey-wide"));
    return new ChangeReport(
        AWKWARD,
        facts,
        warnings,
        map,
        List.of(histogram),
        objects,
        objects.size(),
        List.of(),
        Map.of("--before", AWKWARD));
  }

  /** 100 by 80 m of a ridge: a strip moved 1 m east, and a house of 10 by 10 m is gone. */
  private static ChangeReport scene() {
    RasterExtent extent = new RasterExtent(500_000, 4_000_080, 1, 100, 80);
    float[] surface = new float[extent.cells()];
    float[] height = new float[extent.cells()];
    float[] east = new float[extent.cells()];
    byte[] classes = new byte[extent.cells()];
    for (int cell = 0; cell < extent.cells(); cell++) {
      int column = cell % 100;
      int row = cell / 100;
      surface[cell] = -0.3f * Math.abs(column - 50);
      if (column < 30) {
        classes[cell] = 1;
        east[cell] = 1;
      } else if (column >= 70 && column < 80 && row >= 10 && row < 20) {
        classes[cell] = 2;
        height[cell] = -6;
      }
    }
    float[] none = new float[extent.cells()];
    return report(
        new ChangeMap(extent, surface, height, east, none, none, classes),
        List.of(
            new ChangeReport.Listed(
                "1", "moved", 2400, 0, 0, 1, 1, box(500_000, 4_000_000, 30, 80)),
            new ChangeReport.Listed(
                "2", "removed", 100, 6, 600, Double.NaN, 0.9, box(500_070, 4_000_060, 10, 10))),
        List.of(AWKWARD));
  }

  private static double[] box(double x, double y, double width, double depth) {
    return new double[] {x, y, x + width, y, x + width, y + depth, x, y + depth};
  }

  @Test
  void slopesThatFaceWestAreBrighterThanThoseThatFaceEast() {
    byte[] shade = scene().map().hillshade();
    // The sun's direction is (-1/2, 1/2, √½) and the normals are (∓0.3, 0, 1)/√1.09.
    assertThat(Byte.toUnsignedInt(shade[4020])).isEqualTo(210);
    assertThat(Byte.toUnsignedInt(shade[4080])).isEqualTo(137);
  }

  @Test
  void staysUnderTenMegabytesWhenNothingCompresses() {
    Random random = new Random(1);
    float[][] noise = new float[5][ChangeMap.MOST_CELLS];
    for (float[] layer : noise) {
      for (int cell = 0; cell < layer.length; cell++) {
        float even = 2 * random.nextFloat() - 1;
        layer[cell] = 100 * even * even * even;
      }
    }
    byte[] classes = new byte[ChangeMap.MOST_CELLS];
    random.nextBytes(classes);
    ChangeMap map =
        new ChangeMap(
            new RasterExtent(0, 1000, 1, 1000, 1000),
            noise[0],
            noise[1],
            noise[2],
            noise[3],
            noise[4],
            classes);
    var object =
        new ChangeReport.Listed(
            "1", "removed", 1, 1, 1, 1, 1, random.doubles(20_000, 0, 1000).toArray());
    String html =
        report(
                map,
                Collections.nCopies(100_000, object),
                Collections.nCopies(100_000, "<".repeat(5000)))
            .html();
    assertThat(html.getBytes(StandardCharsets.UTF_8).length).isLessThan(9_500_000);
    assertThat(html.contains("the largest 500 of 100,000 objects")).isTrue();
  }

  @Test
  void theMapAndTheTableWorkInChromium(@TempDir Path folder) throws IOException {
    Path page = Files.writeString(folder.resolve("report.html"), scene().html());
    assertThat(Needs.python("src/test/python/browse_report.py", page, AWKWARD))
        .contains("the report works");
  }
}
