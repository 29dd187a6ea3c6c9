package org.adaptiveot.ml;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.game.Feature;
import org.adaptiveot.jobs.transport.Loaded;
import org.adaptiveot.solver.paper.PredeterminedFeatures;

/**
 * The map x + Σ αₖ·∇φₖ(x) under which each of the caller's features has the same mean on the moved
 * source as on the target (section 2.2 of the paper). There is one if the samples are close.
 *
 * <p>The functions must be smooth and safe to call from several threads. Their derivatives are
 * taken by central differences, which suit coordinates of about unit size. The map holds the
 * caller's code, so it cannot be saved.
 */
public final class FeatureMap {
  private final PredeterminedFeatures.Solution solution;
  private final int dimension;

  private FeatureMap(PredeterminedFeatures.Solution solution, int dimension) {
    this.solution = solution;
    this.dimension = dimension;
  }

  /**
   * Fits the coefficients, without starting Spark.
   *
   * @param potentials the φₖ, as many as there are features; the features themselves are the usual
   *     choice
   * @throws IllegalArgumentException if the two lists are not compatible: the matrix of mean
   *     products of their gradients over the source is singular
   */
  public static FeatureMap fit(
      WeightedPoints source,
      WeightedPoints target,
      List<ToDoubleFunction<double[]>> features,
      List<ToDoubleFunction<double[]>> potentials) {
    List<Loaded> samples = WeightedPoints.load(source, target);
    return new FeatureMap(
        new PredeterminedFeatures(smooth(features), smooth(potentials))
            .solve(samples.get(0).sample(), samples.get(1).sample()),
        source.block().dimension());
  }

  /** Whether the features' means agree under the map. */
  public boolean converged() {
    return solution.converged();
  }

  /** The αₖ, in the order of the potentials. */
  public double[] coefficients() {
    return solution.map().coefficients().clone();
  }

  /** The image of each point, one to a row. */
  public double[][] apply(double[][] points) {
    return WeightedPoints.images(points, solution.map(), dimension);
  }

  private static List<Feature> smooth(List<ToDoubleFunction<double[]>> functions) {
    return functions.stream().<Feature>map(function -> function::applyAsDouble).toList();
  }
}
