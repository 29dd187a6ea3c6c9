package org.adaptiveot.solver.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Feature;
import org.adaptiveot.game.Lagrangian;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Order;
import org.adaptiveot.game.Penalty;
import org.adaptiveot.game.Rules;
import org.adaptiveot.game.Sample;
import org.adaptiveot.game.Strategies;
import org.adaptiveot.game.Strategy;
import org.adaptiveot.math.Spectrum;

/**
 * The game of section 2.2, in which g combines the caller's features and ψ the caller's potentials.
 * At its saddle point each feature has the same mean on the moved source as on the target. There is
 * one if the two lists are compatible and the samples are close.
 */
public record PredeterminedFeatures(List<Feature> features, List<Feature> potentials) {
  /** The least singular value of the compatibility matrix, once its entries are cosines. */
  private static final double LEAST_COMPATIBILITY = 1e-7;

  /** How far the means may differ in the end, in standard deviations of each feature. */
  private static final double TOLERANCE = 1e-8;

  private static final LocalSolver SOLVER = new LocalSolver(Update.IMPLICIT, 200, 1e-10, 1e9);

  /**
   * The map that was found.
   *
   * @param converged whether the features' means agree under it
   */
  public record Solution(FeatureLayer map, boolean converged) {}

  public PredeterminedFeatures {
    features = List.copyOf(features);
    potentials = List.copyOf(potentials);
    if (features.isEmpty() || features.size() != potentials.size()) {
      throw new InputException(
          "There are %d features and %d potentials. Give as many of each, and at least one."
              .formatted(features.size(), potentials.size()));
    }
  }

  /**
   * Works in the samples' own units.
   *
   * @throws InputException if the features and potentials are not compatible on the source
   */
  public Solution solve(Sample source, Sample target) {
    int count = features.size();
    Moments aim = momentsOfFeatures(target);
    Moments pooled = aim.plus(momentsOfFeatures(source));
    double[] reach = slopeLengths(potentials, source);
    requireCompatible(source, reach, slopeLengths(features, source));
    // In standard units, one learning rate and one tolerance suit features of any size.
    double radius = Moments.of(source).plus(Moments.of(target)).radius();
    List<Feature> lenses = new ArrayList<>();
    List<Feature> moves = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double spread = Math.sqrt(pooled.covariance()[k][k]);
      lenses.add(scaled(features.get(k), aim.mean()[k], spread > 0 ? 1 / spread : 1));
      moves.add(scaled(potentials.get(k), 0, radius / reach[k]));
    }
    Lagrangian game = new Lagrangian(source, target, Rules.of(0, Penalty.NONE));
    Strategy silent = Strategy.combining(lenses);
    Strategy mover =
        SOLVER
            .solve(game, new Strategies(Strategy.combining(moves), silent))
            .position()
            .strategies()
            .mover();
    double[] coefficients = mover.parameters();
    Arrays.setAll(coefficients, k -> coefficients[k] * radius / reach[k]);
    // Against g = 0 the gradient is the gap between the means.
    boolean agree = game.at(new Strategies(mover, silent), Order.GRADIENT).isStationary(TOLERANCE);
    return new Solution(new FeatureLayer(potentials, coefficients), agree);
  }

  private Moments momentsOfFeatures(Sample sample) {
    List<Feature> own = features;
    return Moments.of(
        sample.map(
            own.size(),
            block ->
                block.withColumns(
                    own.stream().map(f -> f.values(block)).toArray(double[][]::new))));
  }

  private void requireCompatible(Sample source, double[] potentialSlopes, double[] featureSlopes) {
    double[][] cosines = compatibility(potentials, features, source);
    for (int k = 0; k < cosines.length; k++) {
      for (int l = 0; l < cosines.length; l++) {
        cosines[k][l] /= potentialSlopes[k] * featureSlopes[l];
      }
    }
    double least = Spectrum.of(cosines).values()[cosines.length - 1];
    if (!(least > LEAST_COMPATIBILITY)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "The features and potentials are not compatible on the source: the matrix of mean"
                  + " products of their gradients is singular (least singular value %.1e). Leave out"
                  + " any that the others add up to, or use the features as the potentials.",
              least));
    }
  }

  /** The root mean square length of each function's gradient. */
  private double[] slopeLengths(List<Feature> functions, Sample source) {
    double[][] products = compatibility(functions, functions, source);
    double[] lengths = new double[products.length];
    for (int k = 0; k < lengths.length; k++) {
      lengths[k] = Math.sqrt(products[k][k]);
      if (lengths[k] == 0) {
        throw new InputException(
            "%s %d is constant on the source, so it is compatible with nothing. Leave it out."
                .formatted(functions.equals(features) ? "Feature" : "Potential", k + 1));
      }
    }
    return lengths;
  }

  /** E[∇φₖ·∇fₗ], which is the mixed block of the game's Hessian at the start. */
  private static double[][] compatibility(
      List<Feature> rows, List<Feature> columns, Sample source) {
    Strategies start = new Strategies(Strategy.combining(rows), Strategy.combining(columns));
    var position =
        new Lagrangian(source, source, Rules.of(0, Penalty.NONE)).at(start, Order.HESSIAN);
    if (!position.isFinite()) {
      throw new InputException(
          "A feature or potential is not finite and smooth at every point of the source.");
    }
    double[][] block = new double[rows.size()][];
    Arrays.setAll(block, k -> Arrays.copyOfRange(position.hessian()[k], rows.size(), start.size()));
    return block;
  }

  /** factor·(feature − offset). */
  private static Feature scaled(Feature feature, double offset, double factor) {
    return x -> factor * (feature.value(x) - offset);
  }
}
