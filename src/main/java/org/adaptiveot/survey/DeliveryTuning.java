package org.adaptiveot.survey;

import java.util.List;

/**
 * The tuned constants of screening a delivery and of summing its volumes. None is in metres: a
 * length is counted in point spacings, or in voxels or cells that are so many spacings wide.
 */
public final class DeliveryTuning {
  private DeliveryTuning() {}

  // Stray returns. Lengths are in voxels.

  /** In spacings. A surface leaves no such voxel empty, so it is one cluster. */
  public static final double VOXEL = 4;

  /** The spacing is the sparser epoch's, but no more than this many times the denser one's. */
  public static final double MOST_SPACING_RATIO = 3;

  /** A cluster of this many voxels is scenery, above or below which another may stray. */
  public static final int LEAST_SCENERY = 12;

  /** A cluster that fills at most this many eighths of a voxel is a speck: a return or a few. */
  public static final int LARGEST_SPECK = 4;

  /** How far around a cluster its scenery and its company are looked for, at least. */
  public static final int SURROUNDINGS = 7;

  /** A speck must clear the scenery by this much: a treetop's last twig stands out by less. */
  public static final int HIGH_GAP = 10;

  /** The same below the scenery, where nothing grows. */
  public static final int LOW_GAP = 2;

  /** A speck with this many voxels about its level is sparse ground or a leafless crown. */
  public static final int COMPANY = 5;

  /** A crown whose trunk no ray hit floats less high than this. Haze floats higher. */
  public static final int SKY_GAP = 40;

  /**
   * What is larger than a speck must also float this many times its own size: a crown or a jib
   * floats less.
   */
  public static final double GAP_PER_SIZE = 2;

  /** How far a sparse wire or surface is followed. */
  public static final int STRUCTURE_REACH = 30;

  // The ground filter. Lengths are in cells, which are the voxels' columns.

  /** The radii of the openings. The last is half the width of the widest roof that is found. */
  public static final List<Integer> OPENINGS =
      List.of(1, 2, 3, 4, 6, 8, 10, 12, 15, 18, 21, 24, 28, 32, 36, 40, 44, 48);

  /** An opening may lower the ground by this share of its radius (Pingel's default). */
  public static final double SLOPE_TOLERANCE = 0.15;

  /** A wide opening may lower it by this for each cell that it adds: a heap's flank, with room. */
  public static final double STEEPEST_FLANK = 1;

  /** A cell that continues the ground's slope is ground, within this and a share of the slope. */
  public static final double CREST_TOLERANCE = 0.05;

  public static final double CREST_TOLERANCE_PER_SLOPE = 0.4;

  /** Points are ground up to this far above the lowest ones, plus so many times their scatter. */
  public static final double GROUND_THICKNESS = 0.03;

  /** Scatter beyond this many times its lower quartile is undergrowth, and not noise. */
  public static final double MOST_SCATTER = 2;

  /**
   * Points up to this much higher are low. A tighter cut slices rough ground unlike in each epoch.
   */
  public static final double LOW_BAND = 0.3;

  // Like with like. Shares are of an epoch's points.

  /** An epoch is classified if this share is ground: the densest forest shows more. */
  public static final double LEAST_CLASSIFIED = 0.002;

  /** The other is full if it has this share there. Less may be all new, on a bare site. */
  public static final double FULL = 0.1;

  /** Filtering leaves less than this share of the open ground's density under trees and roofs. */
  public static final double THINNED = 0.7;

  // Units.

  /** Sizes or reliefs are in the ratio of two units if they miss it by less than this share. */
  public static final double UNIT_TOLERANCE = 0.2;

  /** Two reliefs are the same if they differ by less than this share of their own spread. */
  public static final double SAME_RELIEF = 0.45;

  // Volumes.

  /**
   * The deviation of a grid's height from a cloud's, in steps to the next cell. A cell's highest
   * point lies half a step above its mean, and each step is seen from two cells. This makes that
   * the 95% limit.
   */
  public static final double GRIDDING_PER_RELIEF = 0.125;
}
