package org.adaptiveot.survey.lens;

import static org.adaptiveot.survey.SurveyTuning.LENS_CUBE;
import static org.adaptiveot.survey.SurveyTuning.VOXEL_PER_LENS;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

  /**
   * Makes a level's voxels: one entry for each stratum, the ground first; none if an epoch is
   * empty.
   */
  private final IntFunction<List<StratumVoxels>> maker;

  private final Map<Integer, List<StratumVoxels>> levels = new HashMap<>();

  /** The second epoch never moves, so it is sorted once for each level. */
  private final Map<Integer, List<Strips>> targets = new HashMap<>();

  public Adversary(Pyramid before, Pyramid after, Scales scales) {
    this(scales, finest(before, after, scales));
  }

  private Adversary(Scales scales, List<StratumVoxels> finest) {
    this.scales = scales;
    maker =
        level -> level == 0 ? finest : mapped(level - 1, Centroids::coarser, Centroids::coarser);
  }

  private Adversary(Scales scales, IntFunction<List<StratumVoxels>> maker) {
    this.scales = scales;
    this.maker = maker;
  }

  private static List<StratumVoxels> finest(Pyramid before, Pyramid after, Scales scales) {
    if (before.cloud.size() == 0 || after.cloud.size() == 0) {
      return List.of();
    }
    // The widest voxel's mean, in whole widths, does not depend on the order of the points.
    double[] origin = new double[3];
    Pyramid.Level wide = before.level(Pyramid.WIDEST);
    Arrays.setAll(
        origin, axis -> wide.side * Math.rint(wide.mean(wide.size / 2, axis) / wide.side));
    int level =
        Math.max(
            0, Math.getExponent(VOXEL_PER_LENS * scales.lens() / before.side(0) * Math.sqrt(2)));
    int strata = Stratum.values().length;
    Centroids[] first =
        Centroids.of(before, Stratum.labels(before, after.cloud, scales), strata, origin, level);
    Centroids[] second =
        Centroids.of(after, Stratum.labels(after, before.cloud, scales), strata, origin, level);
    return Stream.of(Stratum.values())
        .map(one -> new StratumVoxels(one, first[one.label()], second[one.label()]))
        .toList();
  }

  /** The same for a part of each epoch, with the first one's shifted by a vector. */
  public Adversary within(Part first, Part second, double[] shift) {
    return new Adversary(
        scales,
        mapped(
            0,
            before -> before.within(first, shift),
            after -> after.within(second, new double[3])));
  }

  /** The same over a box for each epoch, which cuts no voxel. */
  public Adversary within(Box first, Box second) {
    return new Adversary(
        scales,
        level ->
            mapped(
                level,
                before -> before.within((x, y, z) -> first.holds(x, y), new double[3]),
                after -> after.within((x, y, z) -> second.holds(x, y), new double[3])));
  }

  private List<StratumVoxels> mapped(
      int level, UnaryOperator<Centroids> first, UnaryOperator<Centroids> second) {
    return voxels(level).stream()
        .map(
            one -> new StratumVoxels(one.stratum, first.apply(one.before), second.apply(one.after)))
        .toList();
  }

  /** Both epochs' voxels at one level, for each stratum. */
  public List<StratumVoxels> voxels(int level) {
    List<StratumVoxels> voxels = levels.get(level);
    if (voxels == null) {
      voxels = maker.apply(level);
      levels.put(level, voxels);
    }
    return voxels;
  }

  /** What one level's lenses see between the warped first epoch and the second. */
  public Readings read(int level, Warp warp) {
    return read(level, warp, LENS_CUBE);
  }

  /** The same with one lens in each cube of so many widths. */
  public Readings read(int level, Warp warp, double cube) {
    // Wider lenses lose nothing by voxels as large as their cubes.
    List<StratumVoxels> read = voxels(level == 0 ? 0 : level + 1);
    Readings readings =
        new Readings(
            read.stream().mapToInt(one -> one.before().size()).sum() / (level == 0 ? 2 : 1));
    double width = scales.width(level);
    double radius = LensKernel.RADIUS_PER_WIDTH * width;
    List<Strips> seconds =
        targets.computeIfAbsent(
            level, k -> read.stream().map(one -> new Strips(one.after, radius)).toList());
    for (StratumVoxels voxels : read) {
      Strips before =
          new Strips(warp == Warp.NONE ? voxels.before() : voxels.before().moved(warp), radius);
      Strips after = seconds.get(voxels.stratum.label());
      // Centred on both epochs' points, so that neither one's mean is drawn to the centre.
      Centroids centres = Centroids.merged(cube * width, before.sorted(), after.sorted());
      Lens lens = new Lens(width, scales.cover(), voxels.stratum(), warp, readings);
      lens.scan(new Strips(centres, radius).sorted(), before, after);
    }
    return readings;
  }

  /** One stratum's voxels in both epochs. */
  public record StratumVoxels(Stratum stratum, Centroids before, Centroids after) {}

  /** A part of space. */
  @FunctionalInterface
  public interface Part {
    boolean holds(double x, double y, double z);
  }
}
