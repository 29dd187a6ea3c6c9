package org.adaptiveot.survey.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.survey.Cloud;
import org.junit.jupiter.api.Test;

class PyramidTest {
  private static final int SIZE = 3000;

  private final Random random = new Random(1);
  private final Cloud cloud = new Cloud(axis(), axis(), axis(), new byte[SIZE], new byte[SIZE]);
  private final Pyramid pyramid = new Pyramid(cloud, 0.5);

  private double[] axis() {
    return random.doubles(SIZE, -10, 10).toArray();
  }

  @Test
  void eachLevelsNeighbourhoodHoldsThePointsWithinOneSideAndNoneBeyondTwo() {
    for (int level = 0; level <= Pyramid.WIDEST; level++) {
      double side = pyramid.side(level);
      for (int p = 0; p < 30; p++) {
        assertThat(
                (long) pyramid.level(level).pointsAround(cloud.x()[p], cloud.y()[p], cloud.z()[p]))
            .isBetween(within(p, side), within(p, 2 * side));
      }
    }
  }

  private long within(int p, double reach) {
    return IntStream.range(0, SIZE)
        .filter(
            q ->
                Stream.of(cloud.x(), cloud.y(), cloud.z())
                    .allMatch(axis -> Math.abs(axis[p] - axis[q]) < reach))
        .count();
  }

  @Test
  void aSlantedBoxMissesNoneOfItsPointsAndTakesFewOthers() {
    Basis basis = new Basis(0.6, 0, 0.8);
    int[] inside =
        IntStream.range(0, SIZE)
            .filter(
                p ->
                    IntStream.range(0, 3)
                        .allMatch(
                            axis ->
                                Math.abs(
                                        basis.along(axis, cloud.x()[p], cloud.y()[p], cloud.z()[p]))
                                    < 4))
            .toArray();
    assertThat(
            pyramid.pointsWithin(
                basis, new double[] {-4, -4, -4}, new double[] {4, 4, 4}, Pyramid.GRAIN))
        .contains(inside)
        .hasSizeLessThan(2 * inside.length);
  }
}
