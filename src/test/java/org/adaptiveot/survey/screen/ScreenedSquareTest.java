package org.adaptiveot.survey.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.survey.screen.Occupancy.Part;
import org.junit.jupiter.api.Test;

/** Scenes are in metres at about ten points a square metre, and lie across four squares. */
class ScreenedSquareTest {
  private static final double VOXEL = 1.25;
  private static final double HALF = 40;

  private final Random random = new Random(1);

  private List<double[]> some(int count, IntFunction<double[]> point) {
    return IntStream.range(0, count).mapToObj(point).toList();
  }

  private double across() {
    return random.nextDouble(-HALF, HALF);
  }

  private List<double[]> surface(int count, DoubleBinaryOperator height) {
    return some(
        count,
        k -> {
          double x = across();
          double y = across();
          return new double[] {x, y, height.applyAsDouble(x, y) + random.nextGaussian(0, 0.02)};
        });
  }

  private List<double[]> level() {
    return surface(64_000, (x, y) -> 0);
  }

  private List<double[]> blob(int count, double x, double z, double spread) {
    return some(
        count,
        k ->
            new double[] {
              random.nextGaussian(x, spread),
              random.nextGaussian(0, spread),
              random.nextGaussian(z, spread / 2)
            });
  }

  @SafeVarargs
  private static List<double[]> joined(List<double[]>... lists) {
    List<double[]> all = new ArrayList<>();
    for (List<double[]> list : lists) {
      all.addAll(list);
    }
    return all;
  }

  private static List<Part> parts(List<double[]> points) {
    Occupancy occupancy = new Occupancy();
    points.forEach(
        p ->
            occupancy.add(p[0] / VOXEL, p[1] / VOXEL, p[2] / VOXEL, p.length > 3 ? (int) p[3] : 0));
    return occupancy.parts();
  }

  private record Screened(Map<Square, ScreenedSquare> squares) {
    static Screened of(List<Part> parts, List<Part> other) {
      return new Screened(
          parts.stream()
              .map(Part::square)
              .distinct()
              .collect(
                  Collectors.toMap(
                      square -> square,
                      square ->
                          ScreenedSquare.withGround(
                              stacks(parts, square), stacks(other, square)))));
    }

    static Screened of(List<double[]> points) {
      return of(parts(points), List.of());
    }

    private static VoxelStacks stacks(List<Part> parts, Square square) {
      return new VoxelStacks(parts.stream().filter(part -> part.square().equals(square)).toList());
    }

    private ScreenedSquare at(double[] p) {
      return squares.get(
          Square.at((long) Math.floor(p[0] / VOXEL), (long) Math.floor(p[1] / VOXEL)));
    }

    boolean isStray(double[] p) {
      return at(p).isStray(p[0] / VOXEL, p[1] / VOXEL, p[2] / VOXEL);
    }

    boolean isGround(double[] p) {
      return at(p).aboveGround(p[0] / VOXEL, p[1] / VOXEL, p[2] / VOXEL) <= 0;
    }
  }

  private static double share(List<double[]> points, Predicate<double[]> holds) {
    return (double) points.stream().filter(holds).count() / points.size();
  }

  @Test
  void findsBirdsWispsAndReturnsFromBelowTheGround() {
    List<double[]> ground = level();
    List<double[]> birds = surface(100, (x, y) -> random.nextDouble(20, 300));
    List<double[]> low = surface(100, (x, y) -> -random.nextDouble(4, 40));
    List<double[]> wisp = blob(2000, 10, 150, 4);
    List<double[]> thinWisp = blob(300, -20, 400, 10);
    List<double[]> echo = blob(40, -10, -60, 0.7);
    Screened found = Screened.of(joined(ground, birds, low, wisp, thinWisp, echo));
    assertThat(share(ground, found::isStray)).isZero();
    assertThat(share(wisp, found::isStray)).isEqualTo(1);
    assertThat(share(echo, found::isStray)).isEqualTo(1);
    assertThat(share(birds, found::isStray)).isGreaterThan(0.95);
    assertThat(share(low, found::isStray)).isGreaterThan(0.95);
    assertThat(share(thinWisp, found::isStray)).isGreaterThan(0.9);
  }

