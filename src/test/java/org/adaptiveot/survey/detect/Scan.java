package org.adaptiveot.survey.detect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.error.StatedError;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;

/** A simulated scan: surfaces sampled at random, with a centimetre of range noise. */
public final class Scan {
  public static final double NOISE = 0.01;
  public static final ErrorModel EXACT = ErrorModel.stated(0, Registration.NONE);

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

  /** The settings for scans of this density, whose stable ground shows these errors. */
  public static DetectionSettings settings(double density, ErrorModel errors, Framing alignment) {
    double spacing = 1 / Math.sqrt(density);
    return settings(
        new Scales(spacing, spacing, spacing, NOISE, spacing, 6 * spacing, 64 * spacing),
        errors,
        alignment);
  }

  public static DetectionSettings settings(Scales scales, ErrorModel errors, Framing alignment) {
    return new DetectionSettings(
        scales,
        errors,
        alignment,
        DetectionSettings.cellFor(scales),
        0,
        Scanners.NONE,
        new Source(0, 0, StatedError.NONE),
        new Source(0, 0, StatedError.NONE));
  }

  public static DetectionSettings settings(double density) {
    return settings(density, EXACT, Framing.LEFT_IN);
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

  public Epoch still(DetectionSettings settings) {
    return first(point -> Point.ZERO, settings);
  }

  public Cloud cloud() {
    return cloud(point -> Point.ZERO);
  }

  /** As the first epoch of ground that moves like this against the stable ground. */
  public Epoch first(Function<Point, Point> motion, DetectionSettings settings) {
    return new Epoch(new Pyramid(cloud(), settings.spacing()), motions(motion));
  }

  /** As the second epoch: the points have made the motion. */
  public Epoch second(Function<Point, Point> motion, DetectionSettings settings) {
    return new Epoch(new Pyramid(cloud(motion), settings.spacing()), motions(motion));
  }

  private Motions motions(Function<Point, Point> motion) {
    Motions motions = Motions.none(points.size());
    for (int p = 0; p < points.size(); p++) {
      Point step = motion.apply(points.get(p));
      motions.dx()[p] = step.x();
      motions.dy()[p] = step.y();
      motions.dz()[p] = step.z();
      motions.moved()[p] = !step.equals(Point.ZERO);
    }
    return motions;
  }

  private Cloud cloud(Function<Point, Point> motion) {
    return new Cloud(
        points.stream().mapToDouble(point -> point.x() + motion.apply(point).x()).toArray(),
        points.stream().mapToDouble(point -> point.y() + motion.apply(point).y()).toArray(),
        points.stream().mapToDouble(point -> point.z() + motion.apply(point).z()).toArray(),
        new byte[points.size()],
        new byte[points.size()]);
  }

  /** The findings between two scans in which nothing moved. */
  public static Detection detect(Scan before, Scan after, DetectionSettings settings) {
    return Detection.of(before.still(settings), after.still(settings), settings);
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
