package org.adaptiveot.survey.series;

import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.BandMatrix;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;

/**
 * Every epoch's transform from the first, adjusted to all links at once: a pose graph, as in Lu and
 * Milios (1997). Links are weighted by their covariances and by Cauchy's loss, so that one which
 * has settled on moving ground is outvoted.
 */
public final class Chain {
  private static final int MOST_STEPS = 50;

  /** In standard deviations. */
  private static final double SETTLED = 1e-3;

  private final List<Link> links;
  private final double[] centre;
  private final List<double[]> probes = new ArrayList<>();
  private final int[] free;

  /** Of each free parameter, the variance with which links measure it. */
  private final double[] typical;

  private final Transform[] transforms;
  private final int reach;
  private BandMatrix normal = new BandMatrix(0, 0);
  private double scale = 1;

  /**
   * Adjusts a chain.
   *
   * @param links at least one to every epoch from the second to the last, in the order of those
   * @param radius how far a typical place of the site lies from its middle
   */
  public Chain(List<Link> links, double radius) {
    this.links = List.copyOf(links);
    centre = links.get(0).centre();
    for (int k = 0; k < 27; k++) {
      int[] steps = {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
      double[] offset = {steps[0], steps[1], 0.25 * steps[2]};
      probes.add(Dense.plus(centre, radius * Math.sqrt(0.75), offset));
    }
    free =
        IntStream.range(0, Transform.PARAMETERS)
            .filter(k -> links.stream().anyMatch(link -> link.measures(k)))
            .toArray();
    typical = Arrays.stream(free).mapToDouble(this::medianVariance).toArray();
    reach = links.stream().mapToInt(l -> l.from() == 0 ? 0 : l.to() - l.from()).max().orElse(0);
    transforms = new Transform[links.get(links.size() - 1).to() + 1];
    transforms[0] = new Transform(centre, new double[Transform.PARAMETERS]);
    for (int epoch = 1; epoch < transforms.length; epoch++) {
      transforms[epoch] = start(epoch);
    }
    double change = free.length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS && change > SETTLED; step++) {
      change = step();
    }
  }

  /** The earlier epochs to which an epoch is linked: its neighbours in time, and the first. */
  public static int[] partners(int epoch) {
    return IntStream.of(epoch - 1, epoch - 2, 0).filter(k -> k >= 0).distinct().toArray();
  }

  /** One transform and then another, about the first one's centre. */
  private static Transform followed(Transform first, Transform then) {
    double[] parameters =
        Transform.ofMatrix(flat(Dense.times(square(then.matrix()), square(first.matrix()))))
            .about(first.centre())
            .parameters();
    parameters[Transform.DOME] = first.parameter(Transform.DOME) + then.parameter(Transform.DOME);
    return first.with(parameters);
  }

  /** From the first epoch's coordinates to this one's. */
  public Transform transform(int epoch) {
    return transforms[epoch];
  }

  /** From one epoch's coordinates to a later one's. */
  public Transform between(int from, int to) {
    return followed(transforms[from].inverse(), transforms[to]);
  }

  /**
   * A later epoch's registration to the first. Its stable share and residual are those of the
   * longest link that holds, and its error adds the chain's own uncertainty to that link's.
   */
  public Registration registration(int epoch) {
    Link longest =
        linksTo(epoch).stream()
            .min(Comparator.comparing((Link link) -> !holds(link)).thenComparing(Link::from))
            .orElseThrow();
    double[] deviations =
        Arrays.stream(transforms[epoch].variances(covariance(epoch), probes))
            .map(Math::sqrt)
            .toArray();
    double level = Math.max(deviations[0], deviations[1]);
    double least = Math.min(deviations[2], Math.min(deviations[0], deviations[1]));
    return new Registration(
        transforms[epoch],
        links.stream().map(Link::model).max(Comparator.naturalOrder()).orElseThrow(),
        covariance(epoch),
        new Registration.Scatter(covariance(epoch), 0),
        Normal.Z95 * level,
        Normal.Z95 * deviations[2],
        longest.from() == 0 ? longest.error() : Math.hypot(longest.error(), least),
        longest.stableShare(),
        longest.residual(),
        List.of(),
        Registration.Status.CONVERGED,
        "");
  }

  public List<Link> linksTo(int epoch) {
    return links.stream().filter(link -> link.to() == epoch).toList();
  }

  /** Whether an epoch has several links, of which no two agree. */
  public boolean isDoubtful(int epoch) {
    List<Link> own = links.stream().filter(l -> l.to() == epoch || l.from() == epoch).toList();
    return own.size() > 1 && own.stream().filter(this::holds).count() < 2;
  }

