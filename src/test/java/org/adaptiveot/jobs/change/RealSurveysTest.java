package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealSurveysTest {
  private static final int GROUND = 2;

  @TempDir Path folder;

  @Test
  void torontosGroundStaysAndItsFelledStandIsRemoved() throws IOException {
    Run run = pair("toronto", ".laz");
    assertThat(run.summary().warnings()).anyMatch(warning -> warning.contains("datum"));
    for (Side epoch : Side.values()) {
      List<double[]> given =
          Run.rows(Needs.shared("data/pairs/toronto/" + epoch.label() + ".laz"), "x", "y", "z");
      assertThat(Arrays.deepEquals(run.rows(epoch, "x", "y", "z").toArray(), given.toArray()))
          .isTrue();
    }
    assertThat(medianGroundMotion(run)).isCloseTo(0.02, within(0.05));
    double felled =
        run.rows(Side.BEFORE, "x", "y", "z", "change").stream()
            .filter(
                p -> new Box(634_175, 4_831_620, 634_205, 4_831_655).holds(p[0], p[1]) && p[2] > 82)
            .mapToDouble(p -> p[3] == Change.REMOVED.code() ? 1 : 0)
            .average()
            .orElseThrow();
    assertThat(felled).isGreaterThanOrEqualTo(0.9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"classification", "intensity"})
  void aLiftOfTorontosGroundIsMeasuredWithOrWithoutItsClasses(String extra) throws IOException {
    String[] kept = {"x", "y", "z", "return_number", "number_of_returns", extra};
    for (Side epoch : Side.values()) {
      List<double[]> rows =
          Run.rows(Needs.shared("data/pairs/toronto/" + epoch.label() + ".laz"), kept);
      rows.forEach(row -> row[2] += epoch == Side.AFTER ? 0.3 : 0);
      Map<String, double[]> columns = new HashMap<>();
      IntStream.range(0, kept.length)
          .forEach(k -> columns.put(kept[k], rows.stream().mapToDouble(row -> row[k]).toArray()));
      LasWriter writer = new LasWriter(LasHeader.of(0, Grid.of(0.01, 634_000, 4_831_000, 0)));
      writer.add(columns);
      try (OutputStream out = Files.newOutputStream(folder.resolve(epoch.label() + ".las"))) {
        writer.writeTo(out, Trailer.NONE);
      }
    }
    Run run =
        Run.of(folder.resolve("before.las"), folder.resolve("after.las"), folder.resolve("out"));
    assertThat(medianGroundMotion(run)).isCloseTo(0.32, within(0.05));
  }

  @Test
  void aSpinningScannersRingsDoNotHideThatItMoved() {
    Path pair = Needs.shared("data/field/spinning");
    Run run = Run.of(pair.resolve("before.ply"), pair.resolve("after.ply"), folder.resolve("out"));
    double[] along =
        run.rows(Side.BEFORE, "dx").stream().mapToDouble(row -> row[0]).sorted().toArray();
    // Its authors' pose has 0.489 m.
    assertThat(along[along.length / 2]).isCloseTo(0.489, within(0.05));
    assertThat(share(run, Side.BEFORE, Change.MOVED)).isLessThan(0.05);
  }

  @Test
  void whatOneStationSawOfAStatueIsNotNew() {
    Path pair = Needs.shared("data/field/lion");
    Run run = Run.of(pair.resolve("before.xyz"), pair.resolve("after.xyz"), folder.resolve("out"));
    assertThat(share(run, Side.AFTER, Change.APPEARED)).isLessThan(0.01);
  }

  @Test
  void helheimFlowsAsAWhole() throws IOException {
    List<Double> offset = pair("helheim", ".txt").summary().offset();
    assertThat(
            Math.hypot(
                Math.hypot(offset.get(0) - 4.69, offset.get(1) + 1.03), offset.get(2) + 0.13))
        .isLessThan(0.2);
  }

  @Test
  void autzensNewMoundIsMeasuredInMetresThoughItsHeightsAreFeet() {
    double mound =
        pair("autzen-bmx", ".las").rows(Side.AFTER, "distance").stream()
            .mapToDouble(row -> row[0])
            .filter(Double::isFinite)
            .max()
            .orElseThrow();
    assertThat(mound).isBetween(1.5, 1.8);
  }

  @Test
  void theVillagesPlantedSlideIsFound() throws IOException {
    Path tool = Needs.shared("tools/surveys.py");
    Needs.python(tool, "make", "village", "slide", folder);
    Run run = Run.of(folder.resolve("before"), folder.resolve("after"), folder.resolve("out"));
    JsonNode score = new ObjectMapper().readTree(Needs.python(tool, "score", folder, run.out()));
    assertThat(score.get("rms_error").asDouble()).isLessThanOrEqualTo(0.03);
    assertThat(score.get("iou").asDouble()).isGreaterThanOrEqualTo(0.92);
  }

  private static double share(Run run, Side epoch, Change change) {
    return run.rows(epoch, "change").stream()
        .mapToDouble(row -> row[0] == change.code() ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private Run pair(String name, String ending) {
    Path pair = Needs.shared("data/pairs/" + name);
    return Run.of(
        pair.resolve("before" + ending), pair.resolve("after" + ending), folder.resolve("out"));
  }

  /** Of the points that Toronto's first epoch, as delivered, calls ground. */
  private static double medianGroundMotion(Run run) {
    List<double[]> classes =
        Run.rows(Needs.shared("data/pairs/toronto/before.laz"), "classification");
    List<double[]> motion = run.rows(Side.BEFORE, "dz");
    double[] ground =
        IntStream.range(0, classes.size())
            .filter(i -> classes.get(i)[0] == GROUND)
            .mapToDouble(i -> motion.get(i)[0])
            .sorted()
            .toArray();
    return ground[ground.length / 2];
  }
}
