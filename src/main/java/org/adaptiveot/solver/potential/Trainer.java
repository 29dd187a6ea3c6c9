package org.adaptiveot.solver.potential;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.sample.Pilot;

/**
 * Lowers the {@link SemiDual} objective and a {@link Roughness} by Adam's steps (Kingma and Ba,
 * 2015). The objective's gradient is the gap between the means of ∂φ/∂θ over the source and over
 * the target's preimages, so each target point keeps its preimage from one visit to the next.
 *
 * <p>A {@link LensPull} joins in as the steps shorten.
 *
 * <p>The driver takes the steps, on as many rows as it can hold. A larger sample is drawn anew for
 * each round of steps, and the preimages of the drawn rows are found where the data lie.
 */
final class Trainer {
  /** The most numbers of a side that the driver holds, and the most rows. */
  private static final int MOST_NUMBERS = 1 << 24;

  private static final int MOST_ROWS = 1 << 20;

  /** How often a round visits each of its rows. */
  private static final int VISITS = 3;

  private static final float SMALL = 1e-8f;
  private static final float MEMORY = 0.9f;
  private static final float SQUARE_MEMORY = 0.995f;

  /** The share of the steps over which the rate rises, before it falls along a cosine. */
  private static final double WARM_UP = 0.03;

  /** The rates of the directions, the softnesses and the quadratic, as shares of the pieces'. */
  private static final double DIRECTION_RATE = 0.1;

  private static final float SOFTNESS_RATE = 2;
  private static final double QUADRATIC_RATE = 0.4;

  /**
   * A loose preimage biases the gradient, most of all on a row's first visit. So the share of a
   * miss that may remain falls with the rate.
   */
  private static final float MISS_SHARE = 0.01f;

  private static final float LEAST_MISS = 1e-6f;
  private static final int PREIMAGE_STEPS = 14;

  private final ConvexPotential potential;
  private final Coordinates coordinates;
  private final Roughness roughness;
  private final SplittableRandom random;
  private final Coefficients coefficients;
  private final Coefficients pull;
  private final ConvexPotential gradient;
  private final PointBatch batch;
  private final Preimages preimages;
  private final LensPull lenses;

  // Adam's state, row by row of the parameters.
  private final float[][] means;
  private final float[][] squares;
  private final float[][] rates;

  /** The trainer changes the potential's arrays. */
  Trainer(
      ConvexPotential potential,
      Coordinates coordinates,
      Roughness roughness,
      SplittableRandom random) {
    this.potential = potential;
    this.coordinates = coordinates;
    this.roughness = roughness;
    this.random = random;
    coefficients = new Coefficients(potential);
    pull = new Coefficients(potential);
    gradient = potential.zero();
    batch = new PointBatch(coefficients);
    preimages = new Preimages(batch);
    lenses = new LensPull(potential.dimension());
    means = potential.zero().rows();
    squares = potential.zero().rows();
    rates = rates(potential.zero(), (float) (1 / coordinates.radius())).rows();
  }

  /** What multiplies a coordinate takes shorter steps, the more coordinates there are. */
  private static ConvexPotential rates(ConvexPotential rates, float share) {
    for (float[] row : rates.directions()) {
      Arrays.fill(row, (float) (DIRECTION_RATE * share));
    }
    for (float[] row : rates.pieces()) {
      Arrays.fill(row, share);
      row[rates.dimension()] = 1;
    }
    Arrays.fill(rates.pieces()[rates.pieces().length - 1], (float) (QUADRATIC_RATE * share));
    Arrays.fill(rates.scales()[0], 1);
    Arrays.fill(rates.scales()[1], SOFTNESS_RATE);
    return rates;
  }

  /** One side of the data, and the moments of the sample that it is part of. */
  record Side(Sample sample, Moments moments) {}

