package org.adaptiveot.jobs.change;

import static org.adaptiveot.survey.objects.Planted.all;
import static org.adaptiveot.survey.objects.Planted.boulder;
import static org.adaptiveot.survey.objects.Planted.box;
import static org.adaptiveot.survey.objects.Planted.heap;
import static org.adaptiveot.survey.objects.Planted.third;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.core.Figures;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every fate in one run, from the points to the page. */
class QuarryTest {
  private static final double WEST = 500_000;
  private static final double SOUTH = 4_000_000;
  private static final String ZONE = "Pit <b>1";

  @TempDir static Path folder;
  private static Run run;

  /** A floor of 56 by 36 m with a bank along its north side. */
  private static Path scan(String name, double lift, DoubleBinaryOperator... things)
      throws IOException {
    Random random = new Random(name.hashCode());
    StringBuilder text = new StringBuilder();
    for (int n = 0; n < 56 * 36 * 25; n++) {
      double x = random.nextDouble(56);
      double y = random.nextDouble(36);
      double bank = y > 32 ? 0.4 * (y - 32) * (1.5 + Math.sin(x)) : 0;
      double z = lift + bank + all(things).applyAsDouble(x, y) + 0.01 * random.nextGaussian();
      text.append(Figures.text("%.3f %.3f %.3f%n", WEST + x, SOUTH + y, z));
    }
    return Files.writeString(folder.resolve(name + ".xyz"), text);
  }

  @BeforeAll
  static void compare() throws IOException {
    Path before =
        scan(
            "before",
            0,
            all(third(0, 6, 7), third(1, 6, 7), third(2, 6, 7)),
            all(heap(36, 5, 2), heap(51, 6, 2.5), heap(43, 20, 2)),
            boulder(1, 6, 25, 0),
            all(box(50, 28, 3, 2, 0.8), box(36, 28, 2, 1.2, 0.6)));
    Path after =
        scan(
            "after",
            0.2,
            all(third(0, 15, 5), third(1, 19, 6), third(2, 17, 11)),
            heap(43, 10, Math.cbrt(8 + 15.625 + 8)),
            boulder(1, 22, 25, 90));
    String zone =
        """
        {"type": "Feature", "properties": {"name": "%s"}, "geometry": {"type": "Polygon", "coordinates":
        [[[500000, 4000000], [500028, 4000000], [500028, 4000018], [500000, 4000018], [500000, 4000000]]]}}
        """;
    Path zones = Files.writeString(folder.resolve("zones.geojson"), zone.replace("%s", ZONE));
    run = Run.of(before, after, folder.resolve("out"), "--zones", zones);
  }

  @Test
  void aBoulderIsBrokenInThree() throws IOException {
    assertThat(run.objects("broken")).hasSize(1);
    JsonNode broken = run.objects("broken").get(0);
    assertThat(broken.get("parts").asInt()).isEqualTo(3);
    assertThat(broken.get("part_list")).allMatch(part -> part.get("x").asDouble() > WEST + 13);
    assertThat(broken.get("x").asDouble()).isCloseTo(WEST + 6, within(0.7));
    assertThat(broken.get("dx").asDouble()).isCloseTo(11, within(1.0));
  }

  @Test
  void threeHeapsAreConsolidated() throws IOException {
    assertThat(run.objects("consolidated")).hasSize(1);
    JsonNode heap = run.objects("consolidated").get(0);
    assertThat(heap.get("parts").asInt()).isEqualTo(3);
    assertThat(heap.get("part_list")).allMatch(part -> part.get("y").asDouble() < SOUTH + 21);
    assertThat(heap.get("type").asText()).isEqualTo("ground");
    assertThat(heap.get("volume").asDouble())
        .isCloseTo(0.2 * Math.PI * 31.625, withinPercentage(7));
    assertThat(heap.get("y").asDouble() + heap.get("dy").asDouble())
        .isCloseTo(SOUTH + 10, within(0.2));
  }

  @Test
  void theRestIsDisplacedOrRemovedAndKeepsTheKeysOfTheFirstRelease() throws IOException {
    assertThat(run.objects("displaced")).hasSize(1);
    assertThat(run.objects("appeared")).isEmpty();
    assertThat(run.objects("removed")).hasSize(2);
    assertThat(run.objects("removed").get(0).fieldNames())
        .toIterable()
        .contains(
            "kind", "area", "height", "volume", "confidence", "dx", "dy", "dz", "x", "y", "points");
  }

  @Test
  void itsSummaryKeepsTheKeysOfTheFirstRelease() throws IOException {
    SummaryTest.assertKeepsTheFirstVersionsKeys(
        new ObjectMapper().readTree(run.out().resolve(Summary.NAME).toFile()));
  }

  @Test
  void itsReportWorksInChromium() throws IOException {
    Files.copy(run.out().resolve(ChangeJob.REPORT), folder.resolve("quarry.html"));
    assertThat(Needs.python("src/test/python/browse_report.py", folder, ZONE, "quarry"))
        .contains("the report works");
  }
}
