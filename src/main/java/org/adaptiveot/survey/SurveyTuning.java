package org.adaptiveot.survey;

/**
 * The tuned constants of the survey's scales and of its lenses, on which the later stages rest.
 * None is in metres. Each stage keeps its own in a class like this one.
 */
public final class SurveyTuning {

  // Spacing and noise.

  /** The spacing is read from cubes that hold about this many points. */
  public static final double POINTS_PER_CUBE = 24;

  /** The side of a wide cube, in spacings. */
  public static final double WIDE_CUBE = 24;

  /**
   * A tall canopy is deeper still, so the gain from narrow to wide cubes is raised to this power.
   */
  public static final double CANOPY_POWER = 1.7;

  // The lengths that follow from them.

  /** The longest motion to look for, in lenses: 20 m in an airborne survey. */
  public static final double SHIFT_PER_LENS = 64;

  /** The distance between nodes, in spacings of the cover. A node then has about seven lenses. */
  public static final double PITCH_PER_COVER = 5.3;

  /** But it is at least this many lenses, which would otherwise straddle nodes. */
  public static final double LEAST_PITCH = 3;

  /** A lens is at least this many times the range noise, or it would see no surface. */
  public static final double LENS_PER_NOISE = 5;

  /** In spacings. No usable survey has a correlated error of more. */
  public static final double LARGEST_ERROR = 0.3;

  /** A halo is at least this many pitches wide, beyond which a node's pull has faded. */
  public static final double HALO_PITCHES = 6;

  // The ground that carries the motion.

  /** A class with a smaller share of the points was not assigned throughout. */
  public static final double LEAST_CLASS_SHARE = 0.02;

  // Lenses. σ is a lens's width.

  /** The side of a voxel, in lens widths. */
  public static final double VOXEL_PER_LENS = 0.8;

  /** One lens is aimed at each occupied cube of this many widths. */
  public static final double LENS_CUBE = 2;

  /** In σ²: below this middle variance points form a line, such as a scan line, with no normal. */
  public static final double BROAD = 0.2;

  /** An axis that answers a shift with a smaller share of it is not read. */
  public static final double LEAST_RESPONSE = 0.2;

  /** The error of a mean that no number of points removes, in lens widths. */
  public static final double ROUGHNESS = 0.03;

  /** The expected change of the log ratio of the epochs' densities over one lens width. */
  public static final double DENSITY_SLOPE = 0.2;

  /**
   * Means that lie this many variances apart along a surface, beyond chance, are of different
   * places.
   */
  public static final double APART = 0.5;

  /** The variance that a squared difference in thickness adds to a reading. */
  public static final double UNLIKE = 12;

  /** Ground thicker than this, in spacings, has undergrowth and not just range noise. */
  public static final double BARE = 0.15;

  /** Neighbouring lenses share points, so a sum of readings claims this much too much. */
  public static final double LENS_OVERLAP = Math.PI;

  /** The information that holds growth near zero, per square lens width: next to none. */
  public static final double GROWTH_PRIOR = 0.001;

  /** The readings' variance is taken for no less than this share of what they state. */
  public static final double LEAST_SCATTER = 0.15;

  /** The same of lenses that lie a radius apart. */
  public static final double SPACED_OVERLAP = 1.38;

  /**
   * The largest standard deviation of a motion that is seen at all, in the pitch or radius that it
   * is read over.
   */
  public static final double VAGUEST = 0.25;

  /**
   * In spacings. Two scans sample edges and relief differently, which looks like this much slip.
   */
  public static final double ALIASING = 0.05;

  // Planes.

  /** The effective points that give a mean and a spread, and those that give a normal. */
  public static final double POINTS_FOR_MEAN = 2.5;

  public static final double POINTS_FOR_NORMAL = 6;

  /** Fewer points than these may lie flat by chance. */
  public static final int POINTS_FOR_FLATNESS = 9;

  /** Points are a surface if less than this share of their whole variance lies across it. */
  public static final double FLAT = 0.04;

  /**
   * They are a sheet, if a rough one, while their least variance is below this share of the next.
   */
  public static final double THIN = 0.15;

  /** An axis with less than this share of the largest variance has no extent. */
  public static final double THIN_PLANE = 0.02;

  /** Below this upward part of a normal, at 60°, a surface has no height worth comparing. */
  public static final double STEEP = 0.5;

  /** The cosine of 45°, which parts walls from ground. */
  public static final double UPRIGHT = 0.7;

  /** The cosine between the normals of what may be one plane. */
  public static final double SAME_PLANE = 0.9;

  /** The share of the pulses that foliage lets through, and a solid does not. */
  public static final double FOLIAGE = 0.4;

  // Tests and iterations.

  /** The standard deviations by which a single figure must differ from none. */
  public static final double SIGNIFICANT = 3;

  /** Those at which a residual is an outlier: a robust kernel's scale. */
  public static final double OUTLIER = 3.5;

  /** An iteration ends with a step below this share of the size that it works at. */
  public static final double SETTLED = 0.02;

  /** Or after so many rounds, or so many if each reads the points again. */
  public static final int MOST_ROUNDS = 8;

  public static final int MOST_REFINEMENTS = 4;

  private SurveyTuning() {}
}
