package org.adaptiveot.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiteReportTest {
  private static final String AWKWARD = "</script><img src=x onerror=document.title=1>.laz";

  private static final double WEST = 500_000;
  private static final double SOUTH = 4_000_000;

  /** On the cliff: a stable one, and one on the slab. */
  private static final List<Map<String, Object>> BLOCKS =
      List.of(
          Map.of("centre", List.of(WEST, SOUTH + 20, 10), "side", 3, "stable", true),
          Map.of("centre", List.of(WEST, SOUTH + 30, 15), "side", 3, "stable", false));

  /** An object's properties, and its outline in plan. */
  private record Listed(ObjectNode properties, double[] outline) {}

  /** Gives x, y, z, the normal, the class and the distance at a place of the unit square. */
  private interface Surface {
    double[] at(double u, double v, int epoch);
  }

  private static SiteReport report(
      ChangeMap map, IntFunction<PointScene> points, List<Listed> objects, List<String> warnings) {
    ObjectNode data =
        new ObjectMapper()
            .createObjectNode()
            .put("least", 0.1)
            .put("objectCount", objects.size())
            .putPOJO("blocks", BLOCKS);
    map.writeTo(data.putObject("map"));
    ArrayNode rows = data.putArray("objects");
    for (Listed object : objects) {
      ObjectNode row = rows.addObject().put("id", rows.size()).setAll(object.properties());
      map.outline(object.outline(), row.putArray("outline"));
    }
    Plot histogram =
        new Plot("Distance", "m", "points").histogram("", Ink.BLUE, -1, 1, new double[] {1, 5, 2});
    SiteReport.Table zones = new SiteReport.Table("Zones", "").row("Zone", "Cut");
    warnings.forEach(name -> zones.row(name, "12"));
    Conclusions findings =
        new Conclusions(
            "A house has gone.",
            List.of(AWKWARD),
            List.of("600 ± 12 m³."),
            List.of("Far."),
            List.of("Pass --align."));
    ObjectNode summary =
        new ObjectMapper()
            .valueToTree(
                Map.of(
                    "status", "done", "crs", "none", "findings", findings, "warnings", warnings));
    return new SiteReport(
        AWKWARD,
        AWKWARD,
        summary,
        List.of(),
        data,
        points,
        List.of(zones),
        List.of(histogram),
        List.of());
  }

  private static PointScene sampled(Surface surface) {
    int size = 30_000;
    Random random = new Random(1);
    float[] places = new float[3 * size];
    float[] normals = new float[3 * size];
    float[][] values = new float[6][size];
    for (int i = 0; i < size; i++) {
      double[] point = surface.at(random.nextDouble(), random.nextDouble(), i % 2);
      for (int axis = 0; axis < 3; axis++) {
        places[3 * i + axis] = (float) point[axis];
        normals[3 * i + axis] = (float) point[3 + axis];
      }
      values[0][i] = i % 2;
      values[1][i] = (float) point[6];
      values[2][i] = (float) point[7];
      values[5][i] = 0.1f;
      values[3][i] = point[6] == 1 ? 1 : 0;
    }
    return new PointScene(new double[] {WEST, SOUTH, 0}, places, normals, 0.001)
        .with(
            List.of("epoch", "change", "distance", "dx", "dy", "dz", "lod", "motion_uncertainty"),
            k -> values[new int[] {0, 1, 2, 3, 4, 4, 5, 5}[k]]);
  }

  /** An object of this area and depth, and where it went, if anywhere. */
  private static Listed object(String kind, double area, double depth, double... places) {
    ObjectNode row =
        new ObjectMapper()
            .createObjectNode()
            .put("kind", kind)
            .put("type", area > 1 ? "building" : "=other");
    row.put("surface_area", area)
        .put("depth", depth)
        .put("volume", area * depth)
        .put("volume_uncertainty", area * depth / 50);
    for (int axis = 0; axis < 3; axis++) {
      row.put("xyz".substring(axis, axis + 1), places[axis] + new double[] {WEST, SOUTH, 0}[axis]);
      row.put("d" + "xyz".charAt(axis), places.length > 3 ? places[axis + 3] - places[axis] : 0);
    }
    double side = Math.sqrt(area);
    return new Listed(
        row.put("motion_uncertainty", 0.25),
        box(WEST + places[0] - side / 2, SOUTH + places[1] - side / 2, side, side));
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
            object("removed", 1, 1, 0, 0, 0).properties(),
            random.doubles(20_000, 0, 1000).toArray());
    String html =
        report(
                map,
                most -> noise(most, random),
                Collections.nCopies(SiteReport.MOST_OBJECTS, object),
                IntStream.range(0, 1000).mapToObj(k -> k + "<".repeat(5000)).toList())
            .html();
    assertThat(html.getBytes(StandardCharsets.UTF_8).length).isLessThan(9_600_000);

    String onlyPoints =
        report(ridgeMap(), most -> noise(most, random), List.of(), List.of()).html();
    assertThat(onlyPoints.length()).isBetween(7_500_000, 9_600_000);
  }

  private static PointScene noise(int room, Random random) {
    List<String> names = List.of("dx", "dy", "dz", "rate", "onset", "distance");
    int size = PointScene.most(room, names);
    float[] places = new float[3 * size];
    float[] bits = new float[size];
    for (int k = 0; k < places.length; k++) {
      places[k] = 8 * random.nextFloat() - 4;
      bits[k / 3] = Float.intBitsToFloat(random.nextInt());
    }
    return new PointScene(new double[3], places, places, 1e-9).with(names, k -> bits);
  }

  @Test
  void pagesOfEveryShapeWorkWithMouseFingersKeysAndOnPaper(@TempDir Path folder)
      throws IOException {
    write(
        folder.resolve("ground.html"),
        SiteReportTest::ridge,
        object("moved", 2400, 0, 15, 40, -10),
        object("displaced", 0.004, 0.05, 40, 20, -3, 60, 20, -3),
        object("removed", 100, 6, 75, 65, -4.5));
    write(folder.resolve("cliff.html"), SiteReportTest::cliff, object("removed", 16, 1, 0, 30, 15));
    write(
        folder.resolve("tunnel.html"),
        SiteReportTest::tunnel,
        object("removed", 3.6, 0.3, 0, 30, 2));
    write(folder.resolve("empty.html"), SiteReportTest::ridge);
    write(
        folder.resolve("crowded.html"),
        SiteReportTest::ridge,
        IntStream.range(0, SiteReport.MOST_OBJECTS)
            .mapToObj(
                k ->
                    object(
                        "removed", 2, 501 - k, 2 + 4 * (k % 25), 2 + 4 * Math.floor(k / 25.0), 0))
            .toArray(Listed[]::new));
    assertThat(
            Needs.python(
                "src/test/python/browse_report.py",
                folder,
                AWKWARD,
                "ground",
                "cliff",
                "tunnel",
                "empty",
                "crowded"))
        .contains("the report works");
    Needs.program("firefox-esr", "--version");
    assertThat(
            Needs.python(
                "src/test/python/browse_in_firefox.py",
                folder.resolve("crowded.html"),
                folder.resolve("cliff.html")))
        .contains("Firefox shows it");
  }

  @Test
  void aClientSeesNeitherFoldersNorFlags() {
    List<String> paths = List.of("/home/ann/Big client/2024/*.laz", "s3a://bucket/jobs/a.las");

    assertThat(
            ClientText.of(
                "/home/ann/Big client/2024/t1.laz is in WGS 84 / UTM. It is used as it is; pass --crs if that is wrong.",
                paths))
        .isEqualTo("t1.laz is in WGS 84 / UTM. It is used as it is.");
    assertThat(
            ClientText.of(
                "s3a://bucket/jobs/a.las and /mnt/x/b.las differ. Pass --units. 3 mm/day.", paths))
        .isEqualTo("a.las and b.las differ. 3 mm/day.");
    assertThat(ClientText.name("/jobs/2019/scan.laz", "/jobs/2024/scan.laz"))
        .isEqualTo("2019/scan.laz");
    assertThat(ClientText.name("/jobs/2019/*.laz", "/jobs/2024/")).isEqualTo("2019");
  }

  private static void write(Path page, Surface surface, Listed... objects) throws IOException {
    Files.writeString(
        page,
        report(ridgeMap(), most -> sampled(surface), List.of(objects), List.of(AWKWARD)).html());
  }
}
