package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.LocalSpark;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.OnExecutors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChangeTest {
  private static final Object[] SMALL_WINDOWS = {"--window-points", 10_000, "--align"};
  private static final String[] ID_AND_VALUES =
      "gps_time dx dy dz distance lod change dxy_uncertainty dz_uncertainty".split(" ");

  @TempDir static Path shared;
  @TempDir Path folder;
  private static Path before;
  private static Path after;
  private static Run oneWindow;
  private static Run severalWindows;

  @BeforeAll
  static void compareTheHills() {
    Hills.write(shared);
    before = shared.resolve("before");
    after = shared.resolve("after");
    oneWindow = Run.of(before, after, shared.resolve("one"), "--align");
    severalWindows = Run.of(before, after, shared.resolve("several"), SMALL_WINDOWS);
  }

  @Test
  void everyPointComesOutOnceAndInOrder() throws IOException {
    assertThat(severalWindows.summary().work().windows()).isGreaterThan(2);
    for (Side epoch : Side.values()) {
      String[] names = {"x", "y", "z", "gps_time"};
      assertThat(severalWindows.rows(epoch, names))
          .containsExactlyElementsOf(Run.rows(shared.resolve(epoch.label()), names));
    }
  }

  @Test
  void sparkGivesTheSameBitsAsTheDriver() throws IOException {
    Run onSpark =
        OnExecutors.call(() -> Run.of(before, after, folder.resolve("out"), SMALL_WINDOWS));
    assertThat(onSpark.summary().timings()).containsKey("Starting Spark");
    assertThat(severalWindows.summary().timings()).doesNotContainKey("Starting Spark");
    assertSameFiles(
        onSpark,
        severalWindows,
        "before/all.las",
        "after/all.las",
        "objects.geojson",
        "rasters/dz.tif",
        "rasters/height_change.tif");
    assertThat(onSpark.summary().volumes()).isEqualTo(severalWindows.summary().volumes());
    assertThat(LocalSpark.session().sparkContext().getPersistentRDDs().size()).isZero();
  }

  @Test
  void findsTheOffsetAndTheBoxWholeAcrossWindows() throws IOException {
    for (int axis = 0; axis < 3; axis++) {
      assertThat(severalWindows.summary().offset().get(axis))
          .isCloseTo(Hills.OFFSET[axis], within(0.03));
    }
    List<JsonNode> boxes = severalWindows.objects("appeared");
    assertThat(boxes).hasSize(1);
    assertThat(boxes.get(0).get("volume").asDouble())
        .isCloseTo(Hills.BOX_SIDE * Hills.BOX_SIDE * Hills.BOX_HEIGHT, withinPercentage(10));
  }

  @Test
  void windowsLeaveNoSeamInTheMotion() {
    List<double[]> whole = oneWindow.rows(Side.BEFORE, "dz");
    List<double[]> blended = severalWindows.rows(Side.BEFORE, "dz");
    assertThat(whole).as("the bowl").anyMatch(dz -> dz[0] < Hills.OFFSET[2] - 0.2);
    for (int i = 0; i < whole.size(); i++) {
      assertThat(blended.get(i)[0]).isCloseTo(whole.get(i)[0], within(0.03));
    }
  }

  @Test
  void bufferedTilesInAnotherOrderGiveEveryCopyTheSameValues() throws IOException {
    for (Side epoch : Side.values()) {
      List<double[]> points = Hills.points(epoch);
      Collections.shuffle(points, new Random(1));
      Path tiles = folder.resolve(epoch.label());
      double cut = 20 + 15 * epoch.ordinal();
      Hills.write(tiles.resolve("west/tile.laz"), points, point -> point[0] < cut + 5);
      Hills.write(tiles.resolve("east/tile.laz"), points, point -> point[0] > cut - 5);
      Hills.write(tiles.resolve("empty.las"), points, point -> false);
    }
    Run tiled =
        Run.of(
            folder.resolve("before"),
            folder.resolve("after"),
            folder.resolve("out"),
            SMALL_WINDOWS);
    for (Side epoch : Side.values()) {
      List<double[]> expected = severalWindows.rows(epoch, ID_AND_VALUES);
      List<double[]> found = tiled.rows(epoch, ID_AND_VALUES);
      assertThat(found).hasSizeGreaterThan(expected.size());
      assertThat(found).allMatch(row -> Arrays.equals(row, expected.get((int) row[0])));
    }
    Summary summary = tiled.summary();
    assertThat(summary.points().before() - summary.duplicates().before())
        .isEqualTo(Hills.points(Side.BEFORE).size());
    assertThat(summary.volumes()).isEqualTo(severalWindows.summary().volumes());
    assertThat(tiled.out().resolve("after/empty.las")).exists();
    assertSameFiles(tiled, severalWindows, "objects.geojson", "rasters/height_change.tif");
  }

  @Test
  void strayPointsFarAwayAreUnknownAndChangeNothingElse() throws IOException {
    List<double[]> points = Hills.points(Side.BEFORE);
    points.add(new double[] {-Hills.WEST, -2e6, 0, -1});
    points.add(new double[] {900, 30, 5000, -2});
    Hills.write(folder.resolve("strays.las"), points, point -> true);
    Run run = Run.of(folder.resolve("strays.las"), after, folder.resolve("out"), "--align");
    assertThat(
            run.rows(Side.BEFORE, "gps_time", "change").subList(points.size() - 2, points.size()))
        .containsExactly(new double[] {-1, 4}, new double[] {-2, 4});
    assertThat(run.summary().offset().get(0))
        .isCloseTo(oneWindow.summary().offset().get(0), within(0.001));
    assertThat(run.out().resolve("rasters/change.tif")).isRegularFile();
  }

  @Test
  void anInterruptedRunResumesToTheSameResultUnlessSomethingChanged() throws IOException {
    Path out = folder.resolve("out");
    interrupt(out, "Writing the tiles");
    assertThat(out.resolve(Output.SUCCESS)).doesNotExist();
    Files.delete(out.resolve(".aot-work/work/tallies/1")); // as if this task had not ended
    assertRefused(Run.attempt(before, after, out, "--resume", "--window-points=10000"), "--align");
    FileTime written = Files.getLastModifiedTime(after.resolve("all.las"));
    Files.setLastModifiedTime(after.resolve("all.las"), FileTime.fromMillis(0));
    Object[] resume = {"--resume", "--window-points=10000", "--align"};
    assertRefused(Run.attempt(before, after, out, resume), "the files of --after");
    Files.setLastModifiedTime(after.resolve("all.las"), written);

    Run resumed = Run.of(before, after, out, resume);
    assertThat(resumed.summary().timings()).doesNotContainKey("Registering");
    assertSameFiles(
        resumed,
        severalWindows,
        "before/all.las",
        "after/all.las",
        "objects.geojson",
        "rasters/dz.tif");
    assertThat(Run.attempt(before, after, out, resume).out())
        .contains("This offset", "report.html");
    assertRefused(Run.attempt(before, after, out), "--overwrite");
  }

  @Test
  void parquetHoldsTheSameValues() {
    Run run = Run.of(before, after, folder.resolve("out"), "--align", "--format=parquet");
    List<Double> found = new ArrayList<>();
    Table.open(
            run.out().resolve("before/all.las.parquet").toString(),
            Storage.configured(),
            TableOptions.DEFAULTS)
        .splits()
        .forEach(
            split ->
                split.read(List.of("dz"), batch -> Arrays.stream(batch[0]).forEach(found::add)));
    assertThat(found.stream().map(Double::floatValue))
        .containsExactlyElementsOf(
            oneWindow.rows(Side.BEFORE, "dz").stream().map(row -> (float) row[0]).toList());
  }

  @Test
  void aSecondSiteFarAwayGetsRasterTilesOfItsOwn() {
    for (Side epoch : Side.values()) {
      List<double[]> moved =
          Hills.points(epoch).stream()
              .map(p -> new double[] {p[0] + 3000, p[1], p[2], p[3]})
              .toList();
      Hills.write(folder.resolve(epoch.label() + "/here.las"), Hills.points(epoch), p -> p[1] < 20);
      Hills.write(folder.resolve(epoch.label() + "/there.las"), moved, p -> p[1] > 20 && p[1] < 40);
    }
    Run run =
        Run.of(
            folder.resolve("before"), folder.resolve("after"), folder.resolve("out"), "--cell=1");
    assertThat(run.out().resolve("rasters/height_change").toFile().list())
        .containsExactlyInAnyOrder("0_0.tif", "1_0.tif");
    Path tile = run.out().resolve("rasters/height_change/1_0.tif");
    String height =
        Needs.program(
            "gdallocationinfo", "-valonly", "-geoloc", tile, Hills.WEST + 3030, Hills.SOUTH + 30);
    assertThat(Double.parseDouble(height.strip())).isCloseTo(Hills.BOX_HEIGHT, within(0.4));
  }

  @Test
  void gdalFindsTheBoxInTheRastersAndTheObjectsWhereItStands() throws IOException {
    // Easting 500,000 and northing 4,649,776 of zone 33 are 15° E, 42° N; the box is 30 m on.
    double longitude = 15 + 30 / 82_818.0;
    double latitude = 42 + 30 / 111_029.0;
    Path raster = severalWindows.out().resolve("rasters/height_change.tif");
    String height =
        Needs.program("gdallocationinfo", "-valonly", "-wgs84", raster, longitude, latitude);
    assertThat(Double.parseDouble(height.strip())).isCloseTo(Hills.BOX_HEIGHT, within(0.3));
    JsonNode info = new ObjectMapper().readTree(Needs.program("gdalinfo", "-json", raster));
    assertThat(info.at("/coordinateSystem/wkt").asText()).contains("UTM zone 33N");
    assertThat(info.at("/bands/0/noDataValue").isMissingNode()).isFalse();
    Path objects = severalWindows.out().resolve(GeoJson.NAME);
    assertThat(
            Needs.program(
                "ogrinfo",
                "-al",
                "-q",
                "-spat",
                longitude,
                latitude,
                longitude + 1e-6,
                latitude + 1e-6,
                objects))
        .contains("kind (String) = appeared");
  }

  @Test
  void aHandfulOfPointsStillGivesAWholeResult() throws IOException {
    Path few = Files.writeString(folder.resolve("few.xyz"), "1001 2 3\n1004 50 6\n1070 8 9\n");
    Aot run = Run.attempt(few, few, folder.resolve("out"));
    assertThat(run.status()).as(run.err()).isIn(0, 3);
    assertThat(new Run(folder.resolve("out")).rows(Side.AFTER, "dz")).hasSize(3);
  }

  @Test
  void badInputIsRefusedByNameAndLeavesNoFolder() throws IOException {
    Path out = folder.resolve("out");
    assertRefused(Run.attempt(folder.resolve("missing"), after, out), "missing");
    Hills.write(folder.resolve("empty.las"), List.of(), point -> true);
    assertRefused(Run.attempt(before, folder.resolve("empty.las"), out), "empty.las", "no points");
    Path text = Files.writeString(folder.resolve("holes.xyz"), "1 2 3\n4 NaN 6\n7 8 9\n");
    assertRefused(Run.attempt(before, text, out), "holes.xyz", "line 2");
    Path flat = Files.writeString(folder.resolve("flat.csv"), "x,y\n1,2\n3,4\n");
    assertRefused(Run.attempt(before, flat, out), "flat.csv");
    assertRefused(Run.attempt(before, after, out, "--max-shift=0"), "--max-shift");
    List<double[]> elsewhere =
        List.of(new double[] {5000, 10, 0, 0}, new double[] {5020, 40, 0, 1});
    Hills.write(folder.resolve("elsewhere.las"), elsewhere, point -> true);
    assertRefused(
        Run.attempt(before, folder.resolve("elsewhere.las"), out),
        "do not overlap",
        "x 500000.0 to 500060.0",
        "x 505000.0 to 505020.0");
    assertThat(out).doesNotExist();
  }

  @Test
  void aTruncatedTileIsRefusedOrSkippedAndListed() throws IOException {
    Path tiles = Files.createDirectory(folder.resolve("tiles"));
    byte[] whole =
        Files.readAllBytes(Files.copy(after.resolve("all.las"), tiles.resolve("all.las")));
    Files.write(tiles.resolve("cut.las"), Arrays.copyOf(whole, whole.length / 2));
    Path out = folder.resolve("out");
    assertRefused(Run.attempt(before, tiles, out), "cut.las", "--skip-bad-tiles");
    Run run = Run.of(before, tiles, out, "--align", "--skip-bad-tiles");
    assertThat(run.summary().skippedTiles())
        .extracting(Summary.SkippedTile::name)
        .containsExactly("cut.las");
    assertSameFiles(run, oneWindow, "after/all.las");
  }

  private static void interrupt(Path out, String stage) {
    Progress stopping =
        new Progress() {
          @Override
          public void stage(String name) {
            if (name.equals(stage)) {
              throw new CancellationException();
            }
          }
        };
    ChangeOptions method = ChangeOptions.DEFAULTS.with("align", true).with("window_points", 10_000);
    ChangeSettings settings = ChangeSettings.of(before.toString(), after.toString()).with(method);
    ChangeJob job =
        new ChangeJob(new SparkWhenLarge(LocalSpark::session), Storage.configured(), stopping);
    assertThatThrownBy(() -> job.run(settings, out.toString(), Output.Policy.NEW))
        .isInstanceOf(CancellationException.class);
  }

  private static void assertRefused(Aot run, String... words) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }

  private static void assertSameFiles(Run found, Run expected, String... names) {
    Stream.of(names)
        .forEach(
            name ->
                assertThat(found.out().resolve(name))
                    .hasSameBinaryContentAs(expected.out().resolve(name)));
  }
}
