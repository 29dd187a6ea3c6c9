package org.adaptiveot.survey.error;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.survey.registration.LensGap;
import org.adaptiveot.survey.registration.Registration;
import org.junit.jupiter.api.Test;

class VariogramTest {
  private static final double NOISE = 0.01;
  private static final double MOST = 0.15;

  /** Gaps 2 m apart over 200 m. */
  private static ErrorModel fit(long seed, DoubleBinaryOperator gap) {
    Random random = new Random(seed);
    List<LensGap> gaps = new ArrayList<>();
    for (int x = 1; x < 200; x += 2) {
      for (int y = 1; y < 200; y += 2) {
        gaps.add(
            new LensGap(
                x,
                y,
                0,
                false,
                random.nextGaussian(gap.applyAsDouble(x, y), NOISE),
                (NOISE * NOISE)));
      }
    }
    return Variogram.fit(gaps, 2, MOST, Registration.NONE);
  }

  /** A sum of random waves, with a deviation of 3 cm and a range of 30 m. */
  private static DoubleBinaryOperator field(long seed) {
    Random random = new Random(seed);
    double[] waves = random.doubles(600).map(unused -> random.nextGaussian()).toArray();
    return (x, y) -> {
      double sum = 0;
      for (int at = 0; at < waves.length; at += 3) {
        sum +=
            Math.cos(Math.sqrt(6) / 30 * (waves[at] * x + waves[at + 1] * y) + 100 * waves[at + 2]);
      }
      return 0.03 * sum / 10;
    };
  }

  @Test
  void findsTheDeviationOfAFieldAndWhatAMeanKeepsOfIt() {
    double kept = 0;
    for (int seed = 0; seed < 10; seed++) {
      ErrorModel found = fit(seed, field(seed));
      assertThat(found.deviation()).isBetween(0.024, 0.04);
      kept += found.ofMean(1000) / found.ofMean(0) / 10;
    }
    // A disc of 1,000 m² keeps 0.49 of this variance.
    assertThat(kept).isBetween(0.37, 0.6);
  }

  @Test
  void neitherNoiseNorAThinLiftIsTakenForAField() {
    ErrorModel found = fit(1, (x, y) -> Math.hypot(x - 60, y - 90) < 30 ? 0.04 : 0);
    assertThat(found.origin()).isEqualTo(ErrorModel.Origin.STABLE_GROUND);
    assertThat(found.deviation()).isLessThan(0.003);
  }

  @Test
  void whereAllHasChangedTheFieldIsUnknown() {
    DoubleBinaryOperator field = field(2);
    assertThat(fit(2, (x, y) -> 20 * field.applyAsDouble(x, y)).origin())
        .isEqualTo(ErrorModel.Origin.UNKNOWN);
  }

  /** Walls and ground about a scanner, whose walls differ by so much more. */
  private static ErrorModel aboutTheOrigin(double ofWalls) {
    Random random = new Random(4);
    List<LensGap> gaps = new ArrayList<>();
    for (int n = 0; n < 3000; n++) {
      float[] at = {random.nextFloat(-50, 50), random.nextFloat(-50, 50), random.nextFloat(-9, 9)};
      boolean wall = n % 4 == 0;
      double gap =
          random.nextGaussian(
              Math.signum(at[0]) * NOISE, wall ? Math.hypot(NOISE, ofWalls) : NOISE);
      gaps.add(new LensGap(at[0], at[1], at[2], wall, gap, (NOISE * NOISE)));
    }
    return Variogram.fit(gaps, 2, MOST, Registration.NONE);
  }

  @Test
  void noRangeIsFarLongerThanAScanAboutItsOwnOrigin() {
    assertThat(aboutTheOrigin(0).field()).isNotEmpty().allMatch(term -> term.range() < 1000);
  }

  @Test
  void whatWallsDifferByBeyondTheGroundIsAnErrorInPlan() {
    assertThat(aboutTheOrigin(0).sideways()).isLessThan(0.01);
    assertThat(aboutTheOrigin(0.05).sideways()).isBetween(0.035, 0.06);
  }

  @Test
  void theFlanksOfAWideBowlAreNotTakenForAField() {
    ErrorModel found =
        fit(3, (x, y) -> -0.5 * Math.exp(-Math.pow(Math.hypot(x - 100, y - 100) / 55, 2)));
    assertThat(found.origin()).isEqualTo(ErrorModel.Origin.STABLE_GROUND);
    assertThat(found.deviation()).isLessThan(NOISE);
  }
}
