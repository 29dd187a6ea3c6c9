package org.adaptiveot.survey.fates;

import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_FLATNESS;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** An object's surface, as a small plane through each point of its sample. */
final class SampledSurface {

  /**
   * Steps in a radius, and the most that a coordinate counts: a squared distance then has 21 bits.
   */
  private static final int STEPS = 100;

  private static final int FARTHEST = 4 * STEPS;
  private static final int NUMBER_BITS = 10;

  /** In random order, so that the first few are a sample too. */
  final double[][] points;

  final double[][] normals;
  final Vector3D centre;

  /** The centre of its volume, which unlike that of its points does not depend on the scan. */
  final Vector3D middle;

  /** The normal of the ground that the object lies on. */
  final Vector3D up;

  /** The points' root mean square distance from the centre. */
  final double radius;

  /** The same of each point from its neighbour's plane: what a perfect fit leaves. */
  final double roughness;

  /** A place is off the surface if the nearest point is farther than this along it. */
  private final double reach;

  /** The points' coordinates in whole steps from the centre, and their numbers. */
  private final int[][] columns;

  /** The root mean square distance of the points from their common plane. */
  private final double relief;

  SampledSurface(Body body) {
    points = pointsOf(body);
    middle = body.region().centre();
    up = body.region().normal();
    KdTree tree = new KdTree(points);
    normals = new double[points.length][];
    int[] neighbours = new int[points.length];
    double widths = 0;
    for (int p = 0; p < points.length; p++) {
      int[] near = tree.nearest(points[p], POINTS_FOR_FLATNESS);
      normals[p] = scatter(Arrays.stream(near).mapToObj(n -> points[n])).axes().normal().toArray();
      neighbours[p] = near[1];
      widths += Math.sqrt(Dense.squaredDistance(points[p], points[near[POINTS_FOR_FLATNESS / 2]]));
    }
    reach = widths / points.length;
    PointMoments all = scatter(Arrays.stream(points));
    centre = all.mean();
    relief = Math.sqrt(all.axes().variances()[0]);
    radius = Math.sqrt(Arrays.stream(all.axes().variances()).sum());
    double squares =
        IntStream.range(0, points.length)
            .mapToDouble(p -> Math.pow(offPlane(points[p], neighbours[p]), 2))
            .sum();
    // Between noiseless planes, what is left is the play between the points.
    roughness = Math.max(Math.sqrt(squares / points.length), 0.05 * reach);
    columns = new int[4][Math.min(points.length, 1 << NUMBER_BITS)];
    Arrays.setAll(columns[0], p -> steps(points[p][0] - centre.getX()));
    Arrays.setAll(columns[1], p -> steps(points[p][1] - centre.getY()));
    Arrays.setAll(columns[2], p -> steps(points[p][2] - centre.getZ()));
    Arrays.setAll(columns[3], p -> p);
  }

  static double[][] pointsOf(Body body) {
    double[] places = body.sample().places();
    return IntStream.range(0, body.sample().size())
        .mapToObj(p -> Arrays.copyOfRange(places, 3 * p, 3 * p + 3))
        .toArray(double[][]::new);
  }

  static PointMoments scatter(Stream<double[]> places) {
    PointMoments scatter = new PointMoments();
    places.forEachOrdered(place -> scatter.add(1, place[0], place[1], place[2]));
    return scatter;
  }

  boolean isFirm() {
    return roughness < ObjectTuning.FIRM * radius;
  }

  boolean isFlat() {
    return relief < ObjectTuning.SAME_SURFACE * roughness;
  }

  /** For a few hundred points, a loop that the compiler vectorises beats a tree. */
  int nearest(double[] place) {
    int x = steps(place[0] - centre.getX());
    int y = steps(place[1] - centre.getY());
    int z = steps(place[2] - centre.getZ());
    int[] xs = columns[0];
    int[] ys = columns[1];
    int[] zs = columns[2];
    int[] numbers = columns[3];
    int best = Integer.MAX_VALUE;
    for (int p = 0; p < xs.length; p++) {
      int east = xs[p] - x;
      int north = ys[p] - y;
      int rise = zs[p] - z;
      best =
          Math.min(best, ((east * east + north * north + rise * rise) << NUMBER_BITS) + numbers[p]);
    }
    return best & ((1 << NUMBER_BITS) - 1);
  }

  private int steps(double length) {
    return (int) Math.max(-FARTHEST, Math.min(FARTHEST, Math.round(STEPS * length / radius)));
  }

  /** The signed distance of a place from one point's plane. */
  double offPlane(double[] place, int p) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      sum += normals[p][axis] * (place[axis] - points[p][axis]);
    }
    return sum;
  }

  /** The distance of a place from the surface, which ends a little beyond its points. */
  double distance(double[] place, int nearest) {
    return Math.max(
        Math.abs(offPlane(place, nearest)),
        Math.sqrt(Dense.squaredDistance(place, points[nearest])) - reach);
  }
}
