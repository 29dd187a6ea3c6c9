package org.adaptiveot.survey.detect;

/**
 * The tuned constants of distances and classes. None is in metres: lengths are in spacings, or in
 * grains, the side of a column or voxel.
 */
final class DetectionTuning {

  // Lengths.

  /** A cell this many spacings wide is rarely empty. */
  static final double CELL_PER_SPACING = 1.4;

  /**
   * The registration's error is measured on firm, level patches. Scans also differ in footprint and
   * angle, which shifts slopes and rough ground by about this share of the spacing.
   */
  static final double LEAST_ERROR_PER_SPACING = 0.04;

  /** A column this many spacings wide holds two or three points, and seldom none. */
  static final double GRAIN_PER_SPACING = 1.6;

  /** How far the evidence for a class can lie from its point, in grains. */
  static final double HALO_GRAINS = 15;

  /** Change must stand this many standard deviations of the epochs' difference clear. */
  static final double CLEAR = 10;

  /** But no more than this many spacings, or rough ground would hide what is plain to see. */
  static final double MOST_CLEAR = 0.75;

  /**
   * The other epoch's surface is searched for sideways as far as this share of the largest shift.
   */
  static final double REACH_PER_SHIFT = 0.5;

  // Distances.

  /** In voxel sides: about as far as the 27 voxels around its centre reach. */
  static final double CYLINDER_RADIUS = 1.4;

  /**
   * The other epoch is searched for this many times as far in height as sideways: that needs no
   * halo.
   */
  static final double UPRIGHT_REACH = 6;

  /** Steps along a normal before the search goes on in wider voxels. */
  static final int FINE_STEPS = 8;

  /** Levels of voxels, each twice as wide, for a scan's thinly covered parts. */
  static final int VOXEL_LEVELS = 3;

  /** The level whose planes tell which side is air. */
  static final int AIR_LEVEL = 2;

  /** The effective points that give a normal. */
  static final double POINTS_FOR_NORMAL = 6;

  /** The effective points that give a mean and a spread. */
  static final double POINTS_FOR_MEAN = 2.5;

  /** A set of points is a surface if less than this share of its variance lies across it. */
  static final double SURFACE_FLATNESS = 0.04;

  /** Below this upward part of a normal, "up" no longer tells the open side of a surface. */
  static final double STEEP = 0.5;

  // Which side is air.

  /** A voxel has a plane if less than this share of its variance lies across it. */
  static final double PLANE_FLATNESS = 0.05;

  /** And if it holds this many points, by itself or else with its neighbours. */
  static final double FEWEST_PLANE_POINTS = 10;

  /** Neighbours whose normals agree to this cosine are one surface, whatever their votes. */
  static final double SMOOTH = 0.93;

  /** Below this cosine they tell nothing of each other. */
  static final double RELATED = 0.6;

  /** A surface whose mean vote is above this keeps its side at a corner. */
  static final double DECIDED = 0.25;

  /** The vote of a surface that has another beneath it, as a share of the lowest one's. */
  static final double OVERHEAD_VOTE = 0.02;

  /** The vote of a scanner that only a file names, as a share of the lowest surface's. */
  static final double POSE_VOTE = 0.5;

  /** A voxel with no plane takes its neighbours' side if they are this aligned, by their points. */
  static final double ALIGNED = 0.5;

  // What the other epoch saw.

  /** No more of a column's points than this are looked at, which bounds the cost where dense. */
  static final int MOST_LOOKS = 16;

  /** In columns: a point this near in plan, and at the same height, is the same surface. */
  static final double MATCH = 0.4;

  /** In columns: a point with none of the other epoch this near was not seen by it. */
  static final double NEIGHBOURHOOD = 1.5;

  // Vacancies: what stands where the other epoch saw air.

  /**
   * Evidence is minus the logarithm of the chance that sampling alone explains a cylinder. This
   * much, one in a million, starts a region.
   */
  static final double STRONG_EVIDENCE = 14;

  /** This much extends one. */
  static final double WEAK_EVIDENCE = 4;

  /** And does so this often, which keeps a region within the halo. */
  static final int EXTENSIONS = 2;

  /** Points of one column are not independent, so a column's evidence is limited. */
  static final double EVIDENCE_PER_COLUMN = 3;

  /** The widest cylinder's radius, in columns. */
  static final int VACANCY_REACH = 3;

  /** In columns: the true edge lies somewhat short of the other epoch's nearest point. */
  static final double VACANCY_MARGIN = 0.15;

  /** A cylinder reaches down this share of the way to the other epoch's ground. */
  static final double VACANCY_DEPTH = 0.6;

  /**
   * Wires, masts and lone branches are often missed by one scan. They are told by a width (a
   * standard deviation) of under this many columns of the cover, and under one column.
   */
  static final double SLENDER = 1.05;

  /** The share of pulses that pass a thing that is see-through. */
  static final double SEE_THROUGH = 0.4;

  /** A surface faces down if the way into the air rises less than this. */
  static final double FACES_DOWN = -0.1;

  // Change on steep or covered faces.

  /** In columns: the half-width of the cube in which points vote. */
  static final int FACE_REACH = 2;

  /** The share of that cube's points that must agree: more than the half on an edge. */
  static final double FACE_MAJORITY = 0.6;

  /** The least cosine between the normals of a surface and of the one that it uncovered. */
  static final double SAME_WAY = 0.5;

  // Thinly covered parts of a scan.

  /** Columns are widened for thin cover at most this often. */
  static final int WIDENINGS = 2;

  /** The wider columns' side, in present ones. */
  static final int WIDENING = 3;

  /** A wide column is thin if those around it have at most this many points on average. */
  static final double THIN_COLUMN = 9;

  /** And if at least this many of the nine have any. */
  static final int OCCUPIED_AROUND = 6;

  private DetectionTuning() {}
}
