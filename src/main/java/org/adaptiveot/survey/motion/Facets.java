package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.FLAT;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_FLATNESS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.Centroids;
import org.adaptiveot.survey.lens.Stratum;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Both epochs' surfaces in cubes of one pitch, which tell a lattice where its nodes belong. Ground
 * and planes are solid. Foliage is not: it moves with the solid surface that it stands on.
 */
final class Facets {

  /**
   * One cube's mean.
   *
   * @param normal of either sign
   * @param weight the area of a solid surface in voxels, and zero for foliage
   * @param isPlane whether it is solid and flat, which rough ground is not
   */
  record Facet(double x, double y, double z, double[] normal, double weight, boolean isPlane) {}

  private Facets() {}

  static List<Facet> of(Adversary adversary, int level, double pitch) {
    List<Facet> facets = new ArrayList<>();
    for (Adversary.StratumVoxels voxels : adversary.voxels(level)) {
      add(voxels.before(), voxels.stratum(), pitch, facets);
      add(voxels.after(), voxels.stratum(), pitch, facets);
    }
    return facets;
  }

  private static void add(Centroids voxels, Stratum stratum, double pitch, List<Facet> facets) {
    for (PointMoments spread : PointMoments.inCubes(voxels.size(), voxels::at, pitch)) {
      double[] normal = new double[3];
      Vector3D mean = spread.mean();
      boolean plane = spread.count() >= POINTS_FOR_FLATNESS && spread.fitPlane(normal) < FLAT;
      boolean solid = stratum == Stratum.GROUND || (plane && stratum == Stratum.RAISED);
      facets.add(
          new Facet(
              mean.getX(),
              mean.getY(),
              mean.getZ(),
              plane ? normal : new double[] {0, 0, 1},
              solid ? spread.count() : 0,
              solid && plane));
    }
  }
}
