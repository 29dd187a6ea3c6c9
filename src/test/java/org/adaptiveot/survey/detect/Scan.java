package org.adaptiveot.survey.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;

/** A simulated scan: surfaces sampled at random, with a centimetre of range noise. */
public final class Scan {
  public static final double NOISE = 0.01;

  /** A place, or a step from one place to another. */
  public record Point(double x, double y, double z) {
    public static final Point ZERO = new Point(0, 0, 0);

    public boolean within(double west, double south, double east, double north) {
      return x >= west && x < east && y >= south && y < north;
    }
  }

  private final Random random;
  private final double density;
  private final List<Point> points = new ArrayList<>();

  public Scan(long seed, double density) {
    random = new Random(seed);
    this.density = density;
  }

  /** The settings for scans of this density that are registered exactly. */
  public static DetectionSettings settings(double density, Registration layer) {
    double spacing = 1 / Math.sqrt(density);
    return DetectionSettings.of(
            new Scales(spacing, spacing, spacing, NOISE, spacing, 6 * spacing, 64 * spacing), layer)
        .withRegistrationError(0);
  }

  public static DetectionSettings settings(double density) {
    return settings(density, Registration.NONE);
  }

  /** Adds z = height(x, y) over a rectangle from the origin. A height of NaN gives no return. */
  public Scan ground(double width, double depth, DoubleBinaryOperator height) {
    return sheet(width, depth, height, point -> point);
  }

  /** Adds x = across(y, z), an upright face that runs north from the origin. */
  public Scan wall(double length, double height, DoubleBinaryOperator across) {
    return sheet(length, height, across, point -> new Point(point.z(), point.x(), point.y()));
  }

  /** Adds foliage that fills an upright cylinder, with as many returns as the ground beneath. */
  public Scan crown(double x, double y, double radius, double base, double top) {
    for (int n = 0; n < Math.PI * radius * radius * density; n++) {
      double out = radius * Math.sqrt(random.nextDouble());
      double angle = 2 * Math.PI * random.nextDouble();
      add(x + out * Math.cos(angle), y + out * Math.sin(angle), random.nextDouble(base, top));
    }
    return this;
  }

  public Scan add(double x, double y, double z) {
    points.add(new Point(x, y, z));
    return this;
  }

  /** Keeps each point with the chance that its place is given. */
  public Scan thinned(DoubleBinaryOperator chance) {
    points.removeIf(point -> random.nextDouble() >= chance.applyAsDouble(point.x(), point.y()));
    return this;
  }

  public Scan shuffled() {
    Collections.shuffle(points, random);
    return this;
  }

  /** The same points, for those that pass. */
  public Scan part(Predicate<Point> kept) {
    Scan part = new Scan(0, density);
    part.points.addAll(points.stream().filter(kept).toList());
    return part;
  }

  public List<Point> points() {
    return points;
  }

  public Epoch still() {
    return first(point -> Point.ZERO, Registration.NONE);
  }

  /** As the first epoch of ground that moves like this. */
  public Epoch first(Function<Point, Point> motion, Registration layer) {
    Motions motions = Motions.none(points.size());
    double[][] places = new double[3][points.size()];
    for (int p = 0; p < points.size(); p++) {
      Point point = points.get(p);
      Point step = motion.apply(point);
      places[0][p] = point.x();
      places[1][p] = point.y();
      places[2][p] = point.z();
      motions.dx()[p] = step.x() - layer.transform().parameter(0);
      motions.dy()[p] = step.y() - layer.transform().parameter(1);
      motions.dz()[p] = step.z() - layer.transform().parameter(2);
      motions.moved()[p] =
          !step.equals(
              new Point(
                  layer.transform().parameter(0),
                  layer.transform().parameter(1),
                  layer.transform().parameter(2)));
    }
    return new Epoch(
        new Cloud(
            places[0],
            places[1],
            places[2],
            new byte[places[0].length],
            new byte[places[0].length]),
        motions);
  }

  /** As the second epoch: the points have made the motion. */
  public Epoch second(Function<Point, Point> motion, Registration layer) {
    Epoch epoch = first(motion, layer);
    Cloud cloud = epoch.cloud();
    Arrays.setAll(cloud.x(), p -> cloud.x()[p] + epoch.motions().dx()[p]);
    Arrays.setAll(cloud.y(), p -> cloud.y()[p] + epoch.motions().dy()[p]);
    Arrays.setAll(cloud.z(), p -> cloud.z()[p] + epoch.motions().dz()[p]);
    return epoch;
  }

  private Scan sheet(
      double width, double depth, DoubleBinaryOperator offset, Function<Point, Point> turn) {
    for (int n = 0; n < width * depth * density; n++) {
      double u = width * random.nextDouble();
      double v = depth * random.nextDouble();
      double w = offset.applyAsDouble(u, v) + NOISE * random.nextGaussian();
      if (!Double.isNaN(w)) {
        points.add(turn.apply(new Point(u, v, w)));
      }
    }
    return this;
  }
}
