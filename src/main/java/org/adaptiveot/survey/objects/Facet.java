package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.SurveyTuning.UPRIGHT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.adaptiveot.survey.detect.Findings;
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

  /**
   * One facet: across the surface that the points lie before, if that is a face, and else plumb. A
   * curved sheet, as a tunnel's lining is, has one for each axis.
   */
  static List<Facet> of(Findings own, Findings other, int[] points) {
    int[] behind =
        Arrays.stream(points)
            .filter(p -> own.is(p, Findings.PROUD))
            .map(p -> own.counterpart()[p])
            .toArray();
    if (2 * Arrays.stream(behind).filter(q -> other.is(q, Findings.FACE)).count()
        <= behind.length) {
      return List.of(plumb(points));
    }
    Vector3D mean = other.meanNormal(behind);
    if (own.meanNormal(points).getNorm() > ObjectTuning.CURVED
        || mean.getNorm() > ObjectTuning.CURVED) {
      Vector3D both = mean.add(own.meanNormal(points));
      return List.of(new Facet(both.normalize(), points, 1));
    }
    List<Facet> facets = new ArrayList<>();
    for (Vector3D axis : AXES) {
      int[] facing =
          Arrays.stream(points).filter(p -> axis.equals(axisOf(own, other, p))).toArray();
      if (facing.length > 0) {
        double slant = own.meanNormal(facing).dotProduct(axis);
        facets.add(new Facet(axis, facing, Math.max(UPRIGHT, slant)));
      }
    }
    return facets;
  }

  boolean isPlumb() {
    return direction.equals(Vector3D.PLUS_K);
  }

  private static Vector3D axisOf(Findings own, Findings other, int p) {
    int behind = own.counterpart()[p];
    Vector3D normal = behind < 0 ? own.normalAt(p) : own.normalAt(p).add(other.normalAt(behind));
    return Collections.max(AXES, Comparator.comparingDouble(normal::dotProduct));
  }
}
