package org.adaptiveot.survey.fates;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.solver.PartialTransport;
import org.adaptiveot.survey.grid.DisjointSets;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.Region;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A removed object that a rigid motion lays on an appeared one.
 *
 * @param residual the root mean square distance that is left between their surfaces
 * @param misfit that over their roughness
 */
public record Displacement(
    Body removed, Body appeared, RigidMotion motion, double residual, double misfit)
    implements Serializable {
  /** Pairs that compete for the same objects. More would take long, and stay unmatched. */
  private static final int LARGEST_GROUP = 256;

  /**
   * Those that the cheapest transport needs: without one of them, the objects that look like it
   * would have to go much farther. So look-alikes that could as well have swapped stay unmatched.
   */
  static List<Displacement> undisputed(List<Displacement> fitting) {
    List<Displacement> confirmed = unbeaten(fitting);
    DisjointSets groups = new DisjointSets(confirmed.size());
    Map<Long, Integer> firstUse = new HashMap<>();
    for (int n = 0; n < confirmed.size(); n++) {
      groups.unite(n, firstUse.merge(confirmed.get(n).removed.id(), n, Math::min));
      groups.unite(n, firstUse.merge(confirmed.get(n).appeared.id(), n, Math::min));
    }
    Map<Integer, List<Displacement>> byGroup = new TreeMap<>();
    for (int n = 0; n < confirmed.size(); n++) {
      byGroup.computeIfAbsent(groups.find(n), group -> new ArrayList<>()).add(confirmed.get(n));
    }
    return byGroup.values().stream()
        .filter(group -> group.size() <= LARGEST_GROUP)
        .flatMap(group -> needed(group).stream())
        .toList();
  }

  /** The motion of the object's centre. */
  public Vector3D shift() {
    return motion.apply(removed.region().centre()).subtract(removed.region().centre());
  }

  /** The one object that the two are, as it was in the first epoch. */
  Region region() {
    Region first = removed.region();
    Region second = appeared.region();
    return new Region(
        Fate.DISPLACED,
        first.type(),
        first.outline(),
        first.centre(),
        first.extent(),
        first.normal(),
        first.size(),
        Math.min(first.confidence(), second.confidence()),
        shift(),
        Normal.Z95 * residual,
        motion.degrees(),
        first.points() + second.points(),
        List.of());
  }

  /** Without the pairs of which either object has a partner that fits clearly better. */
  private static List<Displacement> unbeaten(List<Displacement> all) {
    Map<Long, Double> best = new HashMap<>();
    all.forEach(one -> one.ends().forEach(body -> best.merge(body.id(), one.misfit, Math::min)));
    return all.stream()
        .filter(
            one ->
                one.ends()
                    .allMatch(
                        body ->
                            one.misfit
                                <= ObjectTuning.SAME_SURFACE
                                    * best.getOrDefault(body.id(), one.misfit)))
        .toList();
  }

  Stream<Body> ends() {
    return Stream.of(removed, appeared);
  }

  private static List<Displacement> needed(List<Displacement> group) {
    List<Long> sources = group.stream().map(one -> one.removed.id()).distinct().toList();
    List<Long> targets = group.stream().map(one -> one.appeared.id()).distinct().toList();
    double[][] cost = new double[sources.size()][targets.size()];
    Arrays.stream(cost).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
    for (Displacement one : group) {
      cost[sources.indexOf(one.removed.id())][targets.indexOf(one.appeared.id())] = one.cost();
    }
    double price =
        group.stream().mapToDouble(Displacement::cost).max().orElseThrow()
            + Math.log(ObjectTuning.RIVAL);
    double[][] flow = assignment(cost, price);
    double least = total(cost, flow, price);
    List<Displacement> needed = new ArrayList<>();
    for (Displacement one : group) {
      int i = sources.indexOf(one.removed.id());
      int j = targets.indexOf(one.appeared.id());
      if (flow[i][j] > 0) {
        cost[i][j] = Double.POSITIVE_INFINITY;
        if (total(cost, assignment(cost, price), price) - least > Math.log(ObjectTuning.RIVAL)) {
          needed.add(one);
        }
        cost[i][j] = one.cost();
      }
    }
    return needed;
  }

  /** A logarithm, so that rivals are judged by the ratio of their distances. */
  private double cost() {
    return Math.log1p(
        removed.region().centre().distance(appeared.region().centre())
            / Candidate.diameter(removed));
  }

  private static double[][] assignment(double[][] cost, double price) {
    return PartialTransport.atPrice(
            cost, Dense.filled(cost.length, 1), Dense.filled(cost[0].length, 1), price)
        .flow();
  }

  /** A plan's cost, less what leaving everything unmatched would cost. */
  private static double total(double[][] cost, double[][] flow, double price) {
    double total = 0;
    for (int i = 0; i < cost.length; i++) {
      for (int j = 0; j < cost[i].length; j++) {
        total += flow[i][j] > 0 ? flow[i][j] * (cost[i][j] - 2 * price) : 0;
      }
    }
    return total;
  }
}
