package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.change.Run;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.LocalSpark;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.OnExecutors;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeriesTest {
  private static final int EPOCHS = 6;
  private static final List<Path> SCANS = new ArrayList<>();

  @TempDir static Path site;
  @TempDir Path folder;

  @BeforeAll
  static void followTheQuarry() throws IOException {
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
      SCANS.add(Quarry.write(site.resolve("scans"), epoch));
    }
    done(whole(), List.of(site.resolve("scans/*")));
  }

  private static Path whole() {
    return site.resolve("whole");
  }

  private static Aot run(Path out, List<Path> epochs, Object... flags) {
    return Aot.run(
        Stream.of(List.of("series", "--out", out, "--epochs"), epochs, List.of(flags))
            .flatMap(List::stream)
            .toArray());
  }

  private static JsonNode done(Path out, List<Path> epochs, Object... flags) throws IOException {
    Aot run = run(out, epochs, flags);
    assertThat(run.status()).as(run.err()).isZero();
    return json(out.resolve("summary.json"));
  }

  private static void assertRefused(Aot run, String... words) {
    assertThat(run.err()).contains(words);
    assertThat(run.status()).isEqualTo(2);
  }

  private static JsonNode json(Path file) throws IOException {
    return SeriesStore.JSON.readTree(file.toFile());
  }

  private Path copyOfWhole() {
    return copy(whole(), folder.resolve("copy"));
  }

  private static Path copy(Path from, Path to) {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return to;
  }

  private static void assertSameAsWhole(Path out) throws IOException {
    for (String name :
        List.of(
            "places/part-00000.parquet",
            "histories/part-00000.parquet",
            "objects.geojson",
            "objects.csv",
            "rasters/rate.tif",
            "report.html")) {
      assertThat(out.resolve(name)).hasSameBinaryContentAs(whole().resolve(name));
    }
    List<String> ofTheRun = List.of("compared", "timings");
    assertThat(((ObjectNode) json(out.resolve("summary.json"))).remove(ofTheRun))
        .isEqualTo(((ObjectNode) json(whole().resolve("summary.json"))).remove(ofTheRun));
  }

  private static double x(Row place) {
    return place.<Double>getAs("x") - Quarry.WEST;
  }

  private static double y(Row place) {
    return place.<Double>getAs("y") - Quarry.SOUTH;
  }

  private static double value(Row row, String column) {
    Number value = row.getAs(column);
    return value == null ? Double.NaN : value.doubleValue();
  }

  private static double median(List<Row> rows, Predicate<Row> wanted, ToDoubleFunction<Row> value) {
    double[] sorted = rows.stream().filter(wanted).mapToDouble(value).sorted().toArray();
    return sorted[sorted.length / 2];
  }

  @Test
  void everyEpochIsDatedAndRegisteredToTheFirst() throws IOException {
    JsonNode epochs = json(whole().resolve("summary.json")).get("epochs");

    assertThat(epochs.findValuesAsText("date"))
        .startsWith("2024-03-01", "2024-03-11")
        .hasSize(EPOCHS);
    assertThat(epochs.findValuesAsText("date_source")).containsOnly("name");
    for (int epoch = 0; epoch < EPOCHS; epoch++) {
      JsonNode matrix = epochs.get(epoch).at("/registration/matrix");
      double[] place = {Quarry.WEST + 30, Quarry.SOUTH + 15, 0, 1};
      double[] image = new double[3];
      for (int k = 0; k < 12; k++) {
        image[k / 4] += matrix.get(k).asDouble() * place[k % 4];
      }
      assertThat(image).containsExactly(Quarry.askew(epoch, 30, 15, 0), within(0.02));
    }
  }

  @Test
  void theBowlGetsItsRateAndOnsetAndTheStableGroundNone() {
    var read = LocalSpark.session().read();
    List<Row> places = read.parquet(whole().resolve("places").toString()).collectAsList();
    Predicate<Row> floor = place -> Quarry.bowl(x(place), y(place)) == 1;

    assertThat(places).hasSize(Quarry.POINTS);
    assertThat(places.get(1).<String>getAs("trend")).as("the stray point").isEqualTo("unknown");
    Predicate<Row> onBoulder = place -> Quarry.boulder(0, x(place), y(place)) > 1;
    assertThat(median(places, onBoulder, place -> value(place, "onset_epoch")))
        .isEqualTo(Quarry.BOULDER_EPOCH);
    assertThat(median(places, floor, place -> value(place, "latest_rate") / value(place, "nz")))
        .isCloseTo(-Quarry.SINKING_PER_DAY, withinPercentage(10));
    assertThat(median(places, floor, place -> value(place, "onset")))
        .isCloseTo(Quarry.SINKING_FROM_DAY, within(5.0));
    List<Row> stable =
        places.stream()
            .filter(place -> Math.hypot(x(place) - 11, y(place) - 11) > 12)
            .filter(place -> Quarry.fromPit(x(place), y(place)) > 3)
            .filter(place -> Math.hypot(x(place) - 31, y(place) - 9) > 5)
            .filter(place -> Math.hypot(x(place) - 9, y(place) - 31) > 5)
            .toList();
    assertThat(stable.stream().filter(place -> place.getAs("onset") != null).count())
        .isLessThan(stable.size() / 100);

    List<Row> rows = read.parquet(whole().resolve("histories").toString()).collectAsList();
    assertThat(rows).hasSize(Quarry.POINTS * (EPOCHS - 1));
    Predicate<Row> lastOnFloor =
        row ->
            value(row, "epoch") == EPOCHS - 1 && floor.test(places.get((int) value(row, "place")));
    assertThat(median(rows, lastOnFloor, row -> value(row, "dz"))).isCloseTo(-0.16, within(0.02));
  }

  @Test
  void theRastersShowTheBowlsRateAndOnset() {
    Map<String, Double> expected =
        Map.of("rate", -Quarry.SINKING_PER_DAY, "onset", Quarry.SINKING_FROM_DAY);
    expected.forEach(
        (name, value) -> {
          double[] floor =
              Run.rows(whole().resolve("rasters/" + name + ".tif"), "x", "y", "z").stream()
                  .filter(cell -> Quarry.bowl(cell[0] - Quarry.WEST, cell[1] - Quarry.SOUTH) == 1)
                  .mapToDouble(cell -> cell[2])
                  .sorted()
                  .toArray();
          assertThat(floor).hasSizeGreaterThan(50);
          assertThat(floor[floor.length / 2]).isCloseTo(value, withinPercentage(40));
        });
  }

  @Test
  void thePitIsOneObjectInItsInterval() throws IOException {
    List<JsonNode> removed =
        json(whole().resolve("objects.geojson")).findValues("properties").stream()
            .filter(object -> object.get("kind").asText().equals("removed"))
            .toList();

    assertThat(removed).hasSize(1);
    assertThat(removed.get(0).get("from_date").asText()).isEqualTo("2024-03-21");
    assertThat(removed.get(0).get("to_epoch").asInt()).isEqualTo(Quarry.PIT_EPOCH);
    assertThat(removed.get(0).get("volume").asDouble())
        .isCloseTo(Quarry.PIT_VOLUME, withinPercentage(20));
  }

  @Test
  void theBoulderIsDisplacedOnceInItsInterval() throws IOException {
    List<String> lines = Files.readAllLines(whole().resolve("objects.csv"));

    assertThat(lines.get(0))
        .startsWith("id,kind,")
        .contains(",rotation,parts,")
        .endsWith(",extends");
    assertThat(lines).noneMatch(line -> line.contains(",appeared,"));
    assertThat(lines.stream().filter(line -> line.contains(",displaced,")))
        .singleElement(STRING)
        .endsWith(",3,2024-03-31.las,2024-03-31,4,2024-04-10.las,2024-04-10,5,");
  }

  private Path square(String name, double west, double south, double side) throws IOException {
    double x = Quarry.WEST + west;
    double y = Quarry.SOUTH + south;
    double[][] ring = {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
    return Files.writeString(
        folder.resolve(name + ".geojson"),
        "{\"type\":\"Feature\",\"properties\":{\"name\":\"=%s\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[%s]}}"
            .formatted(name, Arrays.deepToString(ring)));
  }

  @Test
  void classesZonesAndStableGroundHoldForEveryEpoch() throws IOException {
    Path out = folder.resolve("zoned");
    List<Path> epochs = List.of(SCANS.get(0), SCANS.get(2), SCANS.get(3));
    Path zones = square("pit", 24, 24, 10);
    Object[] flags = {
      "--classes",
      2,
      "--zones",
      zones,
      "--stable",
      square("firm", 18, 0, 40),
      "--scanner",
      "500020,4649796,30"
    };
    JsonNode summary = done(out, epochs, flags);

    assertThat(summary.at("/places/unknown").asInt())
        .isCloseTo(Quarry.POINTS / Quarry.WEEDS, within(50));
    assertThat(summary.at("/epochs/2/registration/links")).hasSize(2);
    List<String[]> rows =
        Files.readAllLines(out.resolve("zones.csv")).stream().map(line -> line.split(",")).toList();
    assertThat(rows.get(0))
        .startsWith("epoch", "epoch_name", "date", "name", "cut")
        .contains("ground_cut");
    assertThat(rows.get(2)).startsWith("2", "2024-03-31.las", "2024-03-31", "'=pit");
    assertThat(Double.parseDouble(rows.get(1)[4])).isLessThan(1);
    assertThat(Double.parseDouble(rows.get(2)[4]))
        .isCloseTo(Quarry.PIT_VOLUME, withinPercentage(20));

    square("pit", 20, 20, 10);
    assertRefused(run(out, epochs, flags), "other settings (--zones)");
    Files.writeString(zones, "no polygons");
    Aot broken = run(folder.resolve("other"), epochs, "--stable", zones, "--skip-bad-epochs");
    assertRefused(broken, "pit.geojson: it is not GeoJSON");
    assertThat(broken.err()).doesNotContain("left out");
    assertRefused(run(folder.resolve("other"), epochs, "--classes", 9), "The first epoch");
  }

  @Test
  void theReportSlidesThroughTimeAndPlotsAClickedPlace() {
    assertThat(Needs.python("src/test/python/browse_series.py", whole().resolve("report.html")))
        .contains("browsed");
  }

  @Test
  void aSeriesThatGrowsOrIsKilledOrRunsOnSparkEqualsOneFromScratch() throws IOException {
    Path out = folder.resolve("grown");
    done(out, SCANS.subList(0, EPOCHS - 1));
    String earlier = Files.readString(out.resolve("summary.json"));
    // A copy of the folder is what a kill at that moment leaves: nothing has been cleared away.
    List<String> moments =
        List.of("Comparing the windows", "Storing the comparison", "Writing the histories");
    List<String> stages = new CopyOnWriteArrayList<>();
    Progress copying =
        new Progress() {
          @Override
          public void detail(String stage) {
            stages.add(stage);
            if (moments.contains(stage)) {
              copy(out, folder.resolve(stage));
            }
          }
        };
    SeriesSettings settings =
        new SeriesSettings(
            SCANS.stream().map(Path::toString).toList(),
            ChangeSettings.of("", ""),
            SeriesSettings.BadEpochs.REPORT);
    SeriesJob job =
        new SeriesJob(new SparkWhenLarge(LocalSpark::session), Storage.configured(), copying);

    assertThat(job.run(settings, out.toString(), Output.Policy.NEW).tree().get("compared"))
        .extracting(JsonNode::asText)
        .containsExactly("2024-04-20.las");
    assertSameAsWhole(out);
    assertThat(stages).containsOnlyOnce("Reading the tiles", "Finding strays and ground");
    // What was kept of an earlier epoch for the links can be made again.
    try (Stream<Path> kept =
        Files.walk(folder.resolve(moments.get(1)).resolve(".aot-kept/scans"))) {
      Files.writeString(
          kept.filter(file -> file.endsWith("block-1")).findAny().orElseThrow(), "cut");
    }
    for (String moment : moments) {
      Path killed = folder.resolve(moment);
      assertThat(killed.resolve("summary.json")).hasContent(earlier);
      Aot again =
          moment.equals(moments.get(0))
              ? OnExecutors.call(() -> run(killed, SCANS))
              : run(killed, SCANS);
      assertThat(again.status()).as(again.err()).isZero();
      assertThat(json(killed.resolve("summary.json")).get("compared"))
          .hasSize(moment.equals(moments.get(2)) ? 0 : 1);
      assertSameAsWhole(killed);
    }
  }

  @Test
  void aChangedOrInsertedEpochIsComparedAgainWithThoseAfterIt() throws IOException {
    Path out = copyOfWhole();
    List<Path> without = new ArrayList<>(SCANS);
    without.remove(EPOCHS - 2);
    assertRefused(run(out, without), "2024-04-10.las, which --epochs lacks");
    assertRefused(
        run(out, SCANS, "--registration-error", 0.1), "other settings (--registration-error)");
    assertThat(done(out, without, "--overwrite").get("compared")).hasSize(1);
    assertThat(done(out, SCANS).get("compared")).hasSize(2);
    assertSameAsWhole(out);
    try (Stream<Path> stored = Files.list(out.resolve(".aot-kept/epochs"))) {
      assertThat(stored).hasSize(EPOCHS - 1);
    }

    List<Path> two = List.of(SCANS.get(0), Quarry.write(folder, 1));
    done(folder.resolve("two"), two);
    Files.setLastModifiedTime(Quarry.write(folder, 1, 99), FileTime.fromMillis(0));
    assertThat(run(folder.resolve("two"), two).err()).contains("2024-03-11.las have changed");
    assertThat(json(folder.resolve("two/summary.json")).get("compared")).hasSize(1);
  }

  @Test
  void aBadEpochIsNamedAndCanBeSkipped() throws IOException {
    Path out = copyOfWhole();
    Path cut = folder.resolve("2024-03-15.las");
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(SCANS.get(1)), 50_000));
    List<Path> epochs = new ArrayList<>(SCANS);
    epochs.add(2, cut);

    assertRefused(run(out, epochs), "2024-03-15.las cannot be used", "--skip-bad-epochs");
    assertSameAsWhole(out);
    JsonNode summary = done(out, epochs, "--skip-bad-epochs");
    assertThat(summary.get("compared")).isEmpty();
    assertThat(summary.at("/epochs/2/status").asText()).isEqualTo("skipped");
    assertThat(json(out.resolve("objects.geojson")).findValuesAsText("to_epoch")).contains("4");
    assertRefused(
        run(folder.resolve("other"), List.of(cut, SCANS.get(3)), "--skip-bad-epochs"),
        "The first epoch");
  }

  @Test
  void anEpochThatCannotBeRegisteredIsLeftOutWithStatus3() throws IOException {
    Path out = folder.resolve("fog");
    List<Path> epochs =
        List.of(SCANS.get(0), SCANS.get(1), Quarry.writeFog(folder.resolve("2024-05-01.las")));
    Aot run = run(out, epochs);

    assertThat(run.status()).as(run.err()).isEqualTo(3);
    assertThat(run.err()).contains("2024-05-01.las is left out");
    assertThat(json(out.resolve("summary.json")).at("/epochs/2/status").asText())
        .isEqualTo("not_converged");
    assertThat(done(out, epochs, "--skip-bad-epochs").get("compared")).isEmpty();
  }

  @Test
  void aDamagedOrNewerStoreIsNamedAndADeletedComparisonIsMadeAnew() throws IOException {
    Path out = copyOfWhole();
    Path readings;
    try (Stream<Path> files = Files.walk(out)) {
      readings =
          files.filter(file -> file.getParent().endsWith("readings")).findAny().orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(readings);
    bytes[100] ^= 1;
    Files.write(readings, bytes);
    assertRefused(run(out, SCANS), readings + " is missing or damaged");

    Files.move(readings.getParent().getParent(), folder.resolve("away"));
    assertThat(done(out, SCANS).get("compared")).hasSize(1);
    assertSameAsWhole(out);

    Files.writeString(out.resolve(".aot-kept/series.json"), "{\"version\": 99}");
    assertRefused(run(out, SCANS), "has version 99");
  }
}
