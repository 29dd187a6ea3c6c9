package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.AREA_VOXEL;
import static org.adaptiveot.survey.DeliveryTuning.LEAST_FOR_AREA;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.grid.VoxelTable;
import org.jspecify.annotations.Nullable;

/**
 * The volume between one epoch's surface and the other's, whichever way it faces: each point's
 * share of the area times its distance along the normal. The outer surface is the one measured, so
 * the first epoch gives the cut and the second the fill.
 */
final class Prisms {
  private static final int LEVELS = 4;

  /** What a voxel counts: points, those with a distance, significant ones and lone ones. */
  private static final int POINTS = 0;

  private static final int MEASURED = 1;
  private static final int SIGNIFICANT = 2;
  private static final int ALONE = 3;

  /** The lone points that have a depth, and the sum of those depths. */
  private static final int DEEP = 4;

  private static final int DEPTH = 5;
  private static final int SUMS = 6;

  /** A point's area, and its depth with that depth's standard deviation. */
  record Prism(double area, double depth, double error) {}

  private final View view;
  private final Places places;
  private final Findings findings;
  private final int sign;
  private final double spacing;
  private final List<Level> levels = new ArrayList<>();

  /**
   * @param sign that of the distances which count: -1 for the first epoch and 1 for the second
   */
  Prisms(View view, int sign, double spacing) {
    this.view = view;
    this.sign = sign;
    this.spacing = spacing;
    places = view.places();
    findings = view.findings();
  }

  /**
   * A point's prism, or null if it has none. One distance in twenty is significant by chance, so a
   * point counts only in or beside an object, or where most of its neighbours agree.
   */
  @Nullable Prism at(int p) {
    boolean alone = view.isAlone(p);
    if (!alone && !(depth(p) > findings.lod()[p] / 2)) {
      return null;
    }
    Level level = level(0);
    float[] near = level.around(p);
    for (int k = 1; k < LEVELS && near[POINTS] < LEAST_FOR_AREA; k++) {
      level = level(k);
      near = level.around(p);
    }
    if (!alone && near[ALONE] == 0 && 2 * near[SIGNIFICANT] <= near[MEASURED]) {
      return null;
    }
    double area = level.section(p) / near[POINTS];
    if (depth(p) > 0) {
      return new Prism(area, depth(p), findings.lod()[p] / 1.96);
    }
    double likely = near[DEPTH] / near[DEEP];
    return likely > 0 ? new Prism(area, likely, likely / 2) : null;
  }

  private float depth(int p) {
    return sign * findings.distance()[p];
  }

  private Level level(int k) {
    if (k == levels.size()) {
      levels.add(new Level(Math.scalb(AREA_VOXEL * spacing, k)));
    }
    return levels.get(k);
  }

  /**
   * The area of a plane within a cube of side 1 about the origin. It is the density of a sum of
   * three uniform variables.
   *
   * @param offset of the plane along its unit normal
   */
  static double sectionOfCube(double nx, double ny, double nz, double offset) {
    double a = Math.max(1e-3, Math.abs(nx));
    double b = Math.max(1e-3, Math.abs(ny));
    double c = Math.max(1e-3, Math.abs(nz));
    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
      double reach = (corner & 1) * a + (corner >> 1 & 1) * b + (corner >> 2) * c;
      double beyond = Math.max(0, offset + (a + b + c) / 2 - reach);
      sum += (Integer.bitCount(corner) % 2 == 0 ? 1 : -1) * beyond * beyond;
    }
    return sum / (2 * a * b * c);
  }

  /** The sums in voxels of one size. */
  private final class Level {
    private final double side;
    private final VoxelTable voxels = new VoxelTable(places.size() / 4);
    private final float[][] blocks;
    private float[] sums = new float[SUMS << 10];

    Level(double side) {
      this.side = side;
      for (int p = 0; p < places.size(); p++) {
        if (!Double.isNaN(places.z()[p])) {
          add(p);
        }
      }
      blocks = new float[voxels.size()][];
    }

    private void add(int p) {
      int at = SUMS * voxels.add(key(p, 0, 0, 0));
      sums = at < sums.length ? sums : Arrays.copyOf(sums, 2 * at);
      float depth = depth(p);
      sums[at + POINTS]++;
      sums[at + MEASURED] += Float.isNaN(depth) ? 0 : 1;
      sums[at + SIGNIFICANT] += depth > findings.lod()[p] ? 1 : 0;
      if (view.isAlone(p)) {
        sums[at + ALONE]++;
        sums[at + DEEP] += depth > 0 ? 1 : 0;
        sums[at + DEPTH] += depth > 0 ? depth : 0;
      }
    }

    /** The sums over the 27 voxels around a point. */
    float[] around(int p) {
      int own = voxels.find(key(p, 0, 0, 0));
      if (blocks[own] == null) {
        blocks[own] = new float[SUMS];
        for (int k = 0; k < 27; k++) {
          int voxel = voxels.find(key(p, k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1));
          for (int sum = 0; voxel != VoxelTable.ABSENT && sum < SUMS; sum++) {
            blocks[own][sum] += sums[SUMS * voxel + sum];
          }
        }
      }
      return blocks[own];
    }

    /** The area of the point's plane within those voxels. */
    double section(int p) {
      float[] normal = findings.normal();
      double nx = normal[3 * p];
      double ny = normal[3 * p + 1];
      double nz = nx == 0 && ny == 0 ? 1 : normal[3 * p + 2];
      double offset =
          nx * offCentre(places.x()[p])
              + ny * offCentre(places.y()[p])
              + nz * offCentre(places.z()[p]);
      return 9 * side * side * sectionOfCube(nx, ny, nz, offset / 3);
    }

    private double offCentre(double coordinate) {
      return coordinate / side - Math.floor(coordinate / side) - 0.5;
    }

    private long key(int p, int east, int north, int up) {
      return VoxelTable.key(
          (long) Math.floor(places.x()[p] / side) + east,
          (long) Math.floor(places.y()[p] / side) + north,
          (long) Math.floor(places.z()[p] / side) + up);
    }
  }
}
