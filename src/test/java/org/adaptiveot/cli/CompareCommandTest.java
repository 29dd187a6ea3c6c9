package org.adaptiveot.cli;

import static org.adaptiveot.testing.Clouds.csv;
import static org.adaptiveot.testing.Clouds.gaussian;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  @TempDir private Path folder;

  /** Rows of a shop, in which the price rises for the ages from 30 to 40. */
  private Path month(String name, long seed, double rise) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("age,shop,<b>price\n");
    for (int i = 0; i < 3000; i++) {
      int age = random.nextInt(20, 70);
      text.append(
          age + ",north," + (100 + 10 * random.nextGaussian() + (age / 10 == 3 ? rise : 0)) + "\n");
    }
    return Files.writeString(folder.resolve(name), text);
  }

  private Aot compare(Path source, Path target) {
    return Aot.run(
        "compare", "--source", source, "--target", target, "--model", folder.resolve("drift"));
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("drift/summary.json").toFile());
  }

  @Test
  void namesTheColumnAndTheRegionAndScoresRows() throws IOException {
    Aot run = compare(month("may.csv", 1, 0), month("june.csv", 2, 30));
    Path rows = Files.writeString(folder.resolve("rows.csv"), "age,<b>price\n35,95\n35,135\n");
    Path scored = folder.resolve("scored.csv");
    Aot.run("apply", "--model", folder.resolve("drift"), "--input", rows, "--output", scored);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out())
        .contains("The samples differ", "mostly in <b>price", "as not numeric: shop");
    assertThat(summary().get("p_value").asDouble()).isLessThan(1e-6);
    assertThat(summary().at("/columns/0/name").asText()).isEqualTo("<b>price");
    assertThat(summary().at("/regions/0/ranges").toString()).contains("\"age\"");
    assertThat(summary().get("wasserstein").asDouble())
        .isGreaterThan(3 * summary().get("wasserstein_floor").asDouble());
    assertThat(Files.readString(folder.resolve("drift/report.html")))
        .contains("&lt;b&gt;price")
        .doesNotContain("<b>price");
    assertThat(Files.readString(scored))
        .matches("age,<b>price,log_ratio\n35,95,[1-9].*\n35,135,-[1-9].*\n");
  }

  @Test
  void twoDrawsOfOneSourceHaveNoRegionsAndTheirModelMovesNothing() throws IOException {
    Path may = month("may.csv", 1, 0);
    Aot run = compare(may, month("june.csv", 2, 0));
    Aot back =
        Aot.run(
            "apply",
            "--model",
            folder.resolve("drift"),
            "--input",
            may,
            "--output",
            folder.resolve("back.csv"),
            "--inverse");

    assertThat(run.out()).contains("No difference is found");
    assertThat(summary().get("regions")).isEmpty();
    assertThat(back.status()).isEqualTo(2);
    assertThat(back.err()).contains("is a comparison");
  }

  @Test
  void aSourceThatNoMapCouldSpreadIsStillCompared() throws IOException {
    double[][] flat = gaussian(300, 2, 1);
    for (double[] row : flat) {
      row[1] = 0;
    }

    Aot run =
        compare(
            csv(folder.resolve("a.csv"), flat), csv(folder.resolve("b.csv"), gaussian(300, 2, 1)));

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(summary().at("/columns/0/name").asText()).isEqualTo("x1");
  }
}
