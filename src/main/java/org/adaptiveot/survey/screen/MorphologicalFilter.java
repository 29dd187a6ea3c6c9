package org.adaptiveot.survey.screen;

import static org.adaptiveot.survey.DeliveryTuning.CREST_TOLERANCE;
import static org.adaptiveot.survey.DeliveryTuning.CREST_TOLERANCE_PER_SLOPE;
import static org.adaptiveot.survey.DeliveryTuning.GROUND_THICKNESS;
import static org.adaptiveot.survey.DeliveryTuning.LOW_BAND;
import static org.adaptiveot.survey.DeliveryTuning.MOST_SCATTER;
import static org.adaptiveot.survey.DeliveryTuning.OPENINGS;
import static org.adaptiveot.survey.DeliveryTuning.SLOPE_TOLERANCE;
import static org.adaptiveot.survey.DeliveryTuning.STEEPEST_FLANK;
import static org.adaptiveot.survey.SurveyTuning.MOST_ROUNDS;
import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;
import static org.adaptiveot.survey.screen.Morphology.EMPTY;

import java.util.Arrays;
import java.util.BitSet;
import org.adaptiveot.survey.grid.PointMoments;

/**
 * Finds the ground in unclassified data, after the simple morphological filter (SMRF) of Pingel,
 * Clarke and McBride (2013). The image of each column's lowest point is opened with ever wider
 * squares, and a cell that one opening lowers by much is an object. Crests and the tips of heaps,
 * which that cuts off, are then grown back along their flanks. Lengths are in cells.
 */
final class MorphologicalFilter {
  /** A pit lies this far below all but one of the cells within this radius. */
  private static final float PIT_DEPTH = 1;

  private static final int PIT_RADIUS = 4;

  /** A crest's flanks lie within this many cells. */
  private static final int CREST_RADIUS = 2;

  /** Within this many cells of classified ground, the classes are believed instead. */
  private static final int CLASSIFIED_REACH = 16;

  /** A height at a cell's centre, the slopes there, and the lowest points' scatter about them. */
  private record Plane(double height, double slopeX, double slopeY, double scatter) {}

  private final VoxelStacks stacks;
  private final Morphology image;
  private final int columns;

  /** Each cell's lowest point: its height above a base, and its voxel's content. */
  private final float[] lows;

  private final int[] contents;
  private final int base;
  private final boolean[] ground;

  MorphologicalFilter(VoxelStacks stacks, BitSet strays) {
    this.stacks = stacks;
    columns = stacks.columns;
    image = new Morphology(columns, stacks.rows);
    lows = new float[columns * stacks.rows];
    contents = new int[lows.length];
    ground = new boolean[lows.length];
    base = stacks.size == 0 ? 0 : stacks.z[stacks.size / 2];
    Arrays.fill(lows, EMPTY);
    for (int voxel = stacks.size - 1; voxel >= 0; voxel--) {
      if (!strays.get(voxel)) {
        int cell = stacks.y[voxel] * columns + stacks.x[voxel];
        lows[cell] = stacks.z[voxel] - base + Occupancy.lowZ(stacks.contents[voxel]);
        contents[cell] = stacks.contents[voxel];
      }
    }
  }

  GroundSurface surface() {
    removePits();
    open();
    int rounds = 0;
    while (rounds < MOST_ROUNDS && growCrests()) {
      rounds++;
    }
    float[] classified = new float[lows.length];
    float[] floors = new float[lows.length];
    for (int cell = 0; cell < lows.length; cell++) {
      classified[cell] = (contents[cell] & Occupancy.CLASSED_GROUND) != 0 ? 0 : EMPTY;
      floors[cell] = ground[cell] ? lows[cell] : EMPTY;
    }
    float[] nearClassified = image.eroded(classified, CLASSIFIED_REACH);
    float[] flanks = image.dilated(lows, CREST_RADIUS, floors);
    GroundSurface surface = new GroundSurface(stacks, base);
    float[] scatters = new float[lows.length];
    int count = 0;
    Plane[] planes = new Plane[lows.length];
    for (int cell = 0; cell < lows.length; cell++) {
      if (ground[cell] && nearClassified[cell] == EMPTY) {
        planes[cell] = fitPlane(cell);
        scatters[count++] = (float) planes[cell].scatter;
      }
    }
    Arrays.sort(scatters, 0, count);
    for (int cell = 0; cell < lows.length; cell++) {
      Plane plane = planes[cell];
      if (plane != null && surface.holds(stacks, cell)) {
        double noise = Math.min(plane.scatter, MOST_SCATTER * scatters[count / 4]);
        double ceiling = plane.height + GROUND_THICKNESS + SIGNIFICANT * noise;
        surface.set(stacks, cell, ceiling, plane.slopeX, plane.slopeY);
      } else if (!ground[cell] && nearClassified[cell] == EMPTY && surface.holds(stacks, cell)) {
        // A rough crest is no ground, but it is low if it stands little above its flanks.
        surface.set(
            stacks,
            cell,
            lows[cell] - flanks[cell] < LOW_BAND * CREST_RADIUS
                ? lows[cell] - GROUND_THICKNESS
                : Double.NaN,
            0,
            0);
      }
    }
    return surface;
  }

