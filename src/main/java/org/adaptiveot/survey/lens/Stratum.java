package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.BARE;
import static org.adaptiveot.survey.SurveyTuning.LEAST_CLASS_SHARE;

import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid;

/** A kind of point. A lens compares one stratum at a time, so that no shrub lifts the ground. */
public enum Stratum {
  /** Classified ground, or the lowest surface where there are no classes. */
  GROUND,
  /** Whatever stands on the ground and may be solid: roofs, walls, rock, unclassified trees. */
  RAISED,
  /** Classified vegetation, which never tells of vertical motion. */
  VEGETATION;

  @SuppressWarnings("EnumOrdinal") // never stored
  byte label() {
    return (byte) ordinal();
  }

  /**
   * The label of each point. Vegetation is set apart only if the other epoch's classes do so too.
   */
  static byte[] labels(Pyramid epoch, Cloud other, Scales scales) {
    Cloud cloud = epoch.cloud;
    boolean vegetationKnown = classesVegetation(cloud) && classesVegetation(other);
    byte[] labels = new byte[cloud.size()];
    Pyramid.Level voxels = epoch.level(Pyramid.GRAIN + 2);
    PointMoments low = new PointMoments();
    double[] slopes = new double[2];
    double bare = Math.max(BARE * scales.cover(), 2 * scales.noise());
    for (int voxel = 0; voxel < voxels.size; voxel++) {
      low.restart(voxels.mean(voxel, 0), voxels.mean(voxel, 1), voxels.mean(voxel, 2));
      for (int rank = voxels.start(voxel); rank < voxels.end(voxel); rank++) {
        int p = epoch.point(rank);
        if (cloud.low().get(p)) {
          low.add(1, cloud.x()[p], cloud.y()[p], cloud.z()[p]);
        }
      }
      boolean smooth = !low.isEmpty() && low.regress(slopes) < bare * bare * (low.count() - 3);
      for (int rank = voxels.start(voxel); rank < voxels.end(voxel); rank++) {
        int p = epoch.point(rank);
        boolean plant = vegetationKnown && isVegetation(cloud.classes()[p]);
        labels[p] = (cloud.isGround(p, smooth) ? GROUND : plant ? VEGETATION : RAISED).label();
      }
    }
    return labels;
  }

  private static boolean classesVegetation(Cloud cloud) {
    int count = 0;
    for (byte kind : cloud.classes()) {
      count += isVegetation(kind) ? 1 : 0;
    }
    return count > LEAST_CLASS_SHARE * cloud.size();
  }

  private static boolean isVegetation(byte kind) {
    return kind >= PointClass.LOW_VEGETATION && kind <= PointClass.HIGH_VEGETATION;
  }
}