  @Test
  void keepsWiresJibsAndCrownsThatNothingJoinsToTheGround() {
    List<double[]> wires =
        some(
            60,
            k -> {
              double x = across();
              return new double[] {x, 0.3 * x + 20 + k % 3 * 5, 60 + x * x / 300};
            });
    List<double[]> lowWire = some(14, k -> new double[] {-30, 6 * k - 39, 18});
    List<double[]> jib =
        some(150, k -> new double[] {across() / 2, -30 + random.nextDouble(), 70 + k % 2});
    List<double[]> standing = joined(wires, lowWire, jib, blob(400, 20, 30, 2));
    assertThat(share(standing, Screened.of(joined(level(), standing))::isStray)).isZero();
  }

  @Test
  void keepsTheFewReturnsFromAForestsFloor() {
    List<double[]> floor = surface(1200, (x, y) -> 0.2 * x);
    List<double[]> canopy = surface(64_000, (x, y) -> 0.2 * x + random.nextDouble(15, 22));
    Screened found = Screened.of(joined(floor, canopy));
    assertThat(share(floor, found::isStray)).isZero();
    assertThat(share(floor, found::isGround)).isGreaterThan(0.85);
    assertThat(share(canopy, found::isGround)).isLessThan(0.01);
  }

  @Test
  void keepsARoofSeenFromBelowAndTheThinFarPartsOfAScan() {
    List<double[]> sparseRoof = surface(150, (x, y) -> 70 + 0.1 * y);
    List<double[]> far =
        some(200, k -> new double[] {45 + k, across(), random.nextDouble(-30, 30)});
    Screened found = Screened.of(joined(level(), sparseRoof, far));
    assertThat(share(sparseRoof, found::isStray)).isZero();
    assertThat(share(far.subList(10, 200), found::isStray)).isZero();
  }

  @Test
  void keepsWhatTheOtherEpochOrAClassVouchesFor() {
    double[] lamp = {5, 5, 30};
    double[] conductor = {-15, 5, 30, 14};
    List<double[]> scene = joined(level(), List.of(lamp, conductor));
    Screened alone = Screened.of(scene);
    assertThat(alone.isStray(lamp)).isTrue();
    assertThat(alone.isStray(conductor)).isFalse();
    List<double[]> other = List.of(new double[] {5.3, 4.8, 30.2});
    assertThat(Screened.of(parts(scene), parts(other)).isStray(lamp)).isFalse();
  }

  @Test
  void neitherOrderNorTilingNorDuplicatesMatter() {
    List<double[]> scene =
        joined(
            surface(64_000, (x, y) -> Math.sin(x / 4) + (random.nextInt(4) == 0 ? 2 : 0)),
            surface(900, (x, y) -> random.nextDouble(-30, 60)));
    Screened whole = Screened.of(scene);
    Collections.shuffle(scene, random);
    List<Part> parts = new ArrayList<>(parts(scene.subList(20_000, scene.size())));
    parts.addAll(parts(scene.subList(0, 40_000)));
    Screened tiled = Screened.of(parts, List.of());
    assertThat(share(scene, whole::isStray)).isPositive();
    assertThat(share(scene, p -> whole.isStray(p) != tiled.isStray(p))).isZero();
    assertThat(share(scene, p -> whole.isGround(p) != tiled.isGround(p))).isZero();
  }

  @Test
  void theGroundHoldsSlopesAndStockpilesButNoRoofOrCar() {
    Predicate<double[]> roof = p -> Math.abs(p[0] - 18) < 15 && Math.abs(p[1] - 15) < 12;
    Predicate<double[]> car = p -> Math.abs(p[0] - 20) < 2.2 && Math.abs(p[1] + 20) < 1;
    DoubleBinaryOperator heap = (x, y) -> Math.max(0, 0.65 * (14 - Math.hypot(x + 20, y + 15)));
    List<double[]> scene =
        surface(
            64_000,
            (x, y) -> {
              double[] p = {x, y};
              return roof.test(p)
                  ? 12
                  : 0.2 * y + heap.applyAsDouble(x, y) + (car.test(p) ? 1.5 : 0);
            });
    Screened found = Screened.of(scene);
    assertThat(share(scene.stream().filter(roof.or(car)).toList(), found::isGround)).isZero();
    assertThat(share(scene.stream().filter(roof.or(car).negate()).toList(), found::isGround))
        .isGreaterThan(0.95);
    List<double[]> pile = scene.stream().filter(p -> heap.applyAsDouble(p[0], p[1]) > 0).toList();
    assertThat(share(pile, found::isGround)).isGreaterThan(0.85);
  }
}
