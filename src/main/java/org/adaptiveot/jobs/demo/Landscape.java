package org.adaptiveot.jobs.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A hamlet on a road below a hillside, in metres from its south-west corner. Between the epochs
 * part of the hillside slides, one house is demolished, another is built, and a boulder is hauled
 * across the road.
 */
final class Landscape {
  static final double WIDTH = 180;
  static final double HEIGHT = 120;

  static final House DEMOLISHED = new House(118, 47, 14, 9, 0.12, 5);
  static final House BUILT = new House(146, 21, 16, 10, -0.05, 6);
  private static final List<House> STANDING =
      List.of(
          new House(22, 17, 12, 8, 0.2, 4),
          new House(48, 22, 10, 8, 0.1, 3.5),
          new House(84, 16, 18, 9, -0.2, 5),
          new House(112, 15, 9, 11, 0, 4),
          new House(143, 50, 11, 8, 0.25, 4.5),
          new House(165, 53, 8, 12, 0.1, 3));

  /** The motion of the landslide's middle. It fades towards the rim. */
  static final double[] SLIP = {0.5, -1.3, -0.45};

  static final double SLIDE_X = 58;
  static final double SLIDE_Y = 80;
  private static final double SLIDE_HALF_WIDTH = 34;
  private static final double SLIDE_HALF_LENGTH = 32;
  private static final double ROOF_SLOPE = 0.6;

  static final Boulder BOULDER_BEFORE = new Boulder(96, 43, 0);
  static final Boulder BOULDER_AFTER = new Boulder(66, 12, Math.toRadians(50));

  /** A great angular boulder with a flat foot. */
  record Boulder(double x, double y, double angle) {
    /** Each face's height over the middle, and its slopes along and across. */
    private static final double[][] FACES = {
      {3.4, 0.15, 0.1},
      {5, -0.9, 0.3},
      {7, 1.6, 0.5},
      {5, 0.2, -1.7},
      {4.4, -0.3, 1.2},
      {6, 1, -1.1}
    };

    /** Its height above its foot, which is negative beside it. */
    double top(double east, double north) {
      double along = (east - x) * Math.cos(angle) + (north - y) * Math.sin(angle);
      double across = (north - y) * Math.cos(angle) - (east - x) * Math.sin(angle);
      double top = Double.POSITIVE_INFINITY;
      for (double[] face : FACES) {
        top = Math.min(top, face[0] + face[1] * along + face[2] * across);
      }
      return top;
    }

    /** Where its centre of volume lies in plan. */
    double[] centre() {
      double[] sums = new double[3];
      for (int n = 0; n < 100 * 100; n++) {
        double east = x + 0.2 * (n % 100 - 50);
        double north = y + 0.2 * (Math.floorDiv(n, 100) - 50);
        double weight = Math.max(0, top(east, north));
        sums[0] += weight * east;
        sums[1] += weight * north;
        sums[2] += weight;
      }
      return new double[] {sums[0] / sums[2], sums[1] / sums[2]};
    }
  }

  /** A house with a gabled roof whose ridge runs along its length. */
  record House(double x, double y, double length, double width, double angle, double eaves) {
    /** The roof's height above the floor, or zero outside the walls. */
    double roof(double east, double north) {
      if (Math.abs(east - x) + Math.abs(north - y) > length + width) {
        return 0;
      }
      double along = (east - x) * Math.cos(angle) + (north - y) * Math.sin(angle);
      double across = (north - y) * Math.cos(angle) - (east - x) * Math.sin(angle);
      boolean inside = Math.abs(along) < length / 2 && Math.abs(across) < width / 2;
      return inside ? eaves + ROOF_SLOPE * (width / 2 - Math.abs(across)) : 0;
    }

    double volume() {
      return length * width * (eaves + ROOF_SLOPE * width / 4);
    }
  }

  /** A tree's crown or a boulder: half an ellipsoid. */
  private record Dome(double x, double y, double radius, double height) {
    double above(double east, double north) {
      double inside = 1 - ((east - x) * (east - x) + (north - y) * (north - y)) / (radius * radius);
      return inside > 0 ? height * Math.sqrt(inside) : 0;
    }
  }

