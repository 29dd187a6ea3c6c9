package org.adaptiveot.jobs.change;

import static org.adaptiveot.survey.objects.Planted.boulder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.testing.OnExecutors;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DisplacedTest {
  private static final double LIFT = 0.2;

  @TempDir Path folder;

  private Path scan(String name, double lift, DoubleBinaryOperator boulder) throws IOException {
    Random random = new Random(name.hashCode());
    StringBuilder text = new StringBuilder();
    for (int n = 0; n < 24 * 16 * 36; n++) {
      double x = random.nextDouble(24);
      double y = random.nextDouble(16);
      double ground = y > 12 ? 0.4 * (y - 12) * (1.5 + Math.sin(x)) : 0;
      text.append(
          Figures.text(
              "%.3f %.3f %.3f%n",
              x, y, lift + ground + boulder.applyAsDouble(x, y) + 0.01 * random.nextGaussian()));
    }
    return Files.writeString(folder.resolve(name + ".xyz"), text);
  }

  @Test
  void itsPointsMoveRigidlyFromOneWindowToAnotherOnSparkAsInTheDriver() throws IOException {
    Path before = scan("before", 0, boulder(1, 5, 5, 0));
    Path after = scan("after", LIFT, boulder(1, 19, 7, 90));
    Run run = Run.of(before, after, folder.resolve("out"), "--window-points", 15_000);
    Summary summary = run.summary();
    assertThat(summary.work().windows()).isGreaterThan(1);
    assertThat(summary.objects()).isEqualTo(new Summary.Objects(0, 0, 0, 1, 0, 0));
    assertThat(run.objects("displaced").get(0).get("rotation").asDouble())
        .isCloseTo(90, within(3.0));

    for (Side epoch : Side.values()) {
      List<double[]> moved =
          run.rows(epoch, "x", "y", "dx", "dy", "dz", "change").stream()
              .filter(row -> row[5] == 1)
              .toList();
      Summary.Counts counts =
          epoch == Side.BEFORE ? summary.counts().before() : summary.counts().after();
      assertThat(moved).hasSizeGreaterThan(100).hasSize((int) counts.moved());
      assertThat(counts.removed() + counts.appeared()).isLessThan(5);
      for (double[] row : moved) {
        double x = epoch == Side.BEFORE ? row[0] : row[0] - row[2];
        double y = epoch == Side.BEFORE ? row[1] : row[1] - row[3];
        Vector3D truth = new Vector3D(19 - (y - 5) - x, 7 + (x - 5) - y, LIFT);
        assertThat(new Vector3D(row[2], row[3], row[4]).distance(truth)).isLessThan(0.1);
      }
    }

    Run onSpark =
        OnExecutors.call(
            () -> Run.of(before, after, folder.resolve("spark"), "--window-points", 15_000));
    for (String name : List.of("objects.geojson", "objects.csv", "after/after.las")) {
      assertThat(onSpark.out().resolve(name)).hasSameBinaryContentAs(run.out().resolve(name));
    }
  }
}
