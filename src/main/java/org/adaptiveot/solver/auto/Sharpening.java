package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.SoftMaximum;

/**
 * Empties the void between modes that lie far apart. The {@link Prior} blurs a jump whose place is
 * in doubt, which lowers the squared error but sends some points to where the target has none. If
 * that is far from all of the target, the jump is made sharp again.
 */
final class Sharpening {
  private static final int PROBES = 1000;

  /** The share of the source that may stay in the void. */
  private static final double TOLERATED = 0.002;

  /** The void starts at least this many of the target's radii from its points. */
  private static final double FAR = 0.15;

  /** And at least this many times as far as the loneliest of them lie from each other. */
  private static final double LONELIER = 2;

  private static final double SHARPER = 4;
  private static final int ROUNDS = 4;
  private static final int STEPS = 8;

  private final Pair samples;
  private final GaussianMap coordinates;
  private final Block probes;
  private final double voidSquare;

  Sharpening(Pair samples, GaussianMap coordinates) {
    this.samples = samples;
    this.coordinates = coordinates;
    probes = spread(samples.source());
    double[] spacings =
        Arrays.stream(spread(samples.target()).rows())
            .mapToDouble(y -> nearestSquare(y, 0, Double.MIN_VALUE))
            .sorted()
            .toArray();
    double lonely = spacings[(int) ((1 - TOLERATED) * (spacings.length - 1))];
    voidSquare = Math.max(FAR * FAR, LONELIER * LONELIER * lonely);
  }

  ConvexPotential of(ConvexPotential start) {
    SemiDual objective = new SemiDual(samples.in(coordinates), coordinates.slopes());
    ConvexPotential best = start;
    double least = inVoid(start);
    ConvexPotential here = start;
    double left = least;
    for (int round = 0; round < ROUNDS && least > TOLERATED; round++) {
      ConvexPotential trial = here;
      for (int t = 0; t < here.terms().size(); t++) {
        if (here.terms().get(t) instanceof SoftMaximum jump) {
          ConvexTerm sharper =
              new SoftMaximum(jump.slopes(), jump.offsets(), jump.softness() / SHARPER);
          trial = inVoid(here.with(t, sharper)) < left ? trial.with(t, sharper) : trial;
        }
      }
      SemiDual.Position position = objective.at(trial);
      here =
          new Descent(objective, position)
              .withSoftnessHeld()
              .run(STEPS, position.value(), 0)
              .potential();
      left = inVoid(here);
      if (left < least) {
        best = here;
        least = left;
      }
    }
    return best;
  }

  /** The share of the source that the potential sends into the void. */
  private double inVoid(ConvexPotential potential) {
    double[][] images = potential.layer(coordinates).apply(probes).rows();
    return IntStream.range(0, images.length)
            .filter(i -> nearestSquare(images[i], voidSquare, 0) > voidSquare)
            .mapToDouble(i -> probes.weights()[i])
            .sum()
        / Arrays.stream(probes.weights()).sum();
  }

  /**
   * The least squared distance to the target from the floor up, or the first that is small enough.
   */
  private double nearestSquare(double[] point, double enough, double floor) {
    double least = Double.POSITIVE_INFINITY;
    double[][] rows = samples.target().rows();
    for (int i = 0; i < rows.length && least > enough; i++) {
      double square = Dense.squaredDistance(point, rows[i]);
      least = square >= floor ? Math.min(least, square) : least;
    }
    return least;
  }

  private static Block spread(PointSet points) {
    int count = Math.min(PROBES, points.size());
    return points.select(
        IntStream.range(0, count).map(k -> (int) ((long) k * points.size() / count)).toArray());
  }
}
