package org.adaptiveot.survey.error;

import static org.adaptiveot.survey.SurveyTuning.MOST_ROUNDS;
import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;
import static org.adaptiveot.survey.SurveyTuning.SPACED_OVERLAP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.error.ErrorModel.Origin;
import org.adaptiveot.survey.error.ErrorModel.Term;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.registration.LensGap;
import org.adaptiveot.survey.registration.Registration;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Fits the field of correlated error to the gaps that a transform leaves between the epochs'
 * planes. The gaps are averaged in ever larger cubes, and two Gaussian terms are fitted to what the
 * means scatter beyond their noise. All gaps take part, not just those that the registration chose,
 * or the longest range would be hidden. Change is told from error by lying outside their bell.
 */
public final class Variogram {

  /** What that leaves of a normal variable's variance. */
  private static final double CLIPPED_VARIANCE = 0.973;

  /** A percentile that error must explain, so that half a survey is never taken for thin change. */
  private static final double EXPLAINED = 75;

  /** In variances of the gaps' quieter side: what is wider is smooth change, such as subsidence. */
  private static final double WIDEST = 2;

  /** A size of cube of which there are fewer tells no variance. */
  private static final int FEWEST_CUBES = 8;

  /** Among fewer, a bell could be narrowed onto those that happen to agree. */
  private static final int FEWEST_NARROWED = 100;

  private static final double SETTLED = 0.005;

  /** A survey may be this many times less accurate in plan than in height. */
  private static final double WORSE_IN_PLAN = 2;

  /** The means over cubes of one size: what they scatter beyond their noise, and how surely. */
  private record Scale(double area, double excess, double weight) {}

  private final List<LensGap> gaps;
  private final double radius;
  private final double most;
  private final boolean[] changed;

  private Variogram(List<LensGap> gaps, double radius, double most) {
    this.gaps = gaps;
    this.radius = radius;
    this.most = most;
    changed = new boolean[gaps.size()];
  }

  /**
   * The model that the gaps show.
   *
   * @param radius of the lenses, which lie as far apart
   * @param most the largest standard deviation that may be error. If the gaps' bell is wider,
   *     nearly all has changed and the field is unknown
   */
  public static ErrorModel fit(
      List<LensGap> gaps, double radius, double most, Registration registration) {
    Variogram variogram = new Variogram(gaps, radius, most * most);
    // Wide means show thin change, which the narrow ones are then measured without.
    variogram.scales();
    variogram.shedFlanks();
    List<Scale> scales = variogram.scales();

    long places = IntStream.range(0, gaps.size()).filter(i -> !variogram.changed[i]).count();
    double area = (double) places * radius * radius;
    List<Term> field =
        scales.isEmpty()
            ? List.of()
            : terms(scales).stream()
                .map(term -> new Term(term.range(), widened(term.sill(), 1 / term.kept(area))))
                .toList();
    // What walls differ by beyond that is an error in plan, such as a moving scanner's.
    Variogram walls =
        new Variogram(
            gaps.stream().filter(LensGap::steep).toList(),
            radius,
            Math.pow(WORSE_IN_PLAN * most, 2));
    Cubes cubes = walls.new Cubes(radius);
    double beyond =
        cubes.full.length < FEWEST_NARROWED || scales.isEmpty()
            ? 0
            : widened(cubes.scale(walls.most).excess(), 0)
                - field.stream().mapToDouble(Term::sill).sum();
    double sideways = Math.max(registration.scatter().sideways(), Math.sqrt(Math.max(0, beyond)));
    return scales.isEmpty()
        ? new ErrorModel(field, sideways, Origin.UNKNOWN, 0, registration)
        : new ErrorModel(field, sideways, Origin.STABLE_GROUND, places, registration);
  }

  /** A variance is known only from the independent patches that it was measured on. */
  private static double widened(double variance, double patches) {
    return variance * Math.pow(ErrorModel.student(Math.max(FEWEST_CUBES, patches)) / Normal.Z95, 2);
  }

