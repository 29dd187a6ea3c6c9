package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Registration as the command line shows it. */
class AnyStartTest {
  private static final double SIDE = 60;
  private static final DoubleBinaryOperator KNOLLS =
      (x, y) -> Math.sin(0.5 * x + 0.004 * x * y) + Math.cos(0.4 * y + 0.005 * y * y - 0.11 * x);

  @TempDir Path folder;

  private static List<double[]> scan(
      long seed, DoubleBinaryOperator height, UnaryOperator<double[]> motion) {
    Random random = new Random(seed);
    List<double[]> points = new ArrayList<>();
    for (int id = 0; id < 8000; id++) {
      double x = random.nextDouble(SIDE);
      double y = random.nextDouble(SIDE);
      double z = height.applyAsDouble(x, y) + random.nextGaussian(0, 0.01);
      points.add(Arrays.copyOf(motion.apply(new double[] {x, y, z}), 4));
    }
    return points;
  }

  private Path mapped(String name, List<double[]> points) {
    Hills.write(folder.resolve(name), points, point -> true);
    return folder.resolve(name);
  }

  private Path first() {
    return mapped("first.las", scan(1, KNOLLS, p -> p));
  }

  private Path stable(double west, double east) throws IOException {
    String ring = "[%1$f,%3$f],[%2$f,%3$f],[%2$f,%4$f],[%1$f,%4$f],[%1$f,%3$f]";
    return Files.writeString(
        folder.resolve("stable.geojson"),
        """
        {"type": "FeatureCollection",
         "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32633"}},
         "features": [{"type": "Feature", "properties": {},
                       "geometry": {"type": "Polygon", "coordinates": [[%s]]}}]}"""
            .formatted(
                String.format(
                    Locale.ROOT,
                    ring,
                    Hills.WEST + west,
                    Hills.WEST + east,
                    Hills.SOUTH,
                    Hills.SOUTH + SIDE)));
  }

  private static double[] through(Path matrixFile, double[] place) throws IOException {
    return Files.readAllLines(matrixFile).stream()
        .limit(3)
        .map(line -> Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .mapToDouble(row -> row[0] * place[0] + row[1] * place[1] + row[2] * place[2] + row[3])
        .toArray();
  }

  @Test
  void aTripodsFrameIsBroughtOntoTheMapByTheMatrixFiles() throws IOException {
    UnaryOperator<double[]> tripod =
        p -> new double[] {-0.6 * p[0] - 0.8 * p[1] + 40, 0.8 * p[0] - 0.6 * p[1], p[2] - 120};
    Path local =
        Files.write(
            folder.resolve("local.xyz"),
            scan(2, KNOLLS, tripod).stream().map(p -> p[0] + " " + p[1] + " " + p[2]).toList());
    Run run = Run.of(first(), local, folder.resolve("out"), "--align");

    double[] onMap = {Hills.WEST + 10, Hills.SOUTH + 50, 1};
    double[] seen = tripod.apply(new double[] {10, 50, 1});
    assertThat(through(run.out().resolve("registration.txt"), onMap))
        .containsExactly(seen, within(0.03));
    assertThat(through(run.out().resolve("registration_inverse.txt"), seen))
        .containsExactly(onMap, within(0.03));
    assertThat(run.summary().registration().angles().get(2))
        .isCloseTo(Math.toDegrees(Math.atan2(0.8, -0.6)), within(0.05));
    assertThat(run.summary().counts().before().stable()).isGreaterThan(7600);
    assertThat(run.rows(Side.BEFORE, "distance")).noneMatch(row -> Math.abs(row[0]) > 0.5);
  }

  @Test
  void epochsThatDoNotMatchEndWithThreeAndSaySo() throws IOException {
    DoubleBinaryOperator other = (x, y) -> Math.sin(x * x / 90 - y / 4) * 2 * Math.cos(y * y / 110);
    Path out = folder.resolve("out");
    Aot run = Run.attempt(first(), mapped("other.las", scan(2, other, p -> p)), out);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("do not match", "--stable", "--register none");
    Summary summary = new Run(out).summary();
    assertThat(summary.status()).isEqualTo("not_converged");
    assertThat(summary.registration().status()).isEqualTo("no_match");
    assertThat(summary.offset()).containsOnly(0.0);
    assertThat(out.resolve(ChangeJob.REPORT)).content().contains("do not match");
    assertThat(summary.findings().howMuch()).isEmpty();
    Files.copy(out.resolve(ChangeJob.REPORT), out.resolve("failed.html"));
    assertThat(Needs.python("src/test/python/browse_report.py", out, "", "failed"))
        .contains("the report works");
  }

  @Test
  void stablePolygonsOverruleTheMajority() throws IOException {
    Path second =
        mapped(
            "second.las",
            scan(2, KNOLLS, p -> p[0] < 40 ? p : new double[] {p[0] + 0.6, p[1], p[2] + 0.3}));
    Run run = Run.of(first(), second, folder.resolve("out"), "--stable", stable(42, SIDE));
    assertThat(run.summary().offset().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(new double[] {0.6, 0, 0.3}, within(0.1));

    Aot beside = Run.attempt(first(), second, folder.resolve("no"), "--stable", stable(200, 300));
    assertThat(beside.status()).isEqualTo(2);
    assertThat(beside.err()).contains("stable.geojson covers none of the first epoch");
  }
}
