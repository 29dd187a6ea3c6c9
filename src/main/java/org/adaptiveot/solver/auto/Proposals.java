package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.solver.auto.Scan.Finding;
import org.adaptiveot.solver.auto.Scan.Site;
import org.adaptiveot.solver.map.Cone;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.Jet;
import org.adaptiveot.solver.map.Rim;
import org.adaptiveot.solver.map.SoftMaximum;

/**
 * The ways to enlarge a potential: a new ridge, cone or rim, or one more plane in a soft maximum.
 * Each is placed where a convex function of its shape has a larger mean over the target's preimages
 * than over the source, since adding that function lowers the semi-dual objective.
 */
final class Proposals {
  /** Above this dimension a cone's free shape would cost more in variance than it gains. */
  private static final int MAX_SHAPED_DIMENSION = 4;

  /** A new term's peak curvature, as a share of the Gaussian map's. */
  private static final double FIRST_BEND = 0.1;

  /** A new rim's softness, as a share of its site's width. */
  private static final double RIM_SOFTNESS = 0.4;

  /** The soft maxima that are offered a plane in one round. */
  private static final int MAX_EXTENDED = 2;

  /**
   * A larger potential.
   *
   * @param from the first of its new parameters
   * @param to one past the last
   * @param gauge where as many old parameters start that make up for a shift of all the others in
   *     their term, or {@code from} if there are none
   * @param score the gap that it is aimed at, in standard errors
   */
  record Proposal(
      String name, ConvexPotential potential, int from, int to, int gauge, double score) {
    /** Whether the parameter is among those that the smaller potential can do without. */
    boolean accountsFor(int parameter) {
      return (parameter >= from && parameter < to)
          || (parameter >= gauge && parameter < gauge + to - from);
    }
  }

  private final ConvexPotential potential;
  private final double[] slopes;
  private final Scan scan;

  Proposals(ConvexPotential potential, double[] slopes, Pair pulledBack) {
    this.potential = potential;
    this.slopes = slopes;
    scan = new Scan(pulledBack);
    scan.know(potential.features(scan.points()));
  }

  /** The best proposal of each kind, the most promising first. */
  List<Proposal> search(SplittableRandom random) {
    List<Proposal> proposals = new ArrayList<>(List.of(ridge(random), cone(random), rim(random)));
    List<Integer> maxima =
        new ArrayList<>(
            IntStream.range(0, potential.terms().size())
                .filter(t -> planes(t) > 0 && planes(t) < SoftMaximum.MAX_PLANES)
                .boxed()
                .sorted(Comparator.comparingInt(t -> -planes(t)))
                .toList());
    for (int k = 0; k < MAX_EXTENDED && !maxima.isEmpty(); k++) {
      int index = maxima.remove(k == 0 ? 0 : random.nextInt(maxima.size()));
      proposals.add(plane(index, random));
    }
    proposals.sort(Comparator.comparingDouble(Proposal::score).reversed());
    return proposals;
  }

  /** Keeps later searches away from the gaps that these were aimed at. */
  void dismiss(List<Proposal> proposals) {
    for (Proposal proposal : proposals) {
      double[][] features = proposal.potential.features(scan.points());
      scan.know(Arrays.copyOfRange(features, proposal.from, proposal.to));
    }
  }

  private int planes(int term) {
    return potential.terms().get(term) instanceof SoftMaximum maximum ? maximum.slopes().length : 0;
  }

  private Proposal ridge(SplittableRandom random) {
    Finding found = scan.search(s -> -scan.score(hinge(scan.along(s), s.width())), random);
    Site site = found.site();
    double jump = 2 * FIRST_BEND * curvature(site.direction()) * site.width();
    double[] half = Dense.times(jump / 2, site.direction());
    double offset = Dense.dot(half, site.centre());
    double[][] planes = {half, Dense.times(-1, half)};
    ConvexTerm ridge =
        new SoftMaximum(planes, new double[] {-offset, offset}, jump * site.width() / 2);
    return added("ridge", ridge, found);
  }

  private Proposal cone(SplittableRandom random) {
    Finding found = scan.search(s -> -scan.score(coneValues(s, s.width())), random);
    return added("cone", cone(found.site(), found.site().width()), found);
  }

