package org.adaptiveot.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import org.adaptiveot.report.ChangeReport.Listed;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangeReportTest {
  private static final String AWKWARD = "</script><img src=x onerror=document.title=1>.laz";

  private static final double WEST = 500_000;
  private static final double SOUTH = 4_000_000;

  /** On the cliff: a stable one, and one on the slab. */
  private static final List<ChangeReport.Block> BLOCKS =
      List.of(
          new ChangeReport.Block(new double[] {WEST, SOUTH + 20, 10}, 3, true),
          new ChangeReport.Block(new double[] {WEST, SOUTH + 30, 15}, 3, false));

  /** Gives x, y, z, the normal, the class and the distance at a place of the unit square. */
  private interface Surface {
    double[] at(double u, double v, int epoch);
  }

  private static ChangeReport report(
      ChangeMap map, IntFunction<PointScene> points, List<Listed> objects, List<String> warnings) {
    Plot histogram =
        new Plot("Distance", "m", "points").histogram("", Ink.BLUE, -1, 1, new double[] {1, 5, 2});
    List<List<String>> zones = warnings.stream().map(name -> List.of(name, "12")).toList();
    return new ChangeReport(
        AWKWARD,
        List.of(new Page.Fact("Offset", "0.5 m", "survey-wide")),
        warnings,
        new ChangeReport.Views(map, points, 0.1, BLOCKS, objects, objects.size()),
        List.of(histogram),
        List.of(new ChangeReport.Table("Zones", "", List.of("Zone", "Cut"), zones)));
  }

  private static PointScene sampled(Surface surface) {
    int size = 30_000;
    Random random = new Random(1);
    float[] places = new float[3 * size];
    float[] normals = new float[3 * size];
    float[][] values = new float[5][size];
    for (int i = 0; i < size; i++) {
      double[] point = surface.at(random.nextDouble(), random.nextDouble(), i % 2);
      for (int axis = 0; axis < 3; axis++) {
        places[3 * i + axis] = (float) point[axis];
        normals[3 * i + axis] = (float) point[3 + axis];
      }
      values[0][i] = i % 2;
      values[1][i] = (float) point[6];
      values[2][i] = (float) point[7];
      values[3][i] = point[6] == 1 ? 1 : 0;
    }
    return new PointScene(new double[] {WEST, SOUTH, 0}, places, normals, 0.001)
        .with("epoch", values[0])
        .with("change", values[1])
        .with("distance", values[2])
        .with("dx", values[3])
        .with("dy", values[4])
        .with("dz", values[4]);
  }

  /** An object of this area and depth, and where it went, if anywhere. */
  private static Listed object(String kind, double area, double depth, double... places) {
    double[] ends = places.clone();
    Arrays.setAll(ends, k -> places[k] + new double[] {WEST, SOUTH, 0}[k % 3]);
    double side = Math.sqrt(area);
    return new Listed(
        "1",
        kind,
        "other",
        new ChangeReport.Size(area, depth, area * depth, Double.NaN),
        0.9,
        new ChangeReport.Course(
            Arrays.copyOf(ends, 3),
            Double.NaN,
            Double.NaN,
            ends.length > 3 ? List.of(ends) : List.of()),
        box(ends[0] - side / 2, ends[1] - side / 2, side, side));
  }

  /** 100 by 80 m of a ridge: a strip moved 1 m east, and a house of 10 by 10 m is gone. */
  private static ChangeMap ridgeMap() {
    RasterExtent extent = new RasterExtent(WEST, SOUTH + 80, 1, 100, 80);
    float[] surface = new float[extent.cells()];
    float[] height = new float[extent.cells()];
    float[] east = new float[extent.cells()];
    byte[] classes = new byte[extent.cells()];
    for (int cell = 0; cell < extent.cells(); cell++) {
      double[] point = ridge((cell % 100) / 100.0, (79.5 - Math.floor(cell / 100.0)) / 80, 0);
      surface[cell] = (float) point[2];
      classes[cell] = (byte) point[6];
      east[cell] = point[6] == 1 ? 1 : 0;
      height[cell] = (float) point[7];
    }
    float[] none = new float[extent.cells()];
    return new ChangeMap(extent, surface, height, east, none, none, classes);
  }

  private static double[] ridge(double u, double v, int epoch) {
    double x = 100 * u;
    double y = 80 * v;
    boolean house = x >= 70 && x < 80 && y >= 60 && y < 70;
    boolean gone = house && epoch == 0;
    double z = -0.3 * Math.abs(x - 50) + (gone ? 6 : 0);
    return new double[] {x, y, z, 0, 0, 1, x < 30 ? 1 : gone ? 2 : 0, house ? -6 : 0};
  }

  /** A wall that faces east, 40 m by 20 m, which has lost a slab of 4 by 4 m and 1 m deep. */
  private static double[] cliff(double u, double v, int epoch) {
    double y = 40 * u;
    double z = 20 * v;
    boolean slab = Math.abs(y - 30) < 2 && Math.abs(z - 15) < 2;
    return new double[] {
      slab ? -epoch : 0, y, z, 1, 0, 0, slab && epoch == 0 ? 2 : 0, slab ? -1 : 0
    };
  }

  /** A bore of radius 2 m that runs 40 m north, with a fall from its crown. */
  private static double[] tunnel(double u, double v, int epoch) {
    double across = Math.sin(2 * Math.PI * v);
    double up = Math.cos(2 * Math.PI * v);
    boolean fall = up > 0.9 && Math.abs(40 * u - 30) < 1;
    double radius = fall && epoch == 1 ? 2.3 : 2;
    return new double[] {
      radius * across, 40 * u, radius * up, -across, 0, -up, fall && epoch == 0 ? 2 : 0, 0
    };
  }

  private static double[] box(double x, double y, double width, double depth) {
    return new double[] {x, y, x + width, y, x + width, y + depth, x, y + depth};
  }

  @Test
  void slopesThatFaceWestAreBrighterThanThoseThatFaceEast() {
    byte[] shade = ridgeMap().hillshade();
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
    Listed object =
        new Listed(
            "1",
            "removed",
            "other",
            new ChangeReport.Size(1, 1, 1, 1),
            1,
            object("removed", 1, 1, 0, 0, 0, 1, 1, 1).course(),
            random.doubles(20_000, 0, 1000).toArray());
    String html =
        report(
                map,
                most -> noise(most, random),
                Collections.nCopies(100_000, object),
                Collections.nCopies(100_000, "<".repeat(5000)))
            .html();
    assertThat(html.getBytes(StandardCharsets.UTF_8).length).isLessThan(9_500_000);
    assertThat(html.contains("the largest 500 of 100,000 objects")).isTrue();

    String onlyPoints =
        report(ridgeMap(), most -> noise(most, random), List.of(), List.of()).html();
    assertThat(onlyPoints.length()).isBetween(8_000_000, 9_500_000);
  }

  private static PointScene noise(int size, Random random) {
    float[] places = new float[3 * size];
    float[] bits = new float[size];
    for (int k = 0; k < places.length; k++) {
      places[k] = 8 * random.nextFloat() - 4;
      bits[k / 3] = Float.intBitsToFloat(random.nextInt());
    }
    PointScene scene = new PointScene(new double[3], places, places, 1e-9);
    List.of("a", "b", "c", "d", "e", "f").forEach(name -> scene.with(name, bits));
    return scene;
  }

  @Test
  void groundACliffAndATunnelWorkInChromium(@TempDir Path folder) throws IOException {
    write(
        folder.resolve("ground.html"),
        ChangeReportTest::ridge,
        object("moved", 2400, 0, 15, 40, -10),
        object("displaced", 0.004, 0.05, 40, 20, -3, 60, 20, -3),
        object("removed", 100, 6, 75, 65, -4.5));
    write(
        folder.resolve("cliff.html"), ChangeReportTest::cliff, object("removed", 16, 1, 0, 30, 15));
    write(
        folder.resolve("tunnel.html"),
        ChangeReportTest::tunnel,
        object("removed", 3.6, 0.3, 0, 30, 2));
    assertThat(
            Needs.python(
                "src/test/python/browse_report.py", folder, AWKWARD, "ground", "cliff", "tunnel"))
        .contains("the report works");
  }

  private static void write(Path page, Surface surface, Listed... objects) throws IOException {
    Files.writeString(
        page,
        report(ridgeMap(), most -> sampled(surface), List.of(objects), List.of(AWKWARD)).html());
  }
}
