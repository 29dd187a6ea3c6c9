package org.adaptiveot.survey.detect;

import java.util.Arrays;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * What was found at each point of one epoch, in metres.
 *
 * @param alone the class of what only this epoch has
 * @param distance along the local normal, second epoch minus first; NaN where the other epoch has
 *     no surface on that line
 * @param lod the distance's 95% level of detection; NaN where the distance is
 * @param change the {@link Change#code}
 * @param normal x, y and z of each point's unit normal, which points into the air; straight up
 *     where the points form no surface, and zero where they are too few
 * @param area of the surface that the point stands for
 * @param level of the pyramid at which both epochs have enough points there
 * @param counterpart a point of the other epoch where the normal meets it, or -1
 */
public record Findings(
    Epoch epoch,
    Change alone,
    float[] distance,
    float[] lod,
    byte[] change,
    float[] normal,
    float[] area,
    byte[] level,
    int[] counterpart,
    byte[] flags) {
  /** The point lies on a plane. */
  public static final int SURFACE = 1;

  /** It lies on a scanned wall, cliff or ceiling, which has no height. */
  public static final int FACE = 2;

  /** It is a mixed pixel in its own epoch's shadow, and no part of any surface. */
  public static final int MIXED = 4;

  /** The other epoch's surface lies clearly behind it, or clearly before it. */
  public static final int PROUD = 8;

  static final int SUNK = 16;

  /** The other epoch has nothing near it, or only to one side. */
  static final int ASIDE = 32;

  /** Much around it is steep, so it was scanned from the side. */
  public static final int FROM_SIDE = 64;

  /** Nothing is known yet. */
  public static Findings blank(Epoch epoch, Change alone) {
    int size = epoch.size();
    Findings findings =
        new Findings(
            epoch,
            alone,
            new float[size],
            new float[size],
            new byte[size],
            new float[3 * size],
            new float[size],
            new byte[size],
            new int[size],
            new byte[size]);
    Arrays.fill(findings.change, Change.UNKNOWN.code());
    Arrays.fill(findings.distance, Float.NaN);
    Arrays.fill(findings.lod, Float.NaN);
    Arrays.fill(findings.counterpart, -1);
    return findings;
  }

  public Cloud cloud() {
    return epoch.cloud();
  }

  /** Whether a point has any of some flags. */
  public boolean is(int point, int some) {
    return (flags[point] & some) != 0;
  }

  /** Whether a point was removed or appeared. */
  public boolean isAlone(int point) {
    return change[point] == alone.code();
  }

  /** Whether both epochs show one surface at a point. */
  boolean isMatched(int point) {
    return counterpart[point] >= 0 && (flags[point] & (SURFACE | PROUD | SUNK | ASIDE)) == SURFACE;
  }

  /** How much of its motion takes a point to where the other epoch has it: 1 or -1. */
  public int lead() {
    return alone == Change.REMOVED ? 1 : -1;
  }

  /** A point's coordinate along an axis of a basis, after so much of its motion. */
  public double along(Basis basis, int axis, int point, int lead) {
    Cloud cloud = epoch.cloud();
    Motions motions = epoch.motions();
    return lead == 0
        ? basis.along(axis, cloud.x()[point], cloud.y()[point], cloud.z()[point])
        : basis.along(
            axis,
            cloud.x()[point] + lead * motions.dx()[point],
            cloud.y()[point] + lead * motions.dy()[point],
            cloud.z()[point] + lead * motions.dz()[point]);
  }

  public Vector3D normalAt(int point) {
    return new Vector3D(normal[3 * point], normal[3 * point + 1], normal[3 * point + 2]);
  }

  /** The sum of some points' normals over their number. */
  public Vector3D meanNormal(int[] points) {
    return Arrays.stream(points)
        .mapToObj(this::normalAt)
        .reduce(Vector3D.ZERO, Vector3D::add)
        .scalarMultiply(1.0 / points.length);
  }

  /** Its normal's coordinate along an axis of a basis. */
  public double normalAlong(Basis basis, int axis, int point) {
    return basis.along(axis, normal[3 * point], normal[3 * point + 1], normal[3 * point + 2]);
  }

  /**
   * The other epoch's points that its motion brings into a box, and some around it.
   *
   * @param points of this epoch, whose motions stand for those in the box
   */
  public int[] othersWithin(
      Findings other, int[] points, Basis basis, double[] low, double[] high, int level) {
    double[] from = low.clone();
    double[] to = high.clone();
    for (int axis = 0; axis < 3; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int p : points) {
        double shift = along(basis, axis, p, lead()) - along(basis, axis, p, 0);
        least = Math.min(least, shift);
        most = Math.max(most, shift);
      }
      from[axis] += least;
      to[axis] += most;
    }
    return other.epoch.pyramid().pointsWithin(basis, from, to, level);
  }
}
