package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.LENS_OVERLAP;
import static org.adaptiveot.survey.motion.MotionTuning.FIRST_SLACK;
import static org.adaptiveot.survey.motion.MotionTuning.GAP_WIDTHS;
import static org.adaptiveot.survey.motion.MotionTuning.NARROW_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.WIDEST_LENS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;

/**
 * Finds one continuous motion: the adversary reads and the mover replies, with ever narrower
 * lenses. Each reply is a reweighted Gauss-Newton step, as in point-to-plane ICP.
 */
final class MotionSolver {

  private static final Schedule OPENING = new Schedule(2, 3, 0.3, 2);
  private static final Schedule MIDDLE = new Schedule(1, 3, 0.3, 2);
  private static final Schedule CLOSING = new Schedule(1, 4, 0.1, 1);

  /**
   * How one level is played. Readings stay true while the motion changes little, so each round of
   * lenses serves several replies.
   *
   * @param slackLeft the share of the first slack that the last reply has
   * @param softness on the springs' slack: a wide node may stand for a block and the face behind it
   */
  private record Schedule(int rounds, int replies, double slackLeft, double softness) {}

  private final Adversary adversary;
  private final Scales scales;

  private final Map<Integer, Lattice> lattices = new HashMap<>();
  private Readings readings = new Readings(0);

  MotionSolver(Adversary adversary, Scales scales) {
    this.scales = scales;
    this.adversary = adversary;
  }

  Lattice lattice(int level) {
    return lattices.computeIfAbsent(level, k -> Lattice.of(adversary, k, scales));
  }

  /** That of the widest lenses. */
  static int topLevel(Scales scales) {
    return Math.max(1, scales.levelReaching(WIDEST_LENS * scales.maxShift()));
  }

  /** The bodies that glided farther than the lenses reach, and that a field therefore misses. */
  List<GlideSearch.Body> glides(MotionField field) {
    return new GlideSearch(adversary, lattice(1), field, scales).bodies();
  }

  MotionField solve(ErrorModel errors) {
    int top = topLevel(scales);
    Mover mover = new Mover(lattice(top), scales.lens());
    ReadingWeights around = play(mover, top, OPENING);
    for (int level = top - 1; level > 0; level--) {
      mover = mover.on(lattice(level));
      around = play(mover, level, MIDDLE);
    }
    Lattice finest = mover.lattice;
    double[] moves = mover.moves;
    BitSet islands = Islands.flatten(finest, moves, scales, new BitSet());
    // Wide lenses take a new heap's flank for a push, and smooth ground does not resist it.
    int[] far = finest.graph.parts(node -> Lattice.length(moves, node) > scales.lens());
    if (Arrays.stream(far).anyMatch(region -> region >= 0)) {
      MovedRegions.dropUnseenSlip(
          finest,
          moves,
          far,
          quality(moves, evidence(mover, around, 1).without(islands), QUALITY_ROUNDS, errors));
    }
    around = play(mover, 0, CLOSING);
    double slack = FIRST_SLACK * scales.width(0) * CLOSING.slackLeft;
    Readings.Noise noise = readings.noise(mover, scales.width(0));
    islands =
        Islands.flatten(
            finest,
            moves,
            scales,
            new Inliers(mover, readings, around, noise, FIRST_SLACK * scales.width(0)).refuted());
    // The ground around an object must hold its motion without the pull of the object's flanks.
    for (int reply = 0; reply < 2 && !islands.isEmpty(); reply++) {
      mover.reply(mover.gather(readings, around, noise, slack).without(islands), slack);
    }
    NormalEquations evidence = evidence(mover, around, 0).without(islands);
    Quality quality = quality(moves, evidence, QUALITY_ROUNDS, errors);
    double[] scores =
        MovedRegions.keep(finest, moves, quality, quality(moves, evidence, NARROW_ROUNDS, errors));
    quality.widenBySpread(moves);
    return new MotionField(finest, moves, scores, quality);
  }

  /** What the last readings say of a mover's motion, for a test. */
  private NormalEquations evidence(Mover mover, ReadingWeights around, int level) {
    Readings tested = readings.forTest();
    double width = scales.width(level);
    return mover.gather(
        tested,
        around,
        tested.noise(mover, width).atLeastStated(),
        FIRST_SLACK * width * CLOSING.slackLeft);
  }

  private Quality quality(double[] moves, NormalEquations evidence, int rounds, ErrorModel errors) {
    return new Quality(lattice(1), moves, evidence, rounds, LENS_OVERLAP, errors, scales);
  }

  /** Returns the weights of the last round's readings. */
  private ReadingWeights play(Mover mover, int level, Schedule schedule) {
    double width = scales.width(level);
    double slack = FIRST_SLACK * width;
    double decay = Math.pow(schedule.slackLeft, 1.0 / (schedule.rounds * schedule.replies - 1));
    Readings wider = readings;
    ReadingWeights around;
    int round = 0;
    do {
      readings = adversary.read(level, mover);
      readings.fillFrom(wider, GAP_WIDTHS * width);
      around = new ReadingWeights(mover.lattice, readings);
      Readings.Noise noise = readings.noise(mover, width);
      for (int reply = 0; reply < schedule.replies; reply++, slack *= decay) {
        if (reply == schedule.replies - 1) {
          new Inliers(mover, readings, around, noise, FIRST_SLACK * width).propagate();
        }
        mover.reply(mover.gather(readings, around, noise, slack), schedule.softness * slack);
      }
    } while (++round < schedule.rounds);
    return around;
  }
}
