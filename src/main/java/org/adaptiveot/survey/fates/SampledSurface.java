package org.adaptiveot.survey.fates;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.Scatter;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** An object's surface, as a small plane through each point of its sample. */
final class SampledSurface {
  private static final int PLANE_POINTS = 8;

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

  private final KdTree tree;

  /** The root mean square distance of the points from their common plane. */
  private final double relief;

  SampledSurface(Body body) {
    points = pointsOf(body);
    middle = body.region().centre();
    up = body.region().normal();
    tree = new KdTree(points);
    normals = new double[points.length][];
    int[] neighbours = new int[points.length];
    double widths = 0;
    for (int p = 0; p < points.length; p++) {
      int[] near = tree.nearest(points[p], PLANE_POINTS);
      normals[p] = scatter(Arrays.stream(near).mapToObj(n -> points[n])).axes().normal().toArray();
      neighbours[p] = near[1];
      widths += Math.sqrt(KdTree.squaredDistance(points[p], points[near[PLANE_POINTS / 2]]));
    }
    reach = widths / points.length;
    Scatter all = scatter(Arrays.stream(points));
    centre = all.mean();
    relief = Math.sqrt(all.axes().variances()[0]);
    radius = Math.sqrt(Arrays.stream(all.axes().variances()).sum());
    double squares =
        IntStream.range(0, points.length)
            .mapToDouble(p -> Math.pow(offPlane(points[p], neighbours[p]), 2))
            .sum();
    // Between noiseless planes, what is left is the play between the points.
    roughness = Math.max(Math.sqrt(squares / points.length), 0.05 * reach);
  }

  static double[][] pointsOf(Body body) {
    double[] places = body.sample().places();
    return IntStream.range(0, body.sample().size())
        .mapToObj(p -> Arrays.copyOfRange(places, 3 * p, 3 * p + 3))
        .toArray(double[][]::new);
  }

  static Scatter scatter(Stream<double[]> places) {
    Scatter scatter = new Scatter();
    places.forEachOrdered(place -> scatter.add(1, place[0], place[1], place[2]));
    return scatter;
  }

  boolean isFirm() {
    return roughness < ObjectTuning.FIRM * radius;
  }

  boolean isFlat() {
    return relief < ObjectTuning.FLAT * roughness;
  }

  int nearest(double[] place) {
    return tree.nearest(place, 1)[0];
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
        Math.sqrt(KdTree.squaredDistance(place, points[nearest])) - reach);
  }
}
