package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Surveys that are not airborne: of other sizes, upright, and seen from inside. */
class AnySurfaceTest {
  private static final double RADIUS = 3;
  private static final double CLOSURE = 0.03;

  @TempDir Path folder;

  @Test
  void aSurveyScaledByAHundredEitherWayKeepsItsClassesAndScalesItsVolumes() throws IOException {
    Run usual = hills(1);
    for (double scale : new double[] {0.01, 100}) {
      Run scaled = hills(scale);
      for (Side epoch : Side.values()) {
        List<double[]> expected = usual.rows(epoch, "change");
        List<double[]> found = scaled.rows(epoch, "change");
        // At the very rim of the bowl, where the lattices lie decides.
        double[] sunk =
            Hills.points(epoch).stream().mapToDouble(p -> Hills.sinking(p[0], p[1])).toArray();
        assertThat(expected).anyMatch(row -> row[0] == 1);
        assertThat(
                IntStream.range(0, found.size())
                    .filter(
                        i ->
                            found.get(i)[0] == expected.get(i)[0]
                                || (sunk[i] > 0.002 && sunk[i] < 0.02))
                    .count())
            .isGreaterThanOrEqualTo(expected.size() * 99L / 100);
      }
      assertThat(
              scaled.summary().volumes().fill()
                  / Math.pow(scale, 3)
                  / usual.summary().volumes().fill())
          .isCloseTo(1, within(0.05));
    }
  }

  @Test
  void aClosingTunnelGainsMaterialAllRoundAsItsCrownSinksAndItsFloorHeaves() throws IOException {
    Run run = Run.of(tunnel("before", 0), tunnel("after", CLOSURE), folder.resolve("out"));
    List<double[]> closing =
        run.rows(Side.BEFORE, "x", "z", "dz", "distance").stream()
            .filter(row -> Math.abs(row[0] - 15) < 1)
            .toList();
    assertThat(closing.stream().filter(row -> row[3] > 0).count())
        .isGreaterThan(closing.size() * 98L / 100);
    for (int side : new int[] {1, -1}) {
      assertThat(
              closing.stream()
                  .filter(row -> side * row[1] > 0.95 * RADIUS)
                  .mapToDouble(row -> row[2])
                  .average()
                  .orElseThrow())
          .isCloseTo(-side * CLOSURE, within(0.005));
    }
  }

  @Test
  void theScannerTellsWhichSideOfALoneWallIsAir() throws IOException {
    Path before = wall("before", (x, z) -> 0);
    Path after =
        wall("after", (x, z) -> 0.06 * Math.exp(-(Math.pow(x - 5, 2) + Math.pow(z - 3, 2)) / 2));
    for (int side : new int[] {1, -1}) {
      Run run =
          Run.of(
              before, after, folder.resolve("out" + side), "--scanner", "-2," + 20 * side + ",1.5");
      assertThat(
              run.rows(Side.BEFORE, "x", "z", "distance").stream()
                  .filter(row -> Math.hypot(row[0] - 5, row[1] - 3) < 0.4))
          .isNotEmpty()
          .allMatch(row -> side * row[2] > 0.04);
    }
    Aot refused = Run.attempt(before, after, folder.resolve("out"), "--scanner", "1,2");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("--scanner must be three numbers");
  }

  private Run hills(double scale) throws IOException {
    Function<Side, Stream<double[]>> points =
        epoch ->
            Hills.points(epoch).stream()
                .map(
                    p -> new double[] {scale * (1000 + p[0]), scale * (2000 + p[1]), scale * p[2]});
    return Run.of(
        write("before" + scale, points.apply(Side.BEFORE)),
        write("after" + scale, points.apply(Side.AFTER)),
        folder.resolve("out" + scale),
        "--units=m",
        "--align");
  }

  /** A rough bore along x, which closes in about its middle. */
  private Path tunnel(String name, double closure) throws IOException {
    Random random = new Random(name.hashCode());
    return write(
        name,
        Stream.generate(
                () -> {
                  double x = random.nextDouble(30);
                  double angle = random.nextDouble(2 * Math.PI);
                  double radius =
                      RADIUS
                          + 0.06 * Math.sin(2.3 * x + 0.05 * x * x) * Math.cos(7 * angle + x / 3)
                          - closure * Math.exp(-Math.pow(x - 15, 2) / 24)
                          + random.nextGaussian(0, 0.002);
                  return new double[] {x, radius * Math.cos(angle), radius * Math.sin(angle)};
                })
            .limit(50_000));
  }

  /** A rough face across y, with no ground at its foot. */
  private Path wall(String name, DoubleBinaryOperator bulge) throws IOException {
    Random random = new Random(name.hashCode());
    return write(
        name,
        Stream.generate(
                () -> {
                  double x = random.nextDouble(10);
                  double z = random.nextDouble(6);
                  double y =
                      0.1 * Math.sin(2 * x + 0.2 * x * z) + 0.1 * Math.cos(2.7 * z - 0.4 * x);
                  return new double[] {
                    x, y + bulge.applyAsDouble(x, z) + random.nextGaussian(0, 0.002), z
                  };
                })
            .limit(15_000));
  }

  private Path write(String name, Stream<double[]> points) throws IOException {
    return Files.write(
        folder.resolve(name + ".xyz"),
        points.map(p -> Figures.text("%.6f %.6f %.6f", p[0], p[1], p[2])).toList());
  }
}