  /**
   * Takes so many steps, and returns the potential.
   *
   * @param strength of the lenses' pull at the last step
   */
  ConvexPotential train(
      Side source, Side target, int steps, double rate, double strength, DoubleConsumer progress) {
    int d = coordinates.dimension();
    int room =
        (int) Math.min(Math.min(MOST_ROWS, MOST_NUMBERS / d), (long) steps * PointBatch.SIZE);
    boolean whole = Math.max(source.moments.count(), target.moments.count()) <= room;
    int rounds = whole ? 1 : (int) Math.ceil((double) steps * PointBatch.SIZE / VISITS / room);
    for (int round = 0, step = 0; round < rounds; round++) {
      var drawn =
          source.sample.sumBeside(
              draw(source, room, coordinates.ofSource(), block -> block),
              target.sample,
              draw(target, room, coordinates.ofTarget(), withPreimages(new SemiDual(potential))));
      Strata from = new Strata(drawn.first(), d);
      Strata to = new Strata(drawn.second(), d);
      for (; step < (round + 1L) * steps / rounds; step++) {
        double time = (step + 1.0) / steps;
        double fall = (1 + StrictMath.cos(Math.PI * time)) / 2;
        differentiate(
            from, to, (float) (MISS_SHARE * fall * fall), (float) (strength * time * time));
        descend(step + 1, rate * Math.min(1, time / WARM_UP) * fall);
        if (step % PointBatch.SIZE == 0) {
          progress.accept(time);
        }
      }
    }
    return potential;
  }

  private Strata.Draw draw(Side side, int rows, double[][] matrix, BlockFunction then) {
    // Weights of about 1 stay within the range of a float.
    double unit = side.moments.count() / side.moments.weight();
    return new Strata.Draw(
        Pilot.of(side.moments, rows, random.nextLong()),
        block -> then.apply(block.times(matrix).withWeights(Dense.times(unit, block.weights()))));
  }

  private static BlockFunction withPreimages(SemiDual objective) {
    return block ->
        block.beside(Arrays.copyOf(objective.conjugates(block).columns(), block.dimension()));
  }

  private void differentiate(Strata source, Strata target, float missShare, float strength) {
    coefficients.read(potential);
    float[] weights = source.deal(1, random);
    source.read(0, batch.points);
    batch.evaluate(coefficients);
    pull.clear();
    batch.addDerivatives(1, weights, pull);
    if (strength > 0) {
      lenses.add(strength, batch, coefficients, weights, pull);
    }

    weights = target.deal(-1, random);
    target.read(0, preimages.targets);
    target.read(1, batch.points);
    lenses.place(1, preimages.targets, weights);
    preimages.solve(coefficients, missShare, LEAST_MISS, PREIMAGE_STEPS);
    target.keepPreimages(batch.points);
    batch.addDerivatives(1, weights, pull);

    coefficients.pullBack(pull, potential, gradient);
    roughness.addGradient(potential, gradient);
  }

  private void descend(int step, double rate) {
    double unbiased =
        Math.sqrt(1 - StrictMath.pow(SQUARE_MEMORY, step)) / (1 - StrictMath.pow(MEMORY, step));
    float[][] parameters = potential.rows();
    float[][] slopes = gradient.rows();
    for (int r = 0; r < parameters.length; r++) {
      descend(parameters[r], slopes[r], means[r], squares[r], rates[r], (float) (rate * unbiased));
    }
  }

  /** Adding and taking away a small number rounds to zero what would become subnormal, and slow. */
  private static void descend(
      float[] x, float[] slope, float[] mean, float[] square, float[] rates, float rate) {
    for (int i = 0; i < x.length; i++) {
      mean[i] = MEMORY * mean[i] + (1 - MEMORY) * slope[i] + SMALL - SMALL;
      square[i] =
          SQUARE_MEMORY * square[i] + (1 - SQUARE_MEMORY) * slope[i] * slope[i] + SMALL * SMALL;
    }
    for (int i = 0; i < x.length; i++) {
      x[i] = x[i] - rate * rates[i] * mean[i] / (float) Math.sqrt(square[i]) + SMALL - SMALL;
    }
  }
}