  /** Low noise that is too shallow to be a stray would drag every opening down with it. */
  private void removePits() {
    float[] given = lows.clone();
    for (int cell = 0; cell < lows.length; cell++) {
      if (given[cell] != EMPTY && isPit(given, cell % columns, cell / columns)) {
        lows[cell] = EMPTY;
      }
    }
  }

  private boolean isPit(float[] given, int column, int row) {
    float level = given[row * columns + column] + PIT_DEPTH;
    int above = 0;
    int alike = 0;
    for (int j = row - PIT_RADIUS; j <= row + PIT_RADIUS; j++) {
      for (int i = column - PIT_RADIUS; i <= column + PIT_RADIUS; i++) {
        float low = stacks.holds(i, j) ? given[j * columns + i] : EMPTY;
        above += low > level && low != EMPTY ? 1 : 0;
        if (low <= level && ++alike > 2) {
          return false;
        }
      }
    }
    return above > (2 * PIT_RADIUS + 1) * PIT_RADIUS;
  }

  private void open() {
    for (int cell = 0; cell < lows.length; cell++) {
      ground[cell] = lows[cell] != EMPTY;
    }
    float[] eroded = lows;
    float[] last = lows;
    int reached = 0;
    for (int radius : OPENINGS) {
      int step = radius - reached;
      eroded = image.eroded(eroded, step);
      float[] opened = image.dilated(eroded, radius, lows);
      double tolerance = Math.min(STEEPEST_FLANK * step, SLOPE_TOLERANCE * radius);
      for (int cell = 0; cell < lows.length; cell++) {
        ground[cell] &= last[cell] - opened[cell] <= tolerance;
      }
      last = opened;
      reached = radius;
    }
  }

  /** Takes in the cells that continue a slope of the ground, and tells whether there were any. */
  private boolean growCrests() {
    BitSet grown = new BitSet();
    for (int cell = 0; cell < lows.length; cell++) {
      grown.set(cell, !ground[cell] && lows[cell] != EMPTY && continuesSlope(cell));
    }
    grown.stream().forEach(cell -> ground[cell] = true);
    return !grown.isEmpty();
  }

  private boolean continuesSlope(int cell) {
    for (int k = 0; k < 9; k++) {
      int east = k % 3 - 1;
      int north = k / 3 - 1;
      int step = north * columns + east;
      if (stacks.holds(cell % columns + 2 * east, cell / columns + 2 * north)
          && ground[cell + step]
          && ground[cell + 2 * step]) {
        double slope = lows[cell + step] - lows[cell + 2 * step];
        double rise = lows[cell] - lows[cell + step];
        double slack = CREST_TOLERANCE + CREST_TOLERANCE_PER_SLOPE * Math.abs(slope);
        if (Math.abs(rise - slope) <= slack && rise <= STEEPEST_FLANK * Math.hypot(east, north)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The plane through a cell's lowest point that best fits those of the ground around it. */
  private Plane fitPlane(int cell) {
    float lowX = Occupancy.lowX(contents[cell]);
    float lowY = Occupancy.lowY(contents[cell]);
    PointMoments around = new PointMoments();
    for (int k = 0; k < 9; k++) {
      int north = k / 3 - 1;
      int near = cell + north * columns + k % 3 - 1;
      if (stacks.holds(cell % columns + k % 3 - 1, cell / columns + north) && ground[near]) {
        around.add(
            1,
            k % 3 - 1 + Occupancy.lowX(contents[near]),
            north + Occupancy.lowY(contents[near]),
            lows[near] - lows[cell]);
      }
    }
    double[] slopes = new double[2];
    double scatter = Math.sqrt(around.regress(slopes) / around.count());
    double centre = lows[cell] + slopes[0] * (0.5 - lowX) + slopes[1] * (0.5 - lowY);
    return new Plane(centre, slopes[0], slopes[1], scatter);
  }
}
