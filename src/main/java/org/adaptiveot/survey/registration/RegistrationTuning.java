package org.adaptiveot.survey.registration;

/**
 * The tuned constants of registration. None is a length: "spacings" are those of the sparser epoch,
 * "radii" those of the lens in use, and "errors" the registration error.
 */
final class RegistrationTuning {
  // Lenses.

  /** The narrowest lens's radius, in spacings: it holds some eighteen points of a plane. */
  static final double LENS_SPACINGS = 3.6;

  /** A spacing counts as no less than this many times the noise, or no lens would see a plane. */
  static final double SPACING_PER_NOISE = 3;

  /** And no more than this many times the cover's: a canopy spreads a scan's points in depth. */
  static final double SPACING_PER_COVER = 1.45;

  /** Voxels across a radius. Finer ones cost time and change nothing. */
  static final double VOXELS_PER_RADIUS = 3;

  /** In radii: the error of a plane's mean that no number of points removes. */
  static final double ROUGHNESS = 0.005;

  /** The same on edges and in foliage. */
  static final double ROUGH_FLOOR = 0.01;

  /** A lens whose points scatter this many times as much as its ground's has undergrowth. */
  static final double UNDERGROWN = 2;

  // Blocks.

  /** A block's side in radii: small enough to lie on one wall, large enough to average noise. */
  static final double BLOCK_RADII = 5;

  /** A small survey gets smaller blocks, so as to have about this many. */
  static final double FEWEST_BLOCKS = 64;

  /** The lenses of one kind that give a block a reading. */
  static final double FEWEST_BLOCK_LENSES = 2;

  /** A block with a smaller share of lenses in agreement has no counterpart. */
  static final double ALIKE = 0.15;

  /** In radii: how far foliage may rise or sink between the epochs. */
  static final double GROWTH = 0.2;

  /** In radii: the step at which a block's damping equals its data. */
  static final double DAMPING = 0.5;

  /** In radii: the gap that a block forgives its lenses while it searches, and at the end. */
  static final double FIRST_SLACK = 0.08;

  static final double LAST_SLACK = 0.02;

  /** In radii: a block that inherits a longer shift also tries none. */
  static final double FAR_SHIFT = 0.25;

  /** It stays if it then keeps this share of its agreement. */
  static final double STAY = 0.9;

  /** A block's Gauss-Newton steps under each width of lens. */
  static final int TRACKING_STEPS = 2;

  // The fit.

  /** In errors: what the readings of one block's relief share. */
  static final double SHARED_ON_RELIEF = 2;

  /**
   * In errors. A slope turns a scanner's bias in range into a sideways one that no averaging
   * removes, so slopes and relief weigh less than their scatter alone would say.
   */
  static final double SLOPE_BIAS = 25;

  /** In radians, and in log scale: the prior for what the blocks hardly show. */
  static final double LIKELY_TURN = 0.03;

  /** In spacings: the bounds of the error that a fit assumes. */
  static final double LEAST_ERROR = 0.02;

  /** In the quietest neighbourhoods' errors: what is larger is slow motion, not misfit. */
  static final double ERROR_GROWTH = 1.5;

  static final int POLISHING_STEPS = 3;

  /** In radians: after a larger turn the blocks, which only shift, are searched for again. */
  static final double SMALL_TURN = 0.01;

  /**
   * For {@code auto} to take it, a heading or a scale must move the ground by more than the error,
   * and by so many times the bias of foliage, which wind and the angle of view vary over a survey.
   */
  static final double DEMANDED_ON_ROUGH = 2;

  /** In errors: the same for a tilt, which level ground shows well. */
  static final double DEMANDED_TILT = 0.3;

  // Stable ground.

  /** A fit to the whole survey that explains this share of it needs no rivals. */
  static final double UNRIVALLED = 0.7;

  /** The neighbourhoods that propose a transform: enough that one lies on a tenth of the ground. */
  static final int SEEDS = 32;

  /** Each holds this share of the blocks, and at least so many. */
  static final double SEED_SHARE = 0.03;

  static final int FEWEST_SEED_BLOCKS = 8;

  /** The blocks that a proposal grows over, and those that vote on it. They bound the time. */
  static final int MOST_GROWN = 600;

  static final int MOST_VOTERS = 2000;

  /** Unless most ground is stable, a scale must explain this many times what a rigid fit does. */
  static final double SCALE_GAIN = 1.5;

  /** The most by which less motion makes up for less ground. */
  static final double MOST_BENEFIT = 3;

  /** A block's surroundings need this share of the agreement that those of stable blocks have. */
  static final double SURROUNDED = 0.6;

  // Verification.

  /** The parts that are left out in turn. Fewer are too few for a variance; more share errors. */
  static final int JACKKNIFE_PARTS = 16;

  /** A block is stable if its biweight is above this. */
  static final double STABLE_AGREEMENT = 0.1;

  /** In errors: the bias that a whole scan may share. */
  static final double SHARED_BY_ALL = 0.5;

  /** A surface can leave three directions open, as a plane does. */
  static final int DECOYS = 3;

  /** In radii: far enough that a decoy's lenses share no point with the fit's. */
  static final double DECOY_RADII = 2;

  /** And the ratio of lenses won to lenses lost. Fits of unrelated sites stay below it. */
  static final double LEAST_ODDS = 2;

  /**
   * The same where most of the surface agrees, or a close fit leads surely, as none of unrelated
   * sites does.
   */
  static final double LEAST_STABLE_ODDS = 1.4;

  /** The same where the misfit is as large as is ever forgiven, so that much agrees by chance. */
  static final double LEAST_NOISY_ODDS = 4;

  /**
   * In spacings. Above this misfit those odds are needed too, unless the lead is sure: on a small
   * survey a fit can bend unrelated ground into a slight lead.
   */
  static final double LOOSE_ERROR = 0.12;

  /** A fit with a smaller stable share is no match. */
  static final double LEAST_STABLE = 0.05;

  /** With this stable share a fit stands unchallenged, even if it leaves a direction open. */
  static final double MOSTLY_STABLE = 0.5;

  static final int MOST_PLACES = 2048;

  // The search.

  /** In spacings: how far from its first guess a block is searched for. */
  static final double REACH_SPACINGS = 32;

  /** In reaches: epochs that lie this close were aligned by their makers. */
  static final double NEARLY_ALIGNED = 0.25;

  /** A scan whose errors outgrow its spacing is tried again with lenses this many times wider. */
  static final double COARSER = 3;

  /** The cells across the radius of the smaller epoch's height image. */
  static final double IMAGE_CELLS = 32;

  /** The side of the correlated images, at most. It bounds the time. */
  static final int LARGEST_IMAGE = 256;

  /** In cells: heights are taken relative to their mean within this distance. */
  static final int RELIEF_CELLS = 3;

  /** Of the smaller image: overlaps below this are scored as if they were this large. */
  static final double LEAST_OVERLAP = 0.15;

  /** The peaks of the correlation that are fitted, and the share of the highest that they need. */
  static final int MOST_CANDIDATES = 5;

  static final double CANDIDATE_SCORE = 0.65;

  private RegistrationTuning() {}
}
