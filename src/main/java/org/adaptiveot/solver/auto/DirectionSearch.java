package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * Projection pursuit (Friedman, 1987) for the directions in which two whitened samples differ
 * beyond their means and covariances. A direction is worth what a bend along it would gain.
 */
final class DirectionSearch {
  private static final int RANDOM_STARTS = 64;
  private static final int CLIMBERS = 8;
  private static final int CLIMBING_STEPS = 16;
  private static final int POWER_STEPS = 8;

  /** About the ratio of a bend's squared curvature to its squared slope, both less their lines. */
  static final double TURNING = 4;

  /** A unit direction, its best bend, and the Gaussian map's stiffness along it. */
  record Lead(double[] direction, Profile.Finding finding, double stiffness) {
    double gain() {
      return stiffness * finding.gain();
    }

    /** The bend at half its best height, or less, so that the potential stays convex. */
    Bend bend() {
      double share = Math.max(0.01, Math.min(0.3, finding.gap() / finding.effort() / 2));
      return new Bend(share * stiffness, finding.bend().place(), finding.bend().width());
    }
  }

  private final Block first;
  private final Block second;
  private final double[] slopes;

  /** The slopes say what a gap along each axis costs. */
  DirectionSearch(Pair pair, double[] slopes) {
    first = pair.source().block();
    second = pair.target().block();
    this.slopes = slopes;
  }

  /**
   * Local optima, the best first. The starts are the hints, the axes, random directions, and those
   * of the largest gaps in skewness and kurtosis, which stand out in any dimension.
   */
  List<Lead> search(double[][] hints, SplittableRandom random) {
    List<double[]> starts = new ArrayList<>(List.of(hints));
    starts.addAll(List.of(Dense.identity(slopes.length)));
    for (int k = 0; k < RANDOM_STARTS; k++) {
      starts.add(Arrays.stream(slopes).map(slope -> slope * random.nextGaussian()).toArray());
    }
    Stream<Lead> screened =
        starts.parallelStream()
            .filter(start -> Dense.norm(start) > 0)
            .map(this::along)
            .sorted(Comparator.comparingDouble(Lead::gain).reversed())
            .limit(CLIMBERS);
    return Stream.concat(screened, ofMoments(starts.get(starts.size() - 1)).map(this::along))
        .toList()
        .parallelStream()
        .map(this::climbed)
        .sorted(Comparator.comparingDouble(Lead::gain).reversed())
        .toList();
  }

  Lead along(double[] vector) {
    double[] direction = unit(vector);
    double[][] view = {direction};
    double compliance = 0;
    for (int j = 0; j < slopes.length; j++) {
      compliance += direction[j] * direction[j] / slopes[j];
    }
    return new Lead(
        direction, Profile.of(first.times(view), second.times(view)).best(), 1 / compliance);
  }

  private Lead climbed(Lead start) {
    Lead here = start;
    double[] uphill = uphill(here);
    double stride = 0.4;
    for (int k = 0; k < CLIMBING_STEPS && Dense.norm(uphill) > 0; k++) {
      Lead trial = along(Dense.plus(here.direction, stride, unit(uphill)));
      if (trial.gain() > here.gain()) {
        here = trial;
        uphill = uphill(here);
      } else {
        stride /= 2;
      }
    }
    return here;
  }

  /** The gradient of the gain's logarithm along the sphere, less steep in the cheap directions. */
  private double[] uphill(Lead lead) {
    if (!(lead.gain() > 0)) {
      return new double[slopes.length];
    }
    double[] ofGap = Dense.plus(pull(second, lead), -1, pull(first, lead));
    double[] uphill = new double[slopes.length];
    Arrays.setAll(
        uphill,
        j -> ofGap[j] / lead.finding.gap() - lead.stiffness * lead.direction[j] / slopes[j]);
    Dense.addTo(uphill, 0, -Dense.dot(uphill, lead.direction), lead.direction);
    Arrays.setAll(uphill, j -> uphill[j] / (TURNING + lead.stiffness / slopes[j]));
    return uphill;
  }

  private static double[] pull(Block points, Lead lead) {
    double[] z = points.times(new double[][] {lead.direction}).columns()[0];
    Bend bend = lead.finding.bend();
    double[] line = lead.finding.line();
    Arrays.setAll(
        z,
        i -> 1 / (1 + Math.exp((bend.place() - z[i]) / bend.width())) - line[0] - line[1] * z[i]);
    return points.sums(z);
  }

  /** The gap in E[‖u‖²u], and the leading axis of the gap in E[‖u‖²uuᵀ] by power steps. */
  private Stream<double[]> ofMoments(double[] start) {
    Block a = byLength(first);
    Block b = byLength(second);
    double[] skew =
        Dense.plus(
            Dense.times(b.columns(), b.weights()), -1, Dense.times(a.columns(), a.weights()));
    double[] axis = start;
    for (int k = 0; k < POWER_STEPS && Dense.norm(axis) > 0; k++) {
      double[][] view = {unit(axis)};
      axis = Dense.plus(b.sums(b.times(view).columns()[0]), -1, a.sums(a.times(view).columns()[0]));
    }
    return Stream.of(skew, axis).filter(vector -> Dense.norm(vector) > 0);
  }

  /** Each weight times the excess of the point's squared length over the dimension. */
  private static Block byLength(Block points) {
    double[] weights = new double[points.size()];
    for (double[] column : points.columns()) {
      Arrays.setAll(weights, i -> weights[i] + points.weights()[i] * (column[i] * column[i] - 1));
    }
    return points.withWeights(weights);
  }

  private static double[] unit(double[] vector) {
    return Dense.times(1 / Dense.norm(vector), vector);
  }
}
