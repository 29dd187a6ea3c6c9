package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Rolling ground with a wood. The second epoch has a new shed in the west and a heap in the east.
 */
class DeliveriesTest {
  private static final double SIDE = 50;
  private static final double SHED = 6 * 6 * 3;
  private static final double HEAP = Math.PI * 6 * 6 * 2 / 3;

  @TempDir Path folder;

  /** Points are x, y, z and the true class. */
  private static List<double[]> scan(Side epoch) {
    Random random = new Random(epoch.index());
    List<double[]> points = new ArrayList<>();
    for (int n = 0; n < 16_000; n++) {
      double x = SIDE * random.nextDouble();
      double y = SIDE * random.nextDouble();
      double z = 20 + Math.sin(x / 6) + Math.cos(y / 5 + x / 11) + random.nextGaussian(0, 0.01);
      boolean later = epoch == Side.AFTER;
      if (y > 32 && random.nextInt(4) > 0) {
        points.add(new double[] {x, y, z + 6 + Math.sin(x) + random.nextDouble(), 5});
      } else if (later && Math.max(Math.abs(x - 10), Math.abs(y - 15)) < 3) {
        points.add(new double[] {x, y, z + 3, 6});
      } else {
        double heap = later ? Math.max(0, 2 - Math.hypot(x - 38, y - 15) / 3) : 0;
        points.add(new double[] {x, y, z + heap, 2});
      }
    }
    return points;
  }

