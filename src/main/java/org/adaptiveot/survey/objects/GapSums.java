package org.adaptiveot.survey.objects;

import java.io.Serializable;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Sums over some of an object's columns. A thickness is along their direction. */
final class GapSums implements Serializable {
  static final double NORMAL_95 = 1.96;

  private static final long serialVersionUID = 1L;

  double volume;

  /** Of the volume, from errors that differ from column to column. */
  double variance;

  /** The area with the rim, all of which the registration error shifts alike. */
  double measuredArea;

  /** The volume over shadows of the other epoch. */
  double unseenVolume;

  /** Across the columns, with only the covered share of those at the edge. */
  double area;

  double plumbArea;

  /** The columns' directions, weighted by area. */
  Vector3D facing = Vector3D.ZERO;

  double thickness;
  long columns;
  long clearColumns;
  long edgeColumns;
  double edgeThickness;
  long innerColumns;
  double innerThickness;
  long roughColumns;
  long rimColumns;

  /** Those of the rim that lie at the foot of a wall. */
  long footColumns;

  /** The middles of the columns, weighted by volume. */
  final Scatter solid = new Scatter();

  /** The surface around the object. */
  final Scatter surroundings = new Scatter();

  void add(GapSums other) {
    volume += other.volume;
    variance += other.variance;
    measuredArea += other.measuredArea;
    unseenVolume += other.unseenVolume;
    area += other.area;
    plumbArea += other.plumbArea;
    facing = facing.add(other.facing);
    thickness = Math.max(thickness, other.thickness);
    columns += other.columns;
    clearColumns += other.clearColumns;
    edgeColumns += other.edgeColumns;
    edgeThickness += other.edgeThickness;
    innerColumns += other.innerColumns;
    innerThickness += other.innerThickness;
    roughColumns += other.roughColumns;
    rimColumns += other.rimColumns;
    footColumns += other.footColumns;
    solid.add(other.solid);
    surroundings.add(other.surroundings);
  }

  /** At 95%, given the standard deviation of an error that all columns share. */
  double uncertainty(double offset) {
    double shared = Math.hypot(offset * measuredArea, ObjectTuning.UNSEEN_ERROR * unseenVolume);
    return NORMAL_95 * Math.sqrt(variance + shared * shared);
  }

  /** Whether it was measured plumb for the most part. */
  boolean isUpright() {
    return 2 * plumbArea > area;
  }

  Vector3D direction() {
    return facing.getNorm() > 0 ? facing.normalize() : Vector3D.PLUS_K;
  }

  /** The normal of the surroundings if they are a plane near the columns' own; else theirs. */
  Vector3D normal() {
    Vector3D direction = direction();
    if (surroundings.isEmpty()) {
      return direction;
    }
    Scatter.Axes axes = surroundings.axes();
    double cosine = axes.normal().dotProduct(direction);
    boolean plane = axes.variances()[0] < ObjectTuning.SHEET * axes.variances()[1];
    return plane && Math.abs(cosine) > ObjectTuning.UPRIGHT
        ? axes.normal().scalarMultiply(Math.signum(cosine))
        : direction;
  }

  /** Whether the volume lies behind its surroundings on all sides, as in a pit or a scar. */
  boolean isHollow() {
    return !solid.isEmpty()
        && footColumns < ObjectTuning.OPEN_SIDE * rimColumns
        && solid.mean().subtract(surroundings.mean()).dotProduct(normal()) < 0;
  }

  /** Slanted columns graze a boulder's sides, which would pass for leaves. */
  boolean isRough() {
    return isUpright() && roughColumns > ObjectTuning.ROUGH * innerColumns;
  }

  private boolean isSheer() {
    double dome = ObjectTuning.SHEER / Math.sqrt(Math.sqrt((double) innerColumns));
    double least = Math.max(ObjectTuning.LEAST_SHEER, Math.min(ObjectTuning.MOST_SHEER, dome));
    return innerColumns > 0
        && edgeThickness / (double) edgeColumns > least * innerThickness / (double) innerColumns;
  }

  /** The type of something that is no plant. */
  ObjectType solidType() {
    if (isHollow() || !isUpright()) {
      return ObjectType.GROUND;
    }
    if (isSheer()) {
      return ObjectType.BUILDING;
    }
    return volume < ObjectTuning.HEAPED * area * Math.sqrt(area)
        ? ObjectType.GROUND
        : ObjectType.OTHER;
  }
}