  /**
   * Smooth change fades out, and its flanks would pass for error. They reach as far as the gaps
   * fall steadily from it, as a watershed's basin does.
   */
  private void shedFlanks() {
    Cubes cubes = new Variogram(gaps, radius, most).new Cubes(4 * radius);
    int[] votes = new int[cubes.table.size()];
    for (int i = 0; i < changed.length; i++) {
      votes[cubes.cubeOf[i]] += changed[i] ? 1 : -1;
    }
    for (boolean grown = true; grown; ) {
      grown = false;
      for (int i = 0; i < changed.length; i++) {
        int cube = cubes.cubeOf[i];
        for (int way = 0; way < 4 && votes[cube] <= 0; way++) {
          double step = cubes.side * (way % 2 * 2 - 1);
          int near =
              cubes.table.find(cubes.key(gaps.get(i), way < 2 ? step : 0, way < 2 ? 0 : step));
          if (near != VoxelTable.ABSENT
              && votes[near] > 0
              && cubes.means[near] * cubes.means[cube] > 0
              && Math.abs(cubes.means[near]) - Math.abs(cubes.means[cube])
                  > Math.sqrt(cubes.noises[near] + cubes.noises[cube])) {
            votes[cube] = 1;
            grown = true;
          }
        }
        changed[i] |= votes[cube] > 0;
      }
    }
  }

  private List<Scale> scales() {
    List<Scale> scales = new ArrayList<>();
    double bound = most;
    int parts = Integer.MAX_VALUE;
    for (double side = radius; ; side *= 2) {
      Cubes cubes = new Cubes(side);
      // A scan about its own origin lies in as many cubes of any larger side.
      if (cubes.full.length < FEWEST_CUBES || cubes.table.size() >= parts) {
        return scales;
      }
      if (scales.isEmpty()) {
        double core = cubes.core();
        if (core > most) {
          return scales;
        }
        bound = WIDEST * (core + cubes.noise);
      }
      parts = cubes.table.size();
      scales.add(cubes.scale(bound));
      // A wider mean varies no more than a narrower one, as far as noise lets that be known.
      bound = Math.min(bound, cubes.excess + cubes.noise);
    }
  }

  /** Non-negative least squares for each pair of ranges. */
  private static List<Term> terms(List<Scale> scales) {
    double shortest = Math.sqrt(scales.get(0).area);
    int ranges = 2 * scales.size() + 3;
    List<Term> best = List.of();
    for (int one = 0; one < ranges; one++) {
      for (int other = one; other < ranges; other++) {
        Term near = new Term(shortest * Math.pow(2, one / 2.0), 0);
        Term far = new Term(shortest * Math.pow(2, other / 2.0), 0);
        double[] sums = new double[5];
        for (Scale scale : scales) {
          double a = near.kept(scale.area);
          double b = far.kept(scale.area);
          double[] products = {a * a, a * b, b * b, a * scale.excess, b * scale.excess};
          Arrays.setAll(sums, k -> sums[k] + scale.weight * products[k]);
        }
        double determinant = sums[0] * sums[2] - sums[1] * sums[1];
        List<Term> terms =
            one == other
                ? List.of(new Term(near.range(), sums[3] / sums[0]))
                : List.of(
                    new Term(near.range(), (sums[2] * sums[3] - sums[1] * sums[4]) / determinant),
                    new Term(far.range(), (sums[0] * sums[4] - sums[1] * sums[3]) / determinant));
        if (terms.stream().allMatch(term -> term.sill() > 0)
            && misfit(terms, scales) < misfit(best, scales)) {
          best = terms;
        }
      }
    }
    return best;
  }

  private static double misfit(List<Term> terms, List<Scale> scales) {
    double squares = 0;
    for (Scale scale : scales) {
      double left = scale.excess;
      for (Term term : terms) {
        left -= term.sill() * term.kept(scale.area);
      }
      squares += scale.weight * left * left;
    }
    return squares;
  }

  /** The gaps' means in the cubes of one side. */
  private final class Cubes {
    private final double side;
    private final int[] cubeOf = new int[gaps.size()];
    private final double[] means = new double[gaps.size()];
    private final double[] noises = new double[gaps.size()];

    /** The cubes that hold at least half of what the median gap's does. */
    private final int[] full;

    private final VoxelTable table = new VoxelTable(gaps.size());
    private double centre;
    private double excess;
    private final double noise;

