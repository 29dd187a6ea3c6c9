package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.adaptiveot.survey.Box;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Points that are measured along one direction. Parallel columns give a volume exactly in any
 * direction in which each meets either surface once, so most objects are one facet.
 *
 * @param direction a unit vector into the air
 * @param slant the cosine between that and the surface of a curved sheet; otherwise 1
 */
record Facet(Vector3D direction, int[] points, double slant) {
  private static final List<Vector3D> AXES =
      List.of(
          Vector3D.PLUS_K,
          Vector3D.MINUS_K,
          Vector3D.PLUS_I,
          Vector3D.MINUS_I,
          Vector3D.PLUS_J,
          Vector3D.MINUS_J);

  static Facet plumb(int[] points) {
    return new Facet(Vector3D.PLUS_K, points, 1);
  }

  /** The points as one facet: along their mean normal if that is clear and steep, or plumb. */
  static Facet whole(IndexedEpoch own, int[] points) {
    Vector3D mean = meanNormal(own, points);
    boolean steep =
        mean.getNorm() > ObjectTuning.FACING && mean.getZ() < ObjectTuning.UPRIGHT * mean.getNorm();
    return steep ? new Facet(mean.normalize(), points, 1) : plumb(points);
  }

  /** One facet, or one for each axis if the points are a curved sheet, as a tunnel's lining is. */
  static List<Facet> of(IndexedEpoch own, int[] points) {
    if (meanNormal(own, points).getNorm() > ObjectTuning.CURVED || !isSheet(own, points)) {
      return List.of(whole(own, points));
    }
    List<Facet> facets = new ArrayList<>();
    for (Vector3D axis : AXES) {
      int[] facing = Arrays.stream(points).filter(p -> axis.equals(axisOf(own, p))).toArray();
      if (facing.length > 0) {
        facets.add(
            new Facet(
                axis,
                facing,
                Math.max(ObjectTuning.UPRIGHT, meanNormal(own, facing).dotProduct(axis))));
      }
    }
    return facets;
  }

  boolean isPlumb() {
    return direction.equals(Vector3D.PLUS_K);
  }

  private static Vector3D axisOf(IndexedEpoch own, int p) {
    float[] normals = own.findings.normal();
    Vector3D normal = new Vector3D(normals[3 * p], normals[3 * p + 1], normals[3 * p + 2]);
    return Collections.max(AXES, Comparator.comparingDouble(normal::dotProduct));
  }

  /** Whether nine tenths of the points have the other epoch close behind them. */
  private static boolean isSheet(IndexedEpoch own, int[] points) {
    Box bounds = own.bounds(points);
    double thickness = ObjectTuning.SHEET * Math.min(bounds.width(), bounds.height());
    float[] distance = own.findings.distance();
    long known = Arrays.stream(points).filter(p -> hasNormal(own, p)).count();
    return Arrays.stream(points).filter(p -> Math.abs(distance[p]) < thickness).count()
        > 0.9 * known;
  }

  private static boolean hasNormal(IndexedEpoch own, int p) {
    float[] normals = own.findings.normal();
    return Math.abs(normals[3 * p]) + Math.abs(normals[3 * p + 1]) + Math.abs(normals[3 * p + 2])
        > 0;
  }

  private static Vector3D meanNormal(IndexedEpoch own, int[] points) {
    double[] sum = new double[3];
    int count = 0;
    for (int p : points) {
      if (hasNormal(own, p)) {
        count++;
        for (int axis = 0; axis < 3; axis++) {
          sum[axis] += own.findings.normal()[3 * p + axis];
        }
      }
    }
    return new Vector3D(sum).scalarMultiply(1.0 / Math.max(1, count));
  }
}