  /** How far a link lies from the chain at a typical place. */
  public double gap(Link link) {
    return transforms[link.to()].distance(
        followed(transforms[link.from()], link.transform()), probes);
  }

  /** Whether a link agrees with the chain, as far as stable ground can. */
  public boolean holds(Link link) {
    return gap(link) <= SIGNIFICANT * link.error()
        || (free.length > 0 && equations(link).misfit() <= SIGNIFICANT);
  }

  /** The covariance of an epoch's parameters. */
  private double[][] covariance(int epoch) {
    double[][] covariance = new double[Transform.PARAMETERS][Transform.PARAMETERS];
    // The links of an epoch share its noise, so several are hardly surer than one.
    int shared = linksTo(epoch).size();
    for (int i = 0; epoch > 0 && i < free.length; i++) {
      double[] column = new double[at(transforms.length)];
      column[at(epoch) + i] = shared * scale * scale;
      normal.solve(column);
      for (int j = 0; j < free.length; j++) {
        covariance[free[i]][free[j]] = column[at(epoch) + j];
      }
    }
    return covariance;
  }

  /** What the link nearest to an epoch's other links says; of two, that with more stable ground. */
  private Transform start(int epoch) {
    List<Transform> proposals =
        linksTo(epoch).stream()
            .sorted(Comparator.comparingDouble(link -> -link.stableShare()))
            .map(link -> followed(transforms[link.from()], link.transform()))
            .toList();
    return proposals.stream()
        .min(
            Comparator.comparingDouble(
                one -> proposals.stream().mapToDouble(other -> one.distance(other, probes)).sum()))
        .orElseThrow();
  }

  /** One reweighted Gauss-Newton step. Returns its length in standard deviations. */
  private double step() {
    List<LinkEquations> all = links.stream().map(this::equations).toList();
    double[] misfits = all.stream().mapToDouble(LinkEquations::misfit).sorted().toArray();
    scale = Math.max(1, misfits[misfits.length / 2]);
    int size = at(transforms.length);
    normal = new BandMatrix(size, (reach + 1) * free.length - 1);
    double[] descent = new double[size];
    for (int k = 0; k < all.size(); k++) {
      double outlying = all.get(k).misfit() / (Normal.Z95 * scale);
      add(links.get(k), all.get(k), 1 / (1 + outlying * outlying), descent);
    }
    if (!normal.factor()) {
      throw new IllegalStateException("The links do not determine the chain");
    }
    double[] step = descent.clone();
    normal.solve(step);
    for (int epoch = 1; epoch < transforms.length; epoch++) {
      double[] parameters = transforms[epoch].parameters();
      for (int i = 0; i < free.length; i++) {
        parameters[free[i]] += step[at(epoch) + i];
      }
      transforms[epoch] = transforms[epoch].with(parameters);
    }
    return Math.sqrt(Math.abs(Dense.dot(step, descent)));
  }

  private void add(Link link, LinkEquations equations, double weight, double[] descent) {
    double[][] later = Dense.transposed(equations.ofTo());
    int to = at(link.to());
    normal.add(to, to, weight, Dense.times(later, equations.ofTo()));
    Dense.addTo(descent, to, -weight, Dense.times(later, equations.misclosure()));
    if (link.from() > 0) {
      double[][] earlier = Dense.transposed(equations.ofFrom());
      int from = at(link.from());
      normal.add(from, from, weight, Dense.times(earlier, equations.ofFrom()));
      normal.add(to, from, weight, Dense.times(later, equations.ofFrom()));
      Dense.addTo(descent, from, -weight, Dense.times(earlier, equations.misclosure()));
    }
  }

  private LinkEquations equations(Link link) {
    return LinkEquations.of(
        link, transforms[link.from()], transforms[link.to()], probes, free, typical);
  }

  private double medianVariance(int k) {
    double[] all =
        links.stream()
            .filter(link -> link.measures(k))
            .mapToDouble(link -> link.covariance()[k][k])
            .sorted()
            .toArray();
    return all[(all.length - 1) / 2];
  }

  /** Where an epoch's parameters start among the unknowns. The first epoch has none. */
  private int at(int epoch) {
    return (epoch - 1) * free.length;
  }

  private static double[][] square(double[] matrix) {
    return IntStream.range(0, 4)
        .mapToObj(row -> Arrays.copyOfRange(matrix, 4 * row, 4 * row + 4))
        .toArray(double[][]::new);
  }

  private static double[] flat(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
  }
}
