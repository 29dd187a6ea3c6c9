package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Geometry;

/**
 * One object. Lengths are in metres, and places in the first epoch's frame, from the survey's
 * origin in plan.
 *
 * @param outline polygons in plan, around whole raster cells
 * @param centre of its volume
 * @param extent the sides of the box around its points
 * @param normal of the surface that it lies on, into the air
 * @param confidence from 0 to 1, a score for ranking and not a probability
 * @param shift the motion of its centre, relative to the stable ground
 * @param shiftUncertainty of its length, at 95%; NaN if it was removed or appeared
 * @param rotation in degrees; NaN unless it is displaced
 * @param points how many points have its class
 * @param parts what it broke into, or was consolidated from
 */
public record Region(
    Fate kind,
    ObjectType type,
    Geometry outline,
    Vector3D centre,
    Vector3D extent,
    Vector3D normal,
    Size size,
    double confidence,
    Vector3D shift,
    double shiftUncertainty,
    double rotation,
    long points,
    List<Part> parts)
    implements Serializable {
  /** By volume. Ties go by place, so the order does not depend on the windows. */
  public static final Comparator<Region> LARGEST_FIRST =
      Comparator.comparingDouble(Region::volume)
          .reversed()
          .thenComparingDouble(region -> region.centre().getX())
          .thenComparingDouble(region -> region.centre().getY())
          .thenComparingDouble(region -> region.centre().getZ())
          .thenComparing(Region::kind);

  /**
   * How large an object is.
   *
   * @param area in plan
   * @param surfaceArea along the surface that it lies on
   * @param height how far it stood above the other epoch; if it moved, its largest vertical motion
   * @param depth its greatest thickness across that surface; if it moved, its longest motion
   * @param volume between it and the other epoch; if it moved, what its vertical motion swept, or
   *     on a steep face its motion across that
   * @param volumeUncertainty at 95%
   */
  public record Size(
      double area,
      double surfaceArea,
      double height,
      double depth,
      double volume,
      double volumeUncertainty)
      implements Serializable {}

  /** One of the several objects that one became, or came from. */
  public record Part(Vector3D centre, double volume) implements Serializable {}

  public double volume() {
    return size.volume();
  }
}