  private Path las(String name, List<double[]> points, double scale, boolean classified)
      throws IOException {
    LasWriter writer = new LasWriter(LasHeader.of(0, Grid.of(0.001 * scale, 0, 0, 0)));
    writer.add(
        Map.of(
            "x", points.stream().mapToDouble(p -> scale * p[0]).toArray(),
            "y", points.stream().mapToDouble(p -> scale * p[1]).toArray(),
            "z", points.stream().mapToDouble(p -> scale * p[2]).toArray(),
            "classification", points.stream().mapToDouble(p -> classified ? p[3] : 0).toArray()));
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      writer.writeTo(out, Trailer.NONE);
    }
    return folder.resolve(name);
  }

  private Path las(Side epoch, boolean classified) throws IOException {
    return las(epoch.label() + ".las", scan(epoch), 1, classified);
  }

  private Path out() {
    return folder.resolve("out");
  }

  private static String zone(String name, int west, int east) {
    return """
        {"type": "Feature", "properties": {"name": "%s"}, "geometry": {"type": "Polygon",
         "coordinates": [[[%d,0], [%d,0], [%d,50], [%d,50]]]}}"""
        .formatted(name, west, east, east, west);
  }

  @Test
  void hazeIsCountedAndAddsNothingAndZonesShareTheVolumes() throws IOException {
    List<double[]> hazy = scan(Side.AFTER);
    int clean = hazy.size();
    Random random = new Random(7);
    for (int n = 0; n < 500; n++) {
      hazy.add(
          new double[] {
            random.nextGaussian(25, 2), random.nextGaussian(12, 2), random.nextGaussian(200, 1), 0
          });
    }
    Path zones =
        Files.writeString(
            folder.resolve("zones.geojson"),
            String.join(
                "\n", zone("=1+1", 0, 25), zone("Süd <b>, 2", 25, 50), zone("off", 90, 99)));
    Run run =
        Run.of(las(Side.BEFORE, false), las("hazy.las", hazy, 1, false), out(), "--zones", zones);
    Summary summary = run.summary();
    assertThat(summary.strays()).isEqualTo(new Summary.Both<>(0L, 500L));
    assertThat(run.rows(Side.AFTER, "change").subList(clean, hazy.size()))
        .allMatch(row -> row[0] == Change.UNKNOWN.code());
    Summary.Counts counts = summary.counts().after();
    assertThat(counts.stable() + counts.moved() + counts.appeared() + counts.unknown())
        .isEqualTo(hazy.size());
    assertThat(summary.volumes().fill()).isCloseTo(SHED + HEAP, withinPercentage(10));
    assertThat(summary.volumes().ground().fill()).isCloseTo(HEAP, withinPercentage(15));
    assertThat(out().resolve("rasters/ground_change.tif")).isNotEmptyFile();

    Summary.Volumes west = summary.zones().get(0);
    Summary.Volumes east = summary.zones().get(1);
    assertThat(west.fill()).isCloseTo(SHED, withinPercentage(15));
    assertThat(west.ground().fill()).isLessThan(3);
    assertThat(west.area()).isEqualTo(25 * SIDE);
    assertThat(west.fill() + east.fill()).isCloseTo(summary.volumes().fill(), within(0.01));
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("1 zone ('off')"));
    List<String> rows = Files.readAllLines(out().resolve("zones.csv"));
    assertThat(rows.get(0)).startsWith("\uFEFFname,cut,fill,");
    assertThat(rows.get(1)).startsWith("'=1+1,");
    assertThat(Stream.of(rows.get(1).split(",", -1)).skip(1).limit(2).map(Double::valueOf))
        .containsExactly(west.cut(), west.fill());
    assertThat(rows.get(2)).startsWith("\"Süd <b>, 2\",");
    assertThat(Files.readString(out().resolve(ChangeJob.REPORT)))
        .contains("Süd &lt;b&gt;, 2")
        .doesNotContain("Süd <b>");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bareEarthIsComparedWithTheOtherEpochsGround(boolean classified) throws IOException {
    List<double[]> ground = scan(Side.BEFORE).stream().filter(p -> p[3] == 2).toList();
    Summary summary =
        Run.of(las("bare.las", ground, 1, classified), las(Side.AFTER, classified), out())
            .summary();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("only the ground"));
    assertThat(summary.settings()).containsEntry("classes", "2");
    assertThat(summary.volumes().fill()).isCloseTo(HEAP, withinPercentage(15));
    assertThat(summary.otherClasses().after()).isBetween(4000L, 5500L);
  }

  @Test
  void aSiteThatWasTrulyBareKeepsItsChange() throws IOException {
    List<double[]> planted = scan(Side.BEFORE);
    planted.forEach(p -> p[2] = 20 + Math.sin(p[0] / 6) + Math.cos(p[1] / 5 + p[0] / 11));
    Summary summary =
        Run.of(las("field.las", planted, 1, false), las(Side.AFTER, false), out()).summary();
    assertThat(summary.settings()).containsEntry("classes", "all");
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("pass --classes 2"));
  }

  @Test
  void anOpenPlotOfAWoodedSiteIsNotTakenForBareEarth() throws IOException {
    List<double[]> plot = scan(Side.AFTER).stream().filter(p -> p[0] > 20 && p[1] < 30).toList();
    Summary summary =
        Run.of(las(Side.BEFORE, true), las("plot.las", plot, 1, true), out()).summary();
    assertThat(summary.settings()).containsEntry("classes", "all");
    assertThat(summary.volumes().fill()).isCloseTo(HEAP, withinPercentage(15));
  }

  @Test
  void theUncertaintyCoversAGridOfHighestPointsAgainstACloud() throws IOException {
    double[][] heights = new double[50][50];
    scan(Side.AFTER)
        .forEach(
            p ->
                heights[49 - (int) p[1]][(int) p[0]] =
                    Math.max(heights[49 - (int) p[1]][(int) p[0]], p[2]));
    StringBuilder text =
        new StringBuilder(
            "ncols 50\nnrows 50\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 0\n");
    Arrays.stream(heights)
        .flatMapToDouble(Arrays::stream)
        .forEach(z -> text.append(z).append('\n'));
    Path grid = Files.writeString(folder.resolve("after.asc"), text);
    Summary summary = Run.of(las(Side.BEFORE, false), grid, out(), "--align").summary();
    Summary.Volumes volumes = summary.volumes();
    assertThat(summary.warnings()).anyMatch(warning -> warning.contains("after.asc is a grid"));
    assertThat(volumes.fill()).isCloseTo(SHED + HEAP, within(volumes.fillUncertainty()));
    assertThat(volumes.fillUncertainty()).isLessThan(volumes.fill() / 3);
  }

  @Test
  void classesThatAreAbsentOrNoNumbersAreRefused() throws IOException {
    Path before = las(Side.BEFORE, true);
    Path after = las(Side.AFTER, true);
    assertThat(Run.attempt(before, after, out(), "--classes", "6").err())
        .contains("--before has no points of --classes 6. The survey's classes are 2,5,6.");
    assertThat(Run.attempt(before, after, out(), "--classes", "ground").err()).contains("0 to 255");
    assertThat(out()).doesNotExist();
  }

  @Test
  void heightsInFeetAreRefusedWithTheFlagThatMendsThem() throws IOException {
    List<double[]> feet = scan(Side.AFTER);
    feet.forEach(p -> p[2] /= 0.3048);
    Path before = las(Side.BEFORE, true);
    Path after = las("feet.las", feet, 1, true);
    Aot refused = Run.attempt(before, after, out());
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("in feet, pass --after-units m,ft --before-units m.");
    Summary mended =
        Run.of(before, after, out(), "--after-units", "m,ft", "--before-units", "m").summary();
    assertThat(mended.volumes().ground().fill()).isCloseTo(HEAP, withinPercentage(10));
  }

  @Test
  void theSamePointsAreStraysAndGroundAtAnyScale() throws IOException {
    List<double[]> birds = scan(Side.AFTER);
    for (int n = 0; n < 5; n++) {
      birds.add(new double[] {5 + 9 * n, 5 + 17 * n % 23, 60 + 13 * n * n, 0});
    }
    List<Summary> found = new ArrayList<>();
    for (double scale : new double[] {1, 0.01, 100}) {
      Path before = las("before.las", scan(Side.BEFORE), scale, false);
      Path after = las("after.las", birds, scale, false);
      found.add(Run.of(before, after, folder.resolve("x" + scale), "--classes", "2").summary());
    }
    for (Summary summary : found) {
      assertThat(summary.strays()).isEqualTo(new Summary.Both<>(0L, 5L));
      // A point on a voxel's edge may fall to either side of it.
      assertThat(summary.otherClasses().after())
          .isCloseTo(found.get(0).otherClasses().after(), within(5L));
    }
  }

  @Test
  void aSpecimensVolumesKeepTheirDigits() throws IOException {
    Summary summary =
        Run.of(
                las("before.las", scan(Side.BEFORE), 0.01, false),
                las("after.las", scan(Side.AFTER), 0.01, false),
                out())
            .summary();
    assertThat(summary.volumes().fill()).isCloseTo(1e-6 * (SHED + HEAP), withinPercentage(10));
    assertThat(summary.volumes().ground().fill()).isCloseTo(1e-6 * HEAP, withinPercentage(15));
    assertThat(summary.findings().text()).containsPattern("0\\.0001\\d+ ± 0\\.0000\\d+ m³");
  }
}
