package org.adaptiveot.survey.objects;

/**
 * Every tuned constant of objects and their fates. All but a building's least size follow the scan.
 */
public final class ObjectTuning {

  /** Columns. A shallow rim holds volume without being classed, and is followed this far. */
  static final int RIM = 4;

  /** Spacings. Unclassed points that stand farther out are no rim, but something else's. */
  static final double SHALLOW = 2.5;

  /** Spacings. Windows share this band on each side of an edge: a rim of doubled columns. */
  static final double BAND = 3 * (RIM + 2);

  /** Points. Fewer are not listed as an object. */
  static final int FEWEST_POINTS = 5;

  /** Squares of one spacing. Motion has one node for about so many, and shows nothing smaller. */
  static final double LEAST_MOVED = 36;

  /** Columns. An object of so few has half the confidence of a very large one. */
  static final double DOUBTFUL_COLUMNS = 4;

  /** The same, below which a sheet is too curved to be measured in one direction. */
  static final double CURVED = 0.8;

  /**
   * The same of the columns at an edge, which lies anywhere between two rows of points: a spacing
   * over √12, in columns of √2 spacings.
   */
  static final double EDGE_ERROR = 0.204;

  /** At 95%, as a share: the error of an area that is told from the spread of its points. */
  static final double AREA_ERROR = 0.06;

  /** A motion's share of itself and its uncertainty together, at 2.5 standard deviations. */
  static final double SURE = 0.56;

  /** A share of the columns whose points scatter by more than their width: from 0.75 in crowns. */
  static final double ROUGH = 0.6;

  /** Columns. In fewer, a boulder's sides would pass for leaves. */
  static final int FEWEST_INNER = 16;

  /** Square metres and metres. A box too small to live in may as well be a block of rock. */
  static final double LEAST_FLOOR = 15;

  static final double LEAST_STOREY = 2;

  /**
   * Height at the edge over mean height, times the fourth root of the number of columns. It is 1.9
   * for a dome, whose edge falls away as the columns narrow; a wall's does not.
   */
  static final double SHEER = 2.15;

  /** The bounds of that ratio: a large house with low eaves exceeds one, and any box the other. */
  static final double LEAST_SHEER = 0.58;

  static final double MOST_SHEER = 0.85;

  /** A share of the columns around a hollow that may be as low as its floor. */
  static final double OPEN_SIDE = 0.1;

  /** Mean height over the root of the area: 0.13 for loose material at rest, 0.37 for a dome. */
  static final double HEAPED = 0.2;

  /** Points kept of each object for the rigid fit, which bounds its time and the driver's heap. */
  static final int SAMPLE = 300;

  /** Points. Fewer show no shape by which to know an object again. */
  public static final int RECOGNISABLE = 30;

  /** Objects, the largest first, whose fate is sought. Their samples take 7 kB each. */
  public static final int MOST_FATES = 20_000;

  /** The objects of the other kind that each is compared with. */
  public static final int CANDIDATES = 4;

  /** A share. Two scans of one body give lengths that differ by less. */
  public static final double SAME_SIZE = 0.2;

  /** Roughness as a share of the radius, beyond which any lump fits any other. */
  public static final double FIRM = 0.15;

  /** A fit's residual over the surfaces' own roughness, up to which they are one surface. */
  public static final double SAME_SURFACE = 1.4;

  /** The same where only one pose fits, which no chance likeness does. */
  public static final double ONE_POSE = 1.6;

  /** Degrees. Poses that differ by more, and both fit, show a shape too plain to be known by. */
  public static final double OTHER_POSE = 30;

  /** A ratio of distances. A look-alike that is not this much farther away cannot be ruled out. */
  public static final double RIVAL = 4;

  /** Diameters. With only a size or a plain shape to go by, nearness must vouch for a match. */
  public static final double NEAR = 2;

  /** Diameters. Parts lie within this reach of their whole, beyond what a fall explains. */
  public static final double SCATTER = 5;

  /** A share of a whole's volume, by which its parts' sum may differ. */
  public static final double BALANCE = 0.15;

  /** The mean share of the fragments' points that lie on the old surface; the rest is fracture. */
  public static final double OLD_SURFACE = 0.7;

  /** A share of its depth, by which the parts of something box-like may be lower or higher. */
  public static final double SAME_TOP = 0.1;

  /** Objects of each kind around a whole that share in its transport. */
  public static final int NEIGHBOURHOOD = 12;

  private ObjectTuning() {}
}