  private final List<Dome> trees = new ArrayList<>();
  private final List<Dome> boulders = new ArrayList<>();
  private final double[][] hummocks = new double[64][64];

  Landscape() {
    Random random = new Random(1);
    for (double[] row : hummocks) {
      for (int i = 0; i < row.length; i++) {
        row[i] = 2 * random.nextDouble() - 1;
      }
    }
    for (int i = 0; i < 45; i++) {
      double x = 140 + 18 * random.nextGaussian();
      double y = Math.max(70, 97 + 11 * random.nextGaussian());
      trees.add(new Dome(x, y, 2 + 2 * random.nextDouble(), 3 + 3 * random.nextDouble()));
    }
    for (double x : new double[] {8, 35, 62, 69, 100, 127, 170}) {
      trees.add(new Dome(x, road(x) - 8, 2.2 + random.nextDouble(), 3 + random.nextDouble()));
    }
    for (int i = 0; i < 70; i++) {
      double radius = 0.9 + 1.1 * random.nextDouble();
      boulders.add(
          new Dome(110 * random.nextDouble(), 52 + 68 * random.nextDouble(), radius, 0.6 * radius));
    }
  }

  /** The height of the bare ground before the landslide. */
  double ground(double x, double y) {
    double uphill = y - road(x);
    double hillside = smoothStep((uphill - 4 - 20 * smoothStep((x - 85) / 30)) / 22);
    double height =
        0.01 * x
            + 26 * smoothStep((uphill - 2 - 16 * smoothStep((x - 80) / 40)) / 100)
            + hillside * (2.2 * hummock(x / 26, y / 26) + 0.7 * hummock(x / 7 + 20, y / 7 + 20))
            + (0.03 + 0.2 * hillside) * hummock(x / 3, y / 3)
            - 0.5 * Math.exp(-Math.pow(Math.abs(uphill) - 4, 2));
    for (Dome boulder : boulders) {
      height += boulder.above(x, y);
    }
    return height;
  }

  /** The share of {@link #SLIP} by which a place moves. */
  static double sliding(double x, double y) {
    double out = Math.hypot((x - SLIDE_X) / SLIDE_HALF_WIDTH, (y - SLIDE_Y) / SLIDE_HALF_LENGTH);
    double lobes = 1 + 0.08 * Math.sin(3 * Math.atan2(y - SLIDE_Y, x - SLIDE_X) + 1);
    return smoothStep((1 - out * lobes) / 0.5);
  }

  /** The height of the roof over a place, or NaN. One house stands in only one of the epochs. */
  double roof(double x, double y, House ofThisEpoch) {
    House over = ofThisEpoch;
    for (House house : STANDING) {
      over = house.roof(x, y) > 0 ? house : over;
    }
    return over.roof(x, y) > 0 ? ground(over.x(), over.y()) + over.roof(x, y) : Double.NaN;
  }

  /** The height of the foliage above the ground, or zero. */
  double canopy(double x, double y) {
    double top = 0;
    for (Dome tree : trees) {
      double crown = tree.above(x, y);
      top = crown > 0 ? Math.max(top, tree.height() + crown) : top;
    }
    return top;
  }

  private static double road(double x) {
    return 34 + 3 * Math.sin(x / 28);
  }

  /** Smooth noise between -1 and 1 that changes over one unit. */
  private double hummock(double x, double y) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    double[] west = hummocks[i & 63];
    double[] east = hummocks[(i + 1) & 63];
    double u = smoothStep(x - i);
    double v = smoothStep(y - j);
    return (1 - u) * ((1 - v) * west[j & 63] + v * west[(j + 1) & 63])
        + u * ((1 - v) * east[j & 63] + v * east[(j + 1) & 63]);
  }

  private static double smoothStep(double t) {
    double clamped = Math.min(1, Math.max(0, t));
    return clamped * clamped * (3 - 2 * clamped);
  }
}
