package org.adaptiveot.solver;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.math.Dense;

/** Seeded samples, fits and scores for the tests. */
public final class Draws {
  private Draws() {}

  public static Block normal(int size, int dimension, long seed) {
    return of(size, dimension, seed, SplittableRandom::nextGaussian);
  }

  public static Block of(
      int size, int dimension, long seed, ToDoubleFunction<SplittableRandom> law) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] rows = new double[size][dimension];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> law.applyAsDouble(random));
    }
    return Block.ofRows(rows);
  }

  public static Block image(Block block, UnaryOperator<double[]> map) {
    return Block.ofRows(
        Arrays.stream(block.rows()).map(map).toArray(double[][]::new), block.weights());
  }

  public static Block eachValue(Block block, DoubleUnaryOperator function) {
    return image(block, x -> Arrays.stream(x).map(function).toArray());
  }

  /** The gradient of ‖x‖²/4 + log cosh(2(x₀ + x₁))/2, which splits a plane Gaussian in two. */
  public static double[] split(double[] x) {
    double push = Math.tanh(2 * (x[0] + x[1]));
    double[] y = Dense.times(0.5, x);
    y[0] += push;
    y[1] += push;
    return y;
  }

  public static Fit fit(Block source, Block target) {
    return fit(source, target, Settings.DEFAULTS);
  }

  public static Fit fit(Block source, Block target, Settings settings) {
    return Transport.fit(
        MemorySample.of(source),
        MemorySample.of(target),
        names(source),
        settings,
        Progress.SILENT,
        FitCheckpoints.NONE);
  }

  public static List<String> names(Block sample) {
    return IntStream.range(0, sample.dimension()).mapToObj(j -> "c" + j).toList();
  }

  /** The mean squared error as a percentage of the truth's variance. */
  public static double uvp(Block mapped, Block truth) {
    Moments errors = Moments.of(difference(mapped, truth));
    double error = Math.hypot(Dense.norm(errors.mean()), errors.radius());
    return 100 * Math.pow(error / Moments.of(truth).radius(), 2);
  }

  /** The largest distance between corresponding points, or NaN if any is. */
  public static double largestError(Block mapped, Block truth) {
    return Arrays.stream(difference(mapped, truth).rows())
        .mapToDouble(Dense::norm)
        .reduce(0, Math::max);
  }

  private static Block difference(Block a, Block b) {
    return a.withColumns(Dense.plus(a.columns(), -1, b.columns()));
  }

  /** The default settings but for some choices, each followed by its value. */
  public static Settings settings(Object... changes) {
    Choices choices = Choices.NONE;
    for (int k = 0; k < changes.length; k += 2) {
      choices = choices.with(Choice.named((String) changes[k]), changes[k + 1]);
    }
    return choices.settings();
  }
}
