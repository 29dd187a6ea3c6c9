package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.core.Figures;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A smooth yard of 60 by 60 m with a new pit, and what a surveyor can say of it. */
class EarthworksTest {
  private static final double PIT = Math.PI * 36;
  private static final DoubleBinaryOperator YARD = (x, y) -> 100 + 0.02 * x + 0.01 * y;
  private static final DoubleBinaryOperator DUG =
      (x, y) ->
          YARD.applyAsDouble(x, y)
              - 2 * Math.max(0, 1 - Math.pow(Math.hypot(x - 20, y - 25) / 6, 2));

  @TempDir static Path folder;
  private static Path before;
  private static Path after;

  @TempDir Path out;

  private static Path scan(String name, DoubleBinaryOperator height, DoubleBinaryOperator kept)
      throws IOException {
    Random random = new Random(name.hashCode());
    StringBuilder text = new StringBuilder();
    for (int n = 0; n < 60 * 60 * 8; n++) {
      double x = random.nextDouble(60);
      double y = random.nextDouble(60);
      if (random.nextDouble() < kept.applyAsDouble(x, y)) {
        text.append(
            Figures.text(
                "%.3f %.3f %.4f%n", x, y, random.nextGaussian(height.applyAsDouble(x, y), 0.01)));
      }
    }
    return Files.writeString(folder.resolve(name + ".xyz"), text);
  }

  @BeforeAll
  static void scanTwice() throws IOException {
    before = scan("before", YARD, (x, y) -> 1);
    after = scan("after", DUG, (x, y) -> 1);
  }

  private Summary run(Path second, Object... flags) throws IOException {
    return Run.of(before, second, out.resolve("run"), flags).summary();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(out.resolve(name), text);
  }

  @Test
  void thePitLiesWithinATightUncertaintyAndNothingSlides() throws IOException {
    Summary summary = run(after, "--before-date", "2020-01-01", "--after-date", "2022-01-01");
    for (Summary.Volumes volumes : List.of(summary.volumes(), summary.volumes().ground())) {
      assertThat(volumes.cutUncertainty()).isBetween(Math.abs(volumes.cut() - PIT), 0.02 * PIT);
      assertThat(volumes.budget().netUncertainty())
          .isBetween(Math.abs(volumes.budget().net() + PIT), 0.05 * PIT);
      assertThat(volumes.budget().netPerYear()).isCloseTo(-PIT / 2, withinPercentage(3));
    }
    assertThat(summary.counts().before().moved()).isZero();
    assertThat(summary.objects()).isEqualTo(new Summary.Objects(1, 0, 0, 0, 0, 0));
  }

  @Test
  void aLiftBelowTheLevelOfDetectionCountsAsARegion() throws IOException {
    Path lifted =
        scan(
            "lifted",
            (x, y) -> YARD.applyAsDouble(x, y) + (Math.hypot(x - 30, y - 30) < 10 ? 0.008 : 0),
            (x, y) -> 1);
    assertThat(run(lifted, "--register", "none").volumes().fill())
        .isCloseTo(0.8 * Math.PI, withinPercentage(20));
  }

  @Test
  void aShiftInHeightAloneStaysInAndTheUncertaintyCoversItsAbsence() throws IOException {
    Summary summary = run(scan("high", (x, y) -> DUG.applyAsDouble(x, y) + 0.12, (x, y) -> 1));
    assertThat(summary.frame()).isEqualTo("height_in_doubt");
    assertThat(summary.volumes().fill()).isBetween(350.0, summary.volumes().fillUncertainty());
    assertThat(summary.volumes().aligned().cut()).isCloseTo(PIT, withinPercentage(2));
  }

  @Test
  void aShedIsFoundWholeWhereTheScanIsFarThinner() throws IOException {
    DoubleBinaryOperator thinning = (x, y) -> x < 20 ? 1 : 0.06;
    Path first = scan("first", YARD, thinning);
    Path second =
        scan(
            "second",
            (x, y) ->
                YARD.applyAsDouble(x, y)
                    + (Math.max(Math.abs(x - 42), Math.abs(y - 30)) < 9 ? 4 : 0),
            thinning);
    List<JsonNode> sheds = Run.of(first, second, out.resolve("run")).objects("appeared");
    assertThat(sheds).hasSize(1);
    assertThat(sheds.get(0).get("volume").asDouble()).isCloseTo(18 * 18 * 4, withinPercentage(10));
  }

  @Test
  void checkPointsGiveEachEpochsResiduals() throws IOException {
    Path table =
        file("checks.csv", "Name,X,Y,Z\nnail 7,50,10,101.05\n=far,900,900,0\npit,20,25,100.65\n");
    Summary summary = run(after, "--check-points", table);
    assertThat(String.join(" ", summary.findings().trust())).contains("At 2 check points");
    Summary.Checks checks = summary.checkPoints();
    assertThat(checks.points())
        .extracting(Summary.Check::name)
        .containsExactly("nail 7", "=far", "pit");
    assertThat(checks.points().get(0).before()).isCloseTo(0.05, within(0.015));
    assertThat(checks.points().get(1).after()).isNull();
    assertThat(checks.before().mean()).isCloseTo(0.025, within(0.015));
    assertThat(checks.after().rms()).isCloseTo(Math.sqrt(2), within(0.03));
  }

  @Test
  void excludedGroundTakesNoPart() throws IOException {
    Path pond =
        file(
            "pond.geojson",
            "{\"type\": \"Polygon\", \"coordinates\": [[[10, 15], [30, 15], [30, 35], [10, 35], [10, 15]]]}");
    Summary summary = run(after, "--exclude", pond);
    assertThat(summary.volumes().cut()).isZero();
    assertThat(summary.volumes().budget().area()).isBetween(3000.0, 3200.0);
  }

  @Test
  void statedErrorsTestEachCellAlone() throws IOException {
    // Of a paraboloid 2 m deep, the cells deeper than 1 m hold three quarters.
    double each = 1 / 1.96 / Math.sqrt(2);
    assertThat(run(after, "--before-error", each, "--after-error", each).volumes().cut())
        .isCloseTo(0.75 * PIT, withinPercentage(5));
  }

  @Test
  void anInitialMatrixIsTheTransformIfNoneIsFitted() throws IOException {
    Path matrix = file("start.txt", "1 0 0 0\n0 1 0 0\n0 0 1 30\n0 0 0 1\n");
    Path high = scan("datum", (x, y) -> DUG.applyAsDouble(x, y) + 30, (x, y) -> 1);
    assertThat(run(high, "--initial", matrix, "--register", "none").volumes().net())
        .isCloseTo(-PIT, withinPercentage(2));
  }

  @Test
  void aidsThatCannotBeUsedAreRefusedByName() throws IOException {
    Map<String, List<Object>> faults =
        Map.of(
            "is no matrix",
                List.of("--initial", file("sheared.txt", "1 1 0 0 0 1 0 0 0 0 1 0 0 0 0 1")),
            "flat.csv", List.of("--check-points", file("flat.csv", "name,x,y\na,1,2\n")),
            "is no date", List.of("--before-date", "spring", "--after-date", "2020"),
            "must be later", List.of("--before-date", "2021", "--after-date", "2020"),
            "Pass both", List.of("--before-date", "2021"));
    faults.forEach(
        (message, flags) -> {
          Aot refused = Run.attempt(before, after, out.resolve("run"), flags.toArray());
          assertThat(refused.status()).isEqualTo(2);
          assertThat(refused.err()).contains(message);
        });
  }
}
