package org.adaptiveot.solver;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * Exact optimal transport between two small sets of masses, either of which may be left partly
 * unmatched (Caffarelli and McCann, 2010). It is a minimum-cost flow by successive shortest paths
 * (Ahuja, Magnanti and Orlin, 1993, section 9.7): each path moves the next cheapest mass, so the
 * plan is optimal for its mass at every step. The time grows as the cube of the size.
 */
public final class PartialTransport {
  /** A mass below this share of the total is rounding. */
  private static final double DUST = 1e-13;

  /**
   * Who went where.
   *
   * @param flow entry [i][j] is the mass that goes from source i to target j
   */
  public record Plan(double[][] flow) {
    /** The mass that leaves a source. */
    public double sent(int source) {
      return Dense.sum(flow[source]);
    }

    /** The mass that reaches a target. */
    public double received(int target) {
      return Arrays.stream(flow).mapToDouble(row -> row[target]).sum();
    }
  }

  private final double[][] cost;
  private final int sources;
  private final double[][] flow;
  private final double dust;

  // These list the sources, then the targets.
  private final double[] unmatched;
  private final double[] potential;
  private final int[] previous;

  private PartialTransport(double[][] cost, double[] source, double[] target) {
    if (cost.length != source.length
        || Arrays.stream(cost).anyMatch(row -> row.length != target.length)
        || !Arrays.stream(cost).flatMapToDouble(Arrays::stream).allMatch(entry -> entry >= 0)) {
      throw new IllegalArgumentException("Each source and target need a cost of zero or more");
    }
    unmatched = Dense.joined(source, target);
    if (!Arrays.stream(unmatched).allMatch(mass -> mass >= 0 && Double.isFinite(mass))) {
      throw new IllegalArgumentException("Masses must be finite, and zero or more");
    }
    this.cost = cost;
    sources = source.length;
    flow = new double[sources][target.length];
    dust = DUST * Dense.sum(unmatched);
    potential = new double[unmatched.length];
    previous = new int[unmatched.length];
  }

  /**
   * The plan that minimises Σ cost·flow + price·(unmatched source mass + unmatched target mass). So
   * no mass moves at a cost of twice the price or more.
   *
   * @param cost of a unit of mass from source i to target j: zero or more, and infinite to forbid
   *     it
   * @param price infinite to match as much as can be
   */
  public static Plan atPrice(double[][] cost, double[] source, double[] target, double price) {
    return new PartialTransport(cost, source, target).solve(2 * price, Double.POSITIVE_INFINITY);
  }

  /** The cheapest plan that moves this much mass, or all that can move if that is less. */
  public static Plan ofMass(double[][] cost, double[] source, double[] target, double mass) {
    return new PartialTransport(cost, source, target).solve(Double.POSITIVE_INFINITY, mass);
  }

  private Plan solve(double dearest, double mass) {
    double left = mass;
    while (left > dust) {
      int end = cheapestPath();
      if (end < 0 || !(potential[end] < dearest)) {
        break;
      }
      left -= send(end, left);
    }
    return new Plan(flow);
  }

  /**
   * Dijkstra's search from every source with mass left to the nearest target with room, which it
   * returns, or −1. That target's potential is then the path's cost.
   */
  private int cheapestPath() {
    int nodes = unmatched.length;
    double[] distance = new double[nodes];
    Arrays.setAll(distance, k -> k < sources && unmatched[k] > dust ? 0 : Double.POSITIVE_INFINITY);
    Arrays.fill(previous, -1);
    boolean[] settled = new boolean[nodes];
    while (true) {
      int nearest = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k < nodes; k++) {
        if (distance[k] < least && !settled[k]) {
          nearest = k;
          least = distance[k];
        }
      }
      if (nearest < 0) {
        return -1;
      }
      if (nearest >= sources && unmatched[nearest] > dust) {
        for (int k = 0; k < nodes; k++) {
          potential[k] += Math.min(distance[k], least);
        }
        return nearest;
      }
      settled[nearest] = true;
      relax(nearest, distance, settled);
    }
  }

  /** A source leads to every target, and a target back to the sources that it draws on. */
  private void relax(int node, double[] distance, boolean[] settled) {
    boolean forward = node < sources;
    double reach = distance[node] + potential[node];
    for (int k = forward ? sources : 0; k < (forward ? distance.length : sources); k++) {
      if (!settled[k] && (forward || flow[k][node - sources] > 0)) {
        double step = forward ? cost[node][k - sources] : -cost[k][node - sources];
        if (reach + step - potential[k] < distance[k]) {
          distance[k] = reach + step - potential[k];
          previous[k] = node;
        }
      }
    }
  }

  /** Moves as much along the path to this target as it carries, and returns that mass. */
  private double send(int end, double most) {
    double mass = Math.min(most, unmatched[end]);
    int start = end;
    for (; previous[start] >= 0; start = previous[start]) {
      mass = start < sources ? Math.min(mass, flow[start][previous[start] - sources]) : mass;
    }
    mass = Math.min(mass, unmatched[start]);
    for (int node = end; node != start; node = previous[node]) {
      if (node < sources) {
        flow[node][previous[node] - sources] -= mass;
      } else {
        flow[previous[node]][node - sources] += mass;
      }
    }
    unmatched[start] -= mass;
    unmatched[end] -= mass;
    return mass;
  }
}
