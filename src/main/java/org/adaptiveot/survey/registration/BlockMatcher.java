package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.SurveyTuning.SETTLED;
import static org.adaptiveot.survey.registration.RegistrationTuning.ALIKE;
import static org.adaptiveot.survey.registration.RegistrationTuning.FAR_SHIFT;
import static org.adaptiveot.survey.registration.RegistrationTuning.FIRST_SLACK;
import static org.adaptiveot.survey.registration.RegistrationTuning.LAST_SLACK;
import static org.adaptiveot.survey.registration.RegistrationTuning.STAY;
import static org.adaptiveot.survey.registration.RegistrationTuning.TRACKING_STEPS;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.registration.LensLevel.Aimed;

/**
 * Matches the blocks of one patch. Each block finds its own shift, from wide lenses down to narrow
 * ones as in pyramidal Lucas-Kanade tracking, so no block is misled by what most of the ground
 * does. The matcher stays with its points; only its answers travel.
 */
public final class BlockMatcher {

  private final List<LensLevel> levels = new ArrayList<>();
  private final double footprintCell;
  private final VoxelTable footprint;

  private final double[] image = new double[3];

  /**
   * Prepares one patch.
   *
   * @param spacing of the sparser epoch
   * @param stable the part of the first epoch that may take part
   */
  public BlockMatcher(Patch patch, double spacing, Area stable) {
    LensLevel narrowest = LensLevel.narrowest(patch, spacing, stable);
    levels.add(narrowest);
    footprintCell = narrowest.radius;
    footprint = new VoxelTable(narrowest.second.size() / 2);
    for (int i = 0; i < narrowest.second.size(); i++) {
      footprint.add(
          VoxelTable.key(
              narrowest.second.at(i, 0) / footprintCell,
              narrowest.second.at(i, 1) / footprintCell,
              0));
    }
  }

  /**
   * Where each block went, searched for within about {@code reach} of where a transform puts it.
   * Synchronized because levels are built on demand, and Spark can run a task twice.
   */
  synchronized List<BlockMatch> match(Transform transform, double reach) {
    int top = 0;
    while (level(top).radius < reach / 2 && level(top).blocks.size() > 1) {
      top++;
    }
    List<BlockMatch> matches = new ArrayList<>();
    List<double[]> above = List.of();
    for (int depth = top; depth >= 0; depth--) {
      LensLevel level = level(depth);
      BlockSums sums = new BlockSums(level.radius, transform);
      List<double[]> shifts = new ArrayList<>();
      for (List<Aimed> block : level.blocks) {
        double[] place = middle(block);
        int parent = depth == top ? VoxelTable.ABSENT : level(depth + 1).blockAt(place);
        double[] shift = parent == VoxelTable.ABSENT ? new double[3] : above.get(parent).clone();
        track(level, block, shift, sums);
        if (depth > 0) {
          sums.step(shift);
          shifts.add(shift);
        } else if (sums.compared > 0 || isScanned(place, transform, 0)) {
          double area = Math.min(1, block.size() * BlockSums.square(level.radius / level.side));
          boolean alike = sums.agreement > ALIKE * block.size();
          matches.add(
              new BlockMatch(
                  place, level.side, area, alike ? sums.readings(place, shift) : List.of()));
        }
      }
      above = shifts;
    }
    return matches;
  }

  /**
   * How a transform fares against each of some rivals, where gaps of {@code slack} are forgiven.
   */
  synchronized List<Agreement> compare(Transform transform, List<Transform> rivals, double slack) {
    List<Agreement> totals = new ArrayList<>(rivals.stream().map(rival -> Agreement.NONE).toList());
    for (List<Aimed> block : level(0).blocks) {
      double[] own = agreements(block, transform, slack);
      for (int r = 0; r < rivals.size(); r++) {
        totals.set(
            r, totals.get(r).plus(Agreement.of(own, agreements(block, rivals.get(r), slack))));
      }
    }
    return totals;
  }

  /** What a transform leaves across the planes of the narrowest lenses. */
  public synchronized List<LensGap> gaps(Transform transform) {
    List<LensGap> gaps = new ArrayList<>();
    BlockSums sums = new BlockSums(level(0).radius, transform);
    for (List<Aimed> block : level(0).blocks) {
      for (Aimed lens : block) {
        if (lens.planar()) {
          sum(level(0), List.of(lens), new double[3], 0, sums);
          double[] at = lens.centre();
          // Noiseless planes must not weigh without bound.
          double noise = sums.lastNoise + BlockSums.square(1e-4 * level(0).radius);
          if (sums.planar > 0) {

            gaps.add(new LensGap(at[0], at[1], at[2], lens.isSteep(), sums.lastGap, noise));
          }
        }
      }
    }
    return gaps;
  }

  /** Improves a shift, from itself or from none, and leaves the sums that were taken at it. */
  private void track(LensLevel level, List<Aimed> block, double[] shift, BlockSums sums) {
    double radius = level.radius;
    double slack = FIRST_SLACK * radius;
    double[] none = new double[3];
    double unmoved =
        Dense.norm(shift) > FAR_SHIFT * radius ? sum(level, block, none, slack, sums) : 0;
    if (sum(level, block, shift, slack, sums) * STAY < unmoved) {
      System.arraycopy(none, 0, shift, 0, 3);
      sum(level, block, shift, slack, sums);
    }
    boolean last = false;
    for (int step = 1; !last; step++) {
      last = sums.step(shift) < SETTLED * radius || step == TRACKING_STEPS;
      sum(level, block, shift, last ? LAST_SLACK * radius : slack, sums);
    }
  }

  private double sum(
      LensLevel level, List<Aimed> block, double[] shift, double slack, BlockSums sums) {
    sums.clear(slack);
    for (Aimed lens : block) {
      double[] centre = lens.centre();
      sums.transform.forward(
          centre[0] + shift[0], centre[1] + shift[1], centre[2] + shift[2], image);
      level.compare(lens, image, sums);
    }
    return sums.agreement;
  }

  /**
   * NaN where the second epoch was not scanned. The edge of the data is no feature of the ground,
   * so only a wall counts there.
   */
  private double[] agreements(List<Aimed> block, Transform transform, double slack) {
    LensLevel level = level(0);
    BlockSums sums = new BlockSums(level.radius, transform);
    sums.clear(slack);
    double[] agreements = new double[block.size()];
    for (int i = 0; i < agreements.length; i++) {
      Aimed lens = block.get(i);

      agreements[i] = Double.NaN;
      if (isScanned(lens.centre(), transform, lens.isSteep() ? 0 : level.radius)) {
        agreements[i] = level.compare(lens, image, sums);
      }
    }
    return agreements;
  }

  /** Whether the second epoch has points in plan around a place's image, which is left set. */
  private boolean isScanned(double[] place, Transform transform, double margin) {
    transform.forward(place[0], place[1], place[2], image);
    return isScanned(margin, 0)
        && isScanned(-margin, 0)
        && isScanned(0, margin)
        && isScanned(0, -margin);
  }

  private boolean isScanned(double east, double north) {
    long column =
        VoxelTable.key((image[0] + east) / footprintCell, (image[1] + north) / footprintCell, 0);
    return footprint.find(column) != VoxelTable.ABSENT;
  }

  private LensLevel level(int depth) {
    while (levels.size() <= depth) {
      levels.add(levels.get(levels.size() - 1).wider());
    }
    return levels.get(depth);
  }

  private static double[] middle(List<Aimed> block) {
    double[] mean = new double[3];
    for (Aimed lens : block) {
      Dense.addTo(mean, 0, 1.0 / block.size(), lens.centre());
    }
    return mean;
  }
}