    Cubes(double side) {
      this.side = side;

      int[] counts = new int[gaps.size()];
      for (int i = 0; i < cubeOf.length; i++) {
        LensGap gap = gaps.get(i);
        cubeOf[i] = table.add(key(gap, 0, 0));
        if (!changed[i]) {
          counts[cubeOf[i]]++;
          means[cubeOf[i]] += gap.gap() / gap.variance();
          noises[cubeOf[i]] += 1 / gap.variance();
        }
      }
      double usual = median(Arrays.stream(cubeOf).mapToDouble(cube -> counts[cube]).toArray());
      full =
          Arrays.stream(cubeOf)
              .distinct()
              .filter(cube -> counts[cube] > 0 && 2 * counts[cube] >= usual)
              .toArray();
      for (int cube = 0; cube < table.size(); cube++) {
        means[cube] /= noises[cube];
        noises[cube] =
            (SPACED_OVERLAP - (SPACED_OVERLAP - 1) / Math.sqrt(counts[cube])) / noises[cube];
      }
      noise = median(Arrays.stream(full).mapToDouble(cube -> noises[cube]).toArray());
    }

    /**
     * The variance beyond noise on the quieter side of no gap. Error has both signs, and subsidence
     * or a deposit one.
     */
    double core() {
      double least = Double.POSITIVE_INFINITY;
      for (int sign : new int[] {-1, 1}) {
        double[] squares =
            Arrays.stream(full)
                .filter(cube -> sign * means[cube] >= 0)
                .mapToDouble(cube -> means[cube] * means[cube])
                .toArray();
        least =
            squares.length < FEWEST_CUBES
                ? least
                : Math.min(least, median(squares) / Normal.squareAt(0.5));
      }
      return Math.max(0, least - noise);
    }

    /** Narrows the bell by percentiles, then widens it by means. */
    Scale scale(double bound) {
      excess = Math.min(most, bound);
      if (full.length >= FEWEST_NARROWED) {
        refit(
            Variogram::median,
            squares -> StatUtils.percentile(squares, EXPLAINED) / Normal.squareAt(EXPLAINED / 100),
            bound);
      }
      refit(
          StatUtils::mean,
          squares -> StatUtils.sum(squares) / Math.max(1, squares.length - 1) / CLIPPED_VARIANCE,
          bound);
      // Change takes its rim along, which would pass for error.
      for (int i = 0; i < cubeOf.length && side > radius; i++) {
        for (int corner = 0; corner < 4; corner++) {
          int cube =
              table.find(
                  key(
                      gaps.get(i),
                      corner % 2 == 0 ? radius : -radius,
                      corner < 2 ? radius : -radius));
          changed[i] |=
              cube != VoxelTable.ABSENT
                  && standardSquare(cube) > ErrorModel.CERTAIN * ErrorModel.CERTAIN;
        }
      }
      double total = excess + noise;
      // So few means of mere noise scatter this much more one time in forty.
      double chance = Normal.Z95 * noise * Math.sqrt(2.0 / full.length);
      return new Scale(
          side * side, Math.max(0, excess - chance), Math.sqrt(full.length) / (total * total));
    }

    /** Fits the bell again and again to the means inside it. With none there it takes its bound. */
    private void refit(
        ToDoubleFunction<double[]> middle, ToDoubleFunction<double[]> ratio, double bound) {
      double change = 1;
      for (int round = 0; round < MOST_ROUNDS && change > SETTLED; round++) {
        double last = excess;
        int[] inside =
            Arrays.stream(full)
                .filter(cube -> standardSquare(cube) <= SIGNIFICANT * SIGNIFICANT)
                .toArray();
        if (inside.length == 0) {
          excess = bound;
          return;
        }
        centre =
            middle.applyAsDouble(Arrays.stream(inside).mapToDouble(cube -> means[cube]).toArray());
        double[] squares = Arrays.stream(inside).mapToDouble(this::standardSquare).toArray();
        excess =
            Math.min(bound, Math.max(0, ratio.applyAsDouble(squares) * (excess + noise) - noise));
        change = Math.abs(excess - last) / (last + noise);
      }
    }

    /** Ground is cut in plan alone, or each cube's roof would halve it. */
    private long key(LensGap gap, double east, double north) {
      double level = gap.steep() ? 2 * Math.floor(gap.z() / side) + 1 : 0;
      return VoxelTable.key((gap.x() + east) / side, (gap.y() + north) / side, level);
    }

    private double standardSquare(int cube) {
      return (means[cube] - centre) * (means[cube] - centre) / (noises[cube] + excess);
    }
  }

  private static double median(double[] values) {
    return new Median().evaluate(values);
  }
}
