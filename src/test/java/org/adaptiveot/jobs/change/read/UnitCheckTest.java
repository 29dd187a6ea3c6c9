package org.adaptiveot.jobs.change.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitCheckTest {
  private static final double FEET = 1 / 0.3048;
  private static final DoubleBinaryOperator HILLS =
      (x, y) -> 40 + 3 * Math.sin(x / 9) + 2 * Math.cos(y / 7 + x / 20);

  private static PointDraw draw(
      long seed, DoubleBinaryOperator height, UnaryOperator<double[]> written) {
    Random random = new Random(seed);
    Points points = new Points(4000);
    for (int n = 0; n < 4000; n++) {
      double x = random.nextDouble(100);
      double y = random.nextDouble(80);
      double z = height.applyAsDouble(x, y) + random.nextGaussian(0, 0.02);
      double[] p = written.apply(new double[] {x, y, z});
      points.add(Packing.steps(p[0]), Packing.steps(p[1]), Packing.steps(p[2]), 0, 0);
    }
    return new PointDraw(points.bounds(), points, 1, points.size(), 0, 0);
  }

  private static PointDraw draw(long seed, DoubleBinaryOperator height) {
    return draw(seed, height, p -> p);
  }

  private static Optional<String> advice(PointDraw before, PointDraw after) {
    return UnitCheck.of(before, after).map(found -> found.advice(Crs.UNKNOWN, Crs.UNKNOWN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0    | 1       | 3.28084 | m,ft
          0    | 1       | 100     | m,cm
          0    | 3.28084 | 3.28084 | ft
          5e5  | 3.28084 | 3.28084 | ft
          5e5  | 3.28084 | 1       | ft,m
          -50  | 1000    | 1000    | mm
          2000 | 100     | 100     | cm
          """)
  void namesTheUnitOfEitherEpoch(double corner, double across, double up, String units) {
    PointDraw metres = draw(1, HILLS, p -> new double[] {p[0] + corner, p[1] + corner, p[2]});
    PointDraw other =
        draw(
            2,
            HILLS,
            p -> new double[] {across * (p[0] + corner), across * (p[1] + corner), up * p[2]});
    assertThat(advice(metres, other).orElseThrow())
        .containsPattern("--after-units " + units + "[ .]");
    assertThat(advice(other, metres).orElseThrow())
        .containsPattern("--before-units " + units + "[ .]");
  }

  @Test
  void knowsFeetOnLevelGroundAndInATurnedFrame() {
    assertThat(advice(draw(1, (x, y) -> 300), draw(2, (x, y) -> 300 * FEET))).isPresent();
    PointDraw turned =
        draw(2, HILLS, p -> new double[] {900 - FEET * p[1], FEET * p[0] - 70, FEET * p[2] - 99});
    assertThat(advice(draw(1, HILLS), turned).orElseThrow()).contains("--after-units ft ");
  }

  @Test
  void knowsFeetAboveAnotherDatum() {
    PointDraw feet = draw(2, (x, y) -> FEET * (HILLS.applyAsDouble(x, y) + 30));
    assertThat(advice(draw(1, HILLS), feet).orElseThrow()).contains("--after-units m,ft ");
  }

  @Test
  void knowsFeetInATownOnAPlain() {
    DoubleBinaryOperator town = (x, y) -> x % 25 < 6 && y % 30 < 20 ? 30 + x / 10 : 20;
    PointDraw feet = draw(2, (x, y) -> FEET * town.applyAsDouble(x, y));
    assertThat(advice(draw(1, town), feet).orElseThrow()).contains("--after-units m,ft ");
    assertThat(advice(draw(1, town), draw(2, town))).isEmpty();
  }

  @Test
  void suspectsAnEpochThatWasReadInFeet() {
    Crs feet = new CrsOverride(null, CrsOverride.parseUnits("us-ft")).applyTo(Crs.UNKNOWN);
    PointDraw shrunk = draw(2, (x, y) -> HILLS.applyAsDouble(x, y) / FEET);
    assertThat(UnitCheck.of(draw(1, HILLS), shrunk).orElseThrow().advice(feet, feet))
        .contains("in metres, pass --after-units us-ft,m --before-units us-ft.");
  }

  @Test
  void takesNoDatumGrowthOrOtherSiteForAUnit() {
    PointDraw hills = draw(1, HILLS);
    assertThat(advice(hills, draw(2, (x, y) -> HILLS.applyAsDouble(x, y) + 40 * (FEET - 1))))
        .isEmpty();
    assertThat(advice(hills, draw(2, HILLS, p -> new double[] {p[0] + 900, p[1], p[2]}))).isEmpty();
    assertThat(advice(hills, draw(2, HILLS, p -> new double[] {p[1], -p[0], p[2]}))).isEmpty();
    DoubleBinaryOperator heap = (x, y) -> Math.max(0, 6 - Math.hypot(x - 50, y - 40) / 8);
    assertThat(
            advice(
                draw(1, (x, y) -> 200 + heap.applyAsDouble(x, y)),
                draw(2, (x, y) -> 200 + FEET * heap.applyAsDouble(x, y))))
        .isEmpty();
  }

  @Test
  void takesNoWiderScanOrNeighbourInALocalFrameForAUnit() {
    DoubleBinaryOperator ramp = (x, y) -> 0.1 * x;
    PointDraw wide = draw(2, ramp, p -> new double[] {FEET * p[0], FEET * p[1], FEET * p[2]});
    assertThat(advice(draw(1, ramp), wide)).isEmpty();
    PointDraw here = draw(1, HILLS, p -> new double[] {p[0] + 20, p[1], p[2]});
    PointDraw beside = draw(2, HILLS, p -> new double[] {p[0] + 200, p[1] + 90, p[2]});
    assertThat(advice(here, beside)).isEmpty();
  }
}
