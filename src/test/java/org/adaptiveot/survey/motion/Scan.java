package org.adaptiveot.survey.motion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.adaptiveot.survey.Cloud;

/** A simulated epoch over a square, with a centimetre of range noise. Points are x, y, z, class. */
public final class Scan {
  public static final DoubleBinaryOperator LEVEL = (x, y) -> 0;

  /** Knolls about ten metres apart, with no period that a shift could hide in. */
  public static final DoubleBinaryOperator HILLS =
      (x, y) ->
          Math.sin(0.5 * x + 0.004 * x * y)
              + 0.8 * Math.cos(0.43 * y - 0.11 * x)
              + 1.5 * Math.sin(0.13 * x + 0.17 * y);

  private final Random random;
  private final double side;
  private final List<double[]> points = new ArrayList<>();

  public Scan(long seed, double side) {
    random = new Random(seed);
    this.side = side;
  }

  public Scan surface(DoubleBinaryOperator height, double density, int kind) {
    for (int i = 0; i < density * side * side; i++) {
      double x = side * random.nextDouble();
      double y = side * random.nextDouble();
      points.add(
          new double[] {x, y, height.applyAsDouble(x, y) + random.nextGaussian(0, 0.01), kind});
    }
    return this;
  }

  /** The same trees in every scan, their crowns centred at this height. */
  Scan trees(double height, int pointsEach, int kind) {
    Random places = new Random(99);
    for (int tree = 0; tree < side * side / 40; tree++) {
      double x = side * places.nextDouble();
      double y = side * places.nextDouble();
      for (int i = 0; i < pointsEach; i++) {
        points.add(
            new double[] {
              random.nextGaussian(x, 0.5),
              random.nextGaussian(y, 0.5),
              random.nextGaussian(height, 0.5),
              kind
            });
      }
    }
    return this;
  }

  public Scan moved(UnaryOperator<double[]> motion) {
    for (double[] point : points) {
      double[] by = motion.apply(point);
      for (int k = 0; k < 3; k++) {
        point[k] += by[k];
      }
    }
    return this;
  }

  public Scan shifted(double... by) {
    return moved(point -> by);
  }

  /** Swaps y and z, so that the surface becomes a cliff that faces along y. */
  public Scan upright() {
    return moved(point -> new double[] {0, point[2] - point[1], point[1] - point[2]});
  }

  Scan only(Predicate<double[]> kept) {
    points.removeIf(kept.negate());
    return this;
  }

  Scan shuffled() {
    Collections.shuffle(points, random);
    return this;
  }

  public Cloud cloud() {
    byte[] classes = new byte[points.size()];
    for (int i = 0; i < classes.length; i++) {
      classes[i] = (byte) points.get(i)[3];
    }
    return new Cloud(column(0), column(1), column(2), classes, new byte[classes.length]);
  }

  private double[] column(int axis) {
    return points.stream().mapToDouble(point -> point[axis]).toArray();
  }
}