  private Proposal rim(SplittableRandom random) {
    Finding found = scan.search(site -> -scan.score(rimValues(site)), random);
    Site site = found.site();
    Cone cone = cone(site, RIM_SOFTNESS * site.width());
    return added("rim", new Rim(cone.root()[0][0] * rimRadius(site), cone), found);
  }

  private Cone cone(Site site, double tip) {
    int d = slopes.length;
    double[] diagonal = new double[d];
    Arrays.fill(diagonal, 1 / Math.sqrt(d));
    double rise = FIRST_BEND * curvature(diagonal) * site.width();
    double[][] root = Dense.plus(new double[d][d], rise, Dense.identity(d));
    return new Cone(root, Dense.times(rise, site.centre()), rise * tip, d > MAX_SHAPED_DIMENSION);
  }

  private double rimRadius(Site site) {
    return site.width() * Math.sqrt(2.0 * slopes.length);
  }

  private double[] rimValues(Site site) {
    double tip = RIM_SOFTNESS * site.width();
    double[] lead = coneValues(site, tip);
    Kernel.chosen().affine(1, lead, 0, -rimRadius(site), lead, 0, lead.length);
    return hinge(lead, 2 * tip);
  }

  /** The new plane touches the soft maximum at the site, and is tilted along its direction. */
  private Proposal plane(int index, SplittableRandom random) {
    SoftMaximum maximum = (SoftMaximum) potential.terms().get(index);
    Jet jet = new Jet(slopes.length);
    double[] values = new double[scan.points().length];
    Arrays.setAll(values, i -> expanded(maximum, scan.points()[i], jet).value());
    Finding found =
        scan.search(
            site -> {
              Site plane = tiltedTangent(maximum, site);
              double[] lead = scan.along(plane);
              for (int i = 0; i < lead.length; i++) {
                lead[i] += plane.width() - values[i];
              }
              return -scan.score(hinge(lead, 2 * maximum.softness()));
            },
            random);
    Site plane = tiltedTangent(maximum, found.site());
    double offset = plane.width() - Dense.dot(plane.direction(), plane.centre());
    ConvexPotential larger = potential.with(index, maximum.withPlane(plane.direction(), offset));
    int to = larger.start(index + 1) - 1;
    int stride = slopes.length + 1;
    int gauge = larger.start(index) + stride * busiestPlane(maximum);
    return new Proposal("plane", larger, to - stride, to, gauge, found.score());
  }

  /** The plane that is highest at the source's mean. */
  private static int busiestPlane(SoftMaximum maximum) {
    return IntStream.range(0, maximum.offsets().length)
        .boxed()
        .max(Comparator.comparingDouble(k -> maximum.offsets()[k]))
        .orElseThrow();
  }

  private static Site tiltedTangent(SoftMaximum maximum, Site site) {
    Jet jet = expanded(maximum, site.centre(), new Jet(maximum.dimension()));
    double spread =
        Arrays.stream(maximum.slopes())
            .mapToDouble(slope -> Dense.norm(Dense.plus(slope, -1, maximum.slopes()[0])))
            .max()
            .orElseThrow();
    double[] slope = Dense.plus(jet.gradient(), spread * site.width() / 2, site.direction());
    return new Site(site.centre(), slope, jet.value() - maximum.softness());
  }

  private Proposal added(String name, ConvexTerm term, Finding found) {
    ConvexPotential larger = potential.with(potential.terms().size(), term);
    return new Proposal(
        name, larger, potential.size(), larger.size(), potential.size(), found.score());
  }

  /** The Gaussian map's stiffness against a push along a unit vector. */
  private double curvature(double[] direction) {
    double compliance = 0;
    for (int j = 0; j < slopes.length; j++) {
      compliance += direction[j] * direction[j] / slopes[j];
    }
    return 1 / compliance;
  }

  private double[] coneValues(Site site, double tip) {
    double[] values = scan.squaredDistances(site);

    for (int i = 0; i < values.length; i++) {
      values[i] = Math.sqrt(tip * tip + values[i]);
    }
    return values;
  }

  /** Overwrites t with a rounded max(2t, 0), which stands in for the costlier soft maximum. */
  private static double[] hinge(double[] t, double width) {
    double corner = width * width;
    for (int i = 0; i < t.length; i++) {
      t[i] += Math.sqrt(corner + t[i] * t[i]);
    }
    return t;
  }

  private static Jet expanded(ConvexTerm term, double[] u, Jet jet) {
    jet.clear();
    term.addTo(jet, u);
    return jet;
  }
}
