package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LENS_CUBE;
import static org.adaptiveot.survey.SurveyTuning.VOXEL_PER_LENS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.adaptiveot.math.LensKernel;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.Pyramid;

/**
 * Aims lenses at one patch, wherever either epoch has points. Level 0 has the narrowest lenses, and
 * each level above doubles their width.
 */
public final class Adversary {

  private final Scales scales;

  /** One for each stratum, the ground first; none if an epoch is empty. */
  private final List<Levels> strata = new ArrayList<>();

  public Adversary(Pyramid before, Pyramid after, Scales scales) {
    this(scales);
    if (before.cloud.size() == 0 || after.cloud.size() == 0) {
      return;
    }
    // The widest voxel's mean, in whole widths, does not depend on the order of the points.
    double[] origin = new double[3];
    Pyramid.Level wide = before.level(Pyramid.WIDEST);
    Arrays.setAll(
        origin, axis -> wide.side * Math.rint(wide.mean(wide.size / 2, axis) / wide.side));
    byte[] beforeLabels = Stratum.labels(before, after.cloud, scales);
    byte[] afterLabels = Stratum.labels(after, before.cloud, scales);
    int level = Math.max(0, Math.getExponent(voxelSide(0) / before.side(0) * Math.sqrt(2)));
    for (Stratum stratum : Stratum.values()) {
      add(
          stratum,
          Centroids.of(before, p -> beforeLabels[p] == stratum.label(), origin, level),
          Centroids.of(after, p -> afterLabels[p] == stratum.label(), origin, level));
    }
  }

  private Adversary(Scales scales) {
    this.scales = scales;
  }

  /** The same for a part of each epoch, with the first one's shifted by a vector. */
  public Adversary within(Part first, Part second, double[] shift) {
    return with(
        before -> before.within(Box.EVERYWHERE, first, shift),
        after -> after.within(Box.EVERYWHERE, second, new double[3]));
  }

  /** The same over a box for each epoch. */
  public Adversary within(Box first, Box second) {
    Part all = (x, y, z) -> true;
    return with(
        before -> before.within(first, all, new double[3]),
        after -> after.within(second, all, new double[3]));
  }

  private Adversary with(UnaryOperator<Centroids> first, UnaryOperator<Centroids> second) {
    Adversary part = new Adversary(scales);
    for (Levels whole : strata) {
      part.add(whole.stratum, first.apply(whole.before.get(0)), second.apply(whole.after.get(0)));
    }
    return part;
  }

  private void add(Stratum stratum, Centroids before, Centroids after) {
    strata.add(
        new Levels(
            stratum,
            new ArrayList<>(List.of(before)),
            new ArrayList<>(List.of(after)),
            new HashMap<>()));
  }

  /** Both epochs' voxels at one level, for each stratum. */
  public List<StratumVoxels> voxels(int level) {
    List<StratumVoxels> voxels = new ArrayList<>();
    for (Levels levels : strata) {
      for (int next = levels.before.size(); next <= level; next++) {
        levels.before.add(levels.before.get(next - 1).coarser());
        levels.after.add(levels.after.get(next - 1).coarser());
      }
      voxels.add(
          new StratumVoxels(levels.stratum, levels.before.get(level), levels.after.get(level)));
    }
    return voxels;
  }

  public double voxelSide(int level) {
    return VOXEL_PER_LENS * scales.width(level);
  }

  /** What one level's lenses see between the warped first epoch and the second. */
  public Readings read(int level, Warp warp) {
    return read(level, warp, LENS_CUBE);
  }

  /** The same with one lens in each cube of so many widths. */
  public Readings read(int level, Warp warp, double cube) {
    // Wider lenses lose nothing by voxels as large as their cubes.
    List<StratumVoxels> read = voxels(level == 0 ? 0 : level + 1);
    Readings readings = new Readings(read.stream().mapToInt(one -> one.before().size()).sum() / 2);
    double width = scales.width(level);
    double radius = LensKernel.RADIUS_PER_WIDTH * width;

    for (StratumVoxels voxels : read) {
      Strips before =
          new Strips(warp == Warp.NONE ? voxels.before() : voxels.before().moved(warp), radius);
      Strips after =
          strata
              .get(voxels.stratum().label())
              .sorted
              .computeIfAbsent(level, k -> new Strips(voxels.after(), radius));

      // Centred on both epochs' points, so that neither one's mean is drawn to the centre.
      Centroids centres = Centroids.merged(cube * width, before.sorted(), after.sorted());
      Lens lens = new Lens(width, scales.cover(), voxels.stratum(), warp, readings);
      lens.scan(new Strips(centres, radius).sorted(), before, after);
    }
    return readings;
  }

  /** One stratum's voxels in both epochs. */
  public record StratumVoxels(Stratum stratum, Centroids before, Centroids after) {}

  /** One stratum's voxels at each level that has been asked for. */
  private record Levels(
      Stratum stratum,
      List<Centroids> before,
      List<Centroids> after,
      Map<Integer, Strips> sorted) {}

  /** A part of space. */
  @FunctionalInterface
  public interface Part {
    boolean holds(double x, double y, double z);
  }
}
