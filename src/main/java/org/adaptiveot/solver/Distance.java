package org.adaptiveot.solver;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.sample.FramedSample;
import org.adaptiveot.solver.sample.HoldOut;
import org.adaptiveot.solver.sample.Pair;
import org.adaptiveot.solver.sample.Problem;

/**
 * The Wasserstein distance between two samples, in the data's units.
 *
 * @param uncertainty the half width of a 95% interval for the distance between their laws
 * @param floor what two draws of one law would give, as a root mean square
 */
public record Distance(double value, double uncertainty, double floor) {
  private static final int SPLITS = 4;
  private static final int MOST_POINTS = 2048;

  /** Steps of the integral that gives a Kantorovich potential from its gradient. */
  private static final int NODES = 6;

  /** The three figures in words. */
  public String text() {
    return "%s ± %s, where two draws of one source would give %s"
        .formatted(Figures.rounded(value), Figures.rounded(uncertainty), Figures.rounded(floor));
  }

  /** Under the square cost, from a quick map in whichever direction has one. */
  public static Distance between(Sample source, Sample target, List<String> columns, long seed) {
    Transport.checkDimensions(List.of(source, target));
    double[] units = Cost.SQUARE.columnScales(source.dimension());
    Problem forward = Problem.of(source, target, columns, units, seed);
    Problem problem = forward.hasMap() ? forward : Problem.of(target, source, columns, units, seed);
    return of(problem, new DefaultSolver(problem).sketch(), Cost.SQUARE);
  }

  /** The cost of a map from the source's frame to the target's; on a line, of the exact plan. */
  static Distance of(Problem problem, BlockFunction map, Cost cost) {
    double power = cost.power();
    double[] travel = problem.travel();
    Block source = problem.all().source();
    Affine shift = new Affine(Dense.identity(travel.length), travel);
    BlockFunction moves = block -> shift.apply(map.apply(block).plus(-1, block));
    double mean;
    if (travel.length == 1 && problem.from().isWhole() && problem.to().isWhole()) {
      mean = Quantiles.cost(source, problem.all().target(), travel[0], power);
    } else {
      mean = Moments.of(problem.source().push(moves).map(1, all -> costs(all, power))).mean()[0];
    }
    double value = Math.pow(mean, 1 / power);
    double error = error(problem, moves, power);
    double spread =
        Math.max(
            Math.pow(mean + Normal.Z95 * error, 1 / power) - value,
            value - Math.pow(Math.max(0, mean - Normal.Z95 * error), 1 / power));
    double floor =
        Math.hypot(
            floor(problem.from(), problem.seed(), power),
            floor(problem.to(), problem.seed(), power));
    double unit = problem.from().frame().scales()[0] / cost.columnScales(travel.length)[0];
    // Near zero, chance adds up to about twice the floor. Further out it adds in squares.
    double bias = Math.hypot(value, Normal.Z95 * floor) - value;
    double lowest = Math.sqrt(Math.max(0, value * value - Math.pow(Normal.Z95 * floor, 2)));
    return new Distance(
        unit * value, unit * Math.max(Math.hypot(spread, bias), value - lowest), unit * floor);
  }

  /** The cost of each move, as one column. */
  private static Block costs(Block moves, double power) {
    double[] squares = new double[moves.size()];
    for (double[] move : moves.columns()) {
      Kernel.chosen().multiplyAdd(move, move, 1, squares, squares);
    }
    Arrays.setAll(squares, i -> Math.pow(squares[i], power / 2));
    return moves.withColumns(squares);
  }

  /**
   * The standard error of the mean cost: that of the two Kantorovich potentials' means (del Barrio
   * and Loubes, 2019). They add up to the cost along the map, and the first has the cost's
   * gradient.
   */
  private static double error(Problem problem, BlockFunction mover, double power) {
    Block points = problem.all().thinned(MOST_POINTS, problem.seed()).source();
    double[][] rows = points.rows();
    double[] first = new double[rows.length];
    for (int node = 0; node < NODES; node++) {
      Block partway = points.plus((node + 0.5) / NODES - 1, points);
      double[][] moves = mover.apply(partway).rows();
      for (int i = 0; i < rows.length; i++) {
        double length = Dense.norm(moves[i]);
        first[i] -=
            length > 0
                ? power * Math.pow(length, power - 2) * Dense.dot(moves[i], rows[i]) / NODES
                : 0;
      }
    }
    double[] second = Dense.plus(costs(mover.apply(points), power).columns()[0], -1, first);
    double[][] covariance = Moments.of(points.withColumns(first, second)).covariance();
    return Math.sqrt(
        covariance[0][0] / problem.from().moments().effectiveSize()
            + covariance[1][1] / problem.to().moments().effectiveSize());
  }

  /** One sample's part of the floor, from the distances between its random halves. */
  private static double floor(FramedSample sample, long seed, double power) {
    double sum = 0;
    for (int k = 0; k < SPLITS; k++) {
      HoldOut split = new HoldOut(0.5, seed + k + 1);
      Block a = split.heldOut(sample.all()).withoutWeightlessRows();
      Block b = split.rest(sample.all()).withoutWeightlessRows();
      if (a.size() > 0 && b.size() > 0) {
        double square =
            a.dimension() == 1
                ? Math.pow(Quantiles.cost(a, b, 0, power), 2 / power)
                : betweenGaussians(Moments.of(a), Moments.of(b));
        sum += square / new Pair(a, b).noise();
      }
    }
    return Math.sqrt(sum / SPLITS / sample.moments().effectiveSize());
  }

  /** The squared distance of Bures and Wasserstein. */
  private static double betweenGaussians(Moments a, Moments b) {
    double[][] roots =
        Dense.times(Spectrum.of(a.covariance()).power(0.5), Spectrum.of(b.covariance()).power(0.5));
    double shared = Arrays.stream(Spectrum.of(roots).values()).sum();
    return Dense.squaredDistance(a.mean(), b.mean())
        + Math.max(0, a.radius() * a.radius() + b.radius() * b.radius() - 2 * shared);
  }
}
