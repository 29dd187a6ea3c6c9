package org.adaptiveot.survey.detect;

/**
 * The tuned constants of distances and classes. None is in metres: lengths are in spacings, or in
 * the sides of the voxels and columns at which a place is read.
 */
final class DetectionTuning {
  // Lengths.

  /** A cell this many spacings wide is rarely empty. */
  static final double CELL_PER_SPACING = 1.4;

  /** An object must stand this many standard deviations of the epochs' difference clear. */
  static final double CLEAR = 10;

  /** But no more than this many spacings, or rough ground would hide what is plain to see. */
  static final double MOST_CLEAR = 0.75;

  // Distances.

  /** In voxel sides: about as far as the 27 voxels around its centre reach. */
  static final double CYLINDER_RADIUS = 1.4;

  /** In radii. Half a plane's centre lies 0.34 from the axis, so this allows a little more. */
  static final double CENTRED = 0.45;

  /** A plane that is this well centred has no edge nearby. */
  static final double PLAINLY_CENTRED = 0.25;

  /** Epochs that differ by less than this share of an object's least height are alike. */
  static final double PLAIN = 0.3;

  /** The other epoch is sought this many times as far in height as sideways: that needs no halo. */
  static final double UPRIGHT_REACH = 6;

  /** Where both epochs' voxels hold this many points, those of half the side hold enough. */
  static final int CROWDED = 16;

  /** An epoch with this many times fewer returns than it should have is in its own shadow. */
  static final double SHADOW_RATIO = 6;

  /** Faces were scanned where they have this share of the surface. A flight's walls have less. */
  static final double FACE_SHARE = 0.25;

  // Which side is air.

  /** A surface whose mean vote is above this keeps its side at a corner. */
  static final double DECIDED = 0.25;

  /** The vote of a surface that has another beneath it, as a share of the lowest one's. */
  static final double OVERHEAD_VOTE = 0.02;

  /** The vote of a scanner that only a file names, as a share of the lowest surface's. */
  static final double POSE_VOTE = 0.5;

  // What the other epoch saw through. Lengths are in columns.

  /** A point of the other epoch this near, and not behind, shuts the view. */
  static final double MATCH = 0.4;

  /** The least cosine between directions that agree: two normals, or one and the view. */
  static final double SAME_WAY = 0.5;

  /** The share of a surface on whose side the epochs may disagree by chance. */
  static final double DISPUTED = 0.25;

  /** What lies behind a surface that faces away is air, and no sign that the surface was gone. */
  static final double FACES_AWAY = -0.1;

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

  /** The widest cylinder's radius. */
  static final int VACANCY_REACH = 3;

  /** A cylinder reaches this share of the way to the other epoch's surface. */
  static final double VACANCY_DEPTH = 0.6;

  /** In its own widths: what stands this far clear, as a jib does, is taken for see-through. */
  static final double LOFTY = 8;

  private DetectionTuning() {}
}
