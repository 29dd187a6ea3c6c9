package org.adaptiveot.survey.motion;

/**
 * The tuned constants of local motion. None is in metres: lengths are in lens widths, or in
 * pitches, the distance between nodes.
 */
final class MotionTuning {

  // Nodes.

  /**
   * A node with fewer voxels of surface, of the 150 that a lone one has, ties no two surfaces
   * together.
   */
  static final double LEAST_SURFACE = 30;

  /** Nodes farther apart in height than this many pitches are on different surfaces. */
  static final double LONGEST_LINK = 6;

  /** Rounds that spread a field over squares of four pitches, to about five pitches. */
  static final int WIDE_ROUNDS = 4;

  // From wide lenses to narrow ones.

  /** Lenses capture a shift of a few widths, so the widest is this share of the largest shift. */
  static final double WIDEST_LENS = 0.12;

  /** How wrong the motion may be when a level starts, in that level's lens widths. */
  static final double FIRST_SLACK = 0.15;

  /** A cube of this many widths with no reading keeps those of the wider lenses. */
  static final double GAP_WIDTHS = 8;

  // Springs between nodes.

  /** A spring stretched by d lenses has this stiffness over d^1.5, so its energy grows as √d. */
  static final double FIRMNESS = 7;

  /** A spring counts as stretched by at least this many lenses. */
  static final double LEAST_STRETCH = 0.009;

  /** And by this share of the slack. */
  static final double STRETCH_PER_SLACK = 0.3;

  /** The share of the node's other springs' squared stretch that slackens a spring too. */
  static final double CROSSING_SHARE = 0.5;

  /** The share of the squared slip that slackens the part along the surface. */
  static final double SLIP_SHARE = 0.03;

  /**
   * A spring slackens by this many times the squared stretch of a curved surface's normal motion.
   */
  static final double BEND_SHARE = 4;

  /** The share of its stiffness that a spring keeps across a gap. */
  static final double GAP_STIFFNESS = 0.01;

  /** The energy of a weak tie to no motion at all. */
  static final double ANCHOR = 0.01;

  /** That tie gives way beyond this many lenses. */
  static final double ANCHOR_REACH = 0.06;

  /** Steps towards the springs' balance. The next reply tunes them again, so a few will do. */
  static final int RELAXATIONS = 2;

  // Slip along the surface that goes with motion across it.

  /** The groups of nodes that the wide surroundings amount to. */
  static final double SLIP_GROUPS = 169.0 / 16;

  /** The noise of a node's motion along its normal, in pitches. Nothing slips with it. */
  static final double NORMAL_NOISE = 0.01;

  /** The prior standard deviation of a ratio, and of the common motion in pitches. */
  static final double USUAL_RATIO = 5;

  // Islands: steep humps of motion, which are objects.

  /** The steepest strain of what is motion: its height over its half width. */
  static final double STEEPEST_STRAIN = 0.05;

  /**
   * At this half width in pitches, motion may be twice as steep. Nothing far wider is an island.
   */
  static final double WIDE_ISLAND = 8;

  /** The least height of an island, in lenses. */
  static final double LEAST_ISLAND_HEIGHT = 0.25;

  /** A body leans if its outward motion grows steadily up a face over this many links. */
  static final int LEANING = 3;

  /** Nodes this far down an island's shore, in links, are taken out with it. */
  static final int SHORE = 2;

  /**
   * Motion that a smaller share of the readings agrees with is an island too. At a fault, half do.
   */
  static final double FEWEST_INLIERS = 0.3;

  // Votes for far glides.

  /** The level whose voxels vote: wide enough that sampling seldom leaves one empty. */
  static final int VOTING_LEVEL = 2;

  /** A voxel with none of the other epoch within this many sides is missing there. */
  static final double VOTER_MATCH = 0.8;

  /**
   * A square proposes one shift if this share of its voxels is missing, and two at four times that.
   */
  static final double LEAST_MISSING_SHARE = 0.1;

  /** And if they are at least this many. */
  static final int FEWEST_VOTERS = 40;

  /** No more than this many of them vote, which bounds the cost. */
  static final int MOST_VOTERS = 200;

  /** The vote's bins along each axis are at most twice this many, however far it reaches. */
  static final int MOST_BINS = 24;

  /** A shift within this many bins of the winner is the same one, and of no shift is no glide. */
  static final int SAME_BINS = 3;

  /** A shift with a smaller share of the most votes is no candidate. */
  static final double LEAST_PEAK = 0.25;

  /** A proposal needs this many times the prominence of the first shift that is not proposed. */
  static final double WINNING_LEAD = 1.2;

  // The test of a far glide.

  /** The level whose lenses test a glide: they hold enough points to tell shapes apart. */
  static final int GLIDE_LEVEL = 1;

  /** The second epoch is read this many of those lenses beyond the square that proposed it. */
  static final double GLIDE_MARGIN = 8;

  /** Glides within this many of those lenses of each other are the same one. */
  static final double SAME_GLIDE = 4;

  /** A glide must win at this many nodes, where it has twice the other motion's support. */
  static final int FEWEST_WINS = 12;

  /** And at this many times as many as it loses at. */
  static final int WINS_PER_LOSS = 3;

  /** Its agreeing readings less the others, as a share of all, must beat the rival's by this. */
  static final double BETTER_AGREEMENT = 0.1;

  /**
   * A rival is credited with this share of the glide's readings at half agreement, lest it have
   * none.
   */
  static final double RIVAL_PRIOR = 0.05;

  /** Where a node would land, the continuous motion may have at most this share of its support. */
  static final double TAKEN = 0.7;

  /** On a body, agreeing readings outnumber the others by this share of all. */
  static final double BODY_MAJORITY = 0.4;

  /** A body of fewer nodes than this is an object, whose fate is found later. */
  static final int FEWEST_BODY_NODES = 120;

  /** No more bodies than this are sought in one window, which bounds the cost. */
  static final int MOST_BODIES = 16;

  // Ground that is plainly still.

  /** The level of the lattice on which it is tested, which has a quarter of the nodes. */
  static final int STILL_LEVEL = 2;

  /** Rounds that spread a field over about one pitch. */
  static final int NARROW_ROUNDS = 2;

  /** In those pitches: the side of the squares that are cleared, and of the margin that is not. */
  static final double STILL_SQUARE = 4;

  /** If a smaller share of a window is still, leaving it out would gain nothing. */
  static final double LEAST_CLEARED = 0.2;

  // Significance and uncertainty.

  /** A region reaches as far as its surroundings have moved by this many standard deviations. */
  static final double KEPT = 1.25;

  /** A region needs this many nodes whose motion is certain. Their evidence is pooled over more. */
  static final int FEWEST_CERTAIN = 3;

  /** The share of undergrowth's thickness by which two scans may enter it differently. */
  static final double UNDERGROWTH = 0.1;

  /**
   * A measured field of error has heavier tails than a bell, so a test takes it this much wider.
   */
  static final double HEAVY_TAILS = 1.5;

  /** The share of the motion's spread around a node by which smoothing may miss the node's own. */
  static final double SMOOTHING = 0.25;

  /** Rounds that spread a field over two pitches. */
  static final int QUALITY_ROUNDS = 10;

  /** The nodes that each round amounts to. */
  static final double NODES_PER_ROUND = 2.5;

  private MotionTuning() {}
}
