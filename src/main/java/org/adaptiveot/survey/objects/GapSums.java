package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.SurveyTuning.THIN;
import static org.adaptiveot.survey.SurveyTuning.UPRIGHT;

import java.io.Serializable;
import org.adaptiveot.survey.error.VolumeSums;
import org.adaptiveot.survey.grid.PointMoments;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Sums over some of an object's columns. A thickness is along their direction. */
final class GapSums implements Serializable {

  /** The gain against the ground around it, with the rim. */
  VolumeSums volume = new VolumeSums();

  /** Across the columns, with only the covered share of those at the edge. */
  double area;

  double plumbArea;

  /** The same of the rim, where it still stands clear. */
  double toeArea;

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
  final PointMoments solid = new PointMoments();

  /** The surface around the object. */
  final PointMoments surroundings = new PointMoments();

  void add(GapSums other) {
    volume = volume.plus(other.volume);

    area += other.area;
    plumbArea += other.plumbArea;
    toeArea += other.toeArea;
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
    PointMoments.Axes axes = surroundings.axes();
    double cosine = axes.normal().dotProduct(direction);
    boolean plane = axes.variances()[0] < THIN * axes.variances()[1];
    return plane && Math.abs(cosine) > UPRIGHT
        ? axes.normal().scalarMultiply(Math.signum(cosine))
        : direction;
  }

  /** Whether the volume lies behind its surroundings on all sides, as in a pit or a scar. */
  boolean isHollow() {
    return !solid.isEmpty()
        && footColumns < ObjectTuning.OPEN_SIDE * rimColumns
        && solid.mean().subtract(surroundings.mean()).dotProduct(normal()) < 0;
  }

  /** Whether returns come from all depths of it, as from leaves and from no solid. */
  boolean isDeep() {
    return isUpright()
        && innerColumns >= ObjectTuning.FEWEST_INNER
        && roughColumns > ObjectTuning.ROUGH * innerColumns;
  }

  /** Whether it has upright sides, as a box has and a heap has not. */
  boolean isSheer() {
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
      boolean roomy = area >= ObjectTuning.LEAST_FLOOR && thickness >= ObjectTuning.LEAST_STOREY;
      // Columns wider than a house show no walls.
      return roomy && area < 4 * ObjectTuning.LEAST_FLOOR * (double) columns
          ? ObjectType.BUILDING
          : ObjectType.UNKNOWN;
    }
    boolean heaped =
        Math.abs(volume.volume()) < ObjectTuning.HEAPED * Math.pow(area + toeArea, 1.5);
    return heaped ? ObjectType.GROUND : ObjectType.UNKNOWN;
  }
}
