package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LENS_CUBE;
import static org.adaptiveot.survey.SurveyTuning.STRAY_GROUND;
import static org.adaptiveot.survey.SurveyTuning.VOXEL_PER_LENS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.math.LensKernel;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;

/**
 * Aims lenses at one patch, wherever either epoch has points. Level 0 has the narrowest lenses, and
 * each level above doubles their width.
 */
public final class Adversary {

  private final LensKernel kernel = LensKernel.chosen();
  private final Scales scales;

  /** One for each stratum, the ground first; none if an epoch is empty. */
  private final List<Pyramid> pyramids = new ArrayList<>();

  public Adversary(Patch patch, Scales scales) {
    this.scales = scales;
    Cloud before = patch.before();
    Cloud after = patch.after();
    if (before.size() == 0 || after.size() == 0) {
      return;
    }
    double unit = scales.width(0);
    double[] origin = {
      middle(before.x(), unit), middle(before.y(), unit), middle(before.z(), unit)
    };
    byte[] beforeLabels = Stratum.labels(before, after, scales);
    byte[] afterLabels = Stratum.labels(after, before, scales);
    double side = VOXEL_PER_LENS * scales.width(0);
    for (Stratum stratum : Stratum.values()) {
      Pyramid pyramid = new Pyramid(stratum, new ArrayList<>(), new ArrayList<>());
      pyramid.before.add(Centroids.of(before, beforeLabels, stratum.label(), origin, side));
      pyramid.after.add(Centroids.of(after, afterLabels, stratum.label(), origin, side));
      pyramids.add(pyramid);
    }
  }

  private Adversary(Scales scales) {
    this.scales = scales;
  }

  /** The same for the first epoch's points over one box and the second's over another. */
  public Adversary within(Box first, Box second) {
    Adversary part = new Adversary(scales);
    for (Pyramid whole : pyramids) {
      part.pyramids.add(
          new Pyramid(
              whole.stratum,
              new ArrayList<>(List.of(whole.before.get(0).within(first))),
              new ArrayList<>(List.of(whole.after.get(0).within(second)))));
    }
    return part;
  }

  /** Both epochs' voxels at one level, for each stratum. */
  public List<StratumVoxels> voxels(int level) {
    List<StratumVoxels> voxels = new ArrayList<>();
    for (Pyramid pyramid : pyramids) {
      for (int next = pyramid.before.size(); next <= level; next++) {
        double side = voxelSide(next);
        pyramid.before.add(Centroids.merged(side, pyramid.before.get(next - 1)));
        pyramid.after.add(Centroids.merged(side, pyramid.after.get(next - 1)));
      }
      voxels.add(
          new StratumVoxels(pyramid.stratum, pyramid.before.get(level), pyramid.after.get(level)));
    }
    return voxels;
  }

  public double voxelSide(int level) {
    return VOXEL_PER_LENS * scales.width(level);
  }

  /** Adds what one level's lenses see between the warped first epoch and the second. */
  public void read(int level, Warp warp, Readings readings) {
    double width = scales.width(level);
    double radius = LensKernel.RADIUS_PER_WIDTH * width;
    Strips ground = null;
    for (StratumVoxels voxels : voxels(level)) {
      Strips before = new Strips(voxels.before().moved(warp), radius);
      Strips after = new Strips(voxels.after(), radius);
      ground = ground == null ? after : ground;
      // Centred on both epochs' points, so that neither one's mean is drawn to the centre.
      Centroids centres = Centroids.merged(LENS_CUBE * width, before.sorted(), after.sorted());
      Lens lens = new Lens(width, scales.cover(), voxels.stratum(), warp, readings);
      scan(lens, new Strips(centres, radius).sorted(), before, after, ground);
    }
  }

  private void scan(Lens lens, Centroids centres, Strips before, Strips after, Strips ground) {
    double[] origin = centres.origin();
    float[] centre = new float[3];
    float[] beforeSums = new float[LensKernel.SUMS];
    float[] afterSums = new float[LensKernel.SUMS];
    float[] groundSums = new float[LensKernel.SUMS];
    for (int i = 0; i < centres.size(); i++) {
      if (centres.count()[i] < 2) {
        continue;
      }
      centre[0] = centres.x()[i];
      centre[1] = centres.y()[i];
      centre[2] = centres.z()[i];
      before.sum(kernel, centre, beforeSums);
      if (!Lens.holdsEnough(beforeSums)) {
        continue;
      }
      after.sum(kernel, centre, afterSums);
      if (!Lens.holdsEnough(afterSums)) {
        continue;
      }
      lens.read(
          origin[0] + centre[0],
          origin[1] + centre[1],
          origin[2] + centre[2],
          beforeSums,
          afterSums);
      if (lens.isOnRaisedEdge()) {
        // Where ground adjoins it, the edge is only where the ground filter cut a surface in two.
        ground.sum(kernel, centre, groundSums);
        if (groundSums[LensKernel.MASS] < STRAY_GROUND * afterSums[LensKernel.MASS]) {
          lens.readEdge();
        }
      }
    }
  }

  /** The mean in whole units, which the order of the values does not change. */
  private static double middle(double[] values, double unit) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return unit * Math.rint(sum / values.length / unit);
  }

  /** One stratum's voxels in both epochs. */
  public record StratumVoxels(Stratum stratum, Centroids before, Centroids after) {}

  /** One stratum's voxels at each level that has been asked for. */
  private record Pyramid(Stratum stratum, List<Centroids> before, List<Centroids> after) {}
}
