package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.LENS_OVERLAP;
import static org.adaptiveot.survey.motion.MotionTuning.DECOY;
import static org.adaptiveot.survey.motion.MotionTuning.FIRST_SLACK;
import static org.adaptiveot.survey.motion.MotionTuning.GAP_WIDTHS;
import static org.adaptiveot.survey.motion.MotionTuning.MOMENTUM;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_SETTLING;
import static org.adaptiveot.survey.motion.MotionTuning.QUALITY_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.RESTING_STEP;
import static org.adaptiveot.survey.motion.MotionTuning.RESTLESS_NODES;
import static org.adaptiveot.survey.motion.MotionTuning.WIDEST_LENS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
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
  private static final Schedule CLOSING = new Schedule(1, 3, 0.1, 1);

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

  private final Lattice finest;
  private Readings readings = new Readings(0);

  MotionSolver(Adversary adversary, Scales scales) {
    this.scales = scales;
    this.adversary = adversary;
    finest = Lattice.of(adversary, 1, scales);
  }

  /** That of the widest lenses. */
  static int topLevel(Scales scales) {
    return Math.max(1, scales.levelReaching(WIDEST_LENS * scales.maxShift()));
  }

  /** The bodies that glided farther than the lenses reach, and that a field therefore misses. */
  List<GlideSearch.Body> glides(MotionField field) {
    return new GlideSearch(adversary, finest, field, scales).bodies();
  }

  MotionField solve(ErrorModel errors) {
    int top = topLevel(scales);
    Mover mover = new Mover(top == 1 ? finest : Lattice.of(adversary, top, scales), scales.lens());
    play(mover, top, OPENING);
    for (int level = top - 1; level > 0; level--) {
      mover = mover.on(level == 1 ? finest : Lattice.of(adversary, level, scales));
      play(mover, level, MIDDLE);
    }
    Islands.flatten(finest, mover.moves(), scales);
    dropDrift(mover);
    ReadingWeights around = play(mover, 0, CLOSING);
    settle(mover, around);
    BitSet islands = Islands.flatten(finest, mover.moves(), scales);
    // The ground around an object must hold its motion without the pull of the object's flanks.
    double slack = FIRST_SLACK * scales.width(0) * CLOSING.slackLeft;
    Readings.Noise noise = readings.noise(mover, scales.width(0));
    for (int reply = 0; reply < 2 && !islands.isEmpty(); reply++) {
      mover.reply(mover.gather(readings, around, noise, slack).without(islands), slack);
    }
    readings.dropFloors();
    noise = readings.noise(mover, scales.width(0)).atLeastStated();
    NormalEquations evidence = mover.gather(readings, around, noise, slack).without(islands);
    Quality quality =
        new Quality(finest, mover.moves(), evidence, QUALITY_ROUNDS, LENS_OVERLAP, errors, scales);
    double[] scores = MovedRegions.keep(finest, mover.moves(), quality);
    return new MotionField(finest, mover.moves(), scores, quality);
  }

  /**
   * Replies until the nodes rest. Springs give way only as they are stretched, so creep along faint
   * relief takes many replies to grow to its full length.
   */
  private void settle(Mover mover, ReadingWeights around) {
    double width = scales.width(0);
    double slack = FIRST_SLACK * width * CLOSING.slackLeft;
    Readings.Noise noise = readings.noise(mover, width);
    double[] moves = mover.moves();
    double[] last = moves.clone();
    int restless = Integer.MAX_VALUE;
    for (int reply = 0; reply < MOST_SETTLING && restless >= RESTLESS_NODES; reply++) {
      // Nesterov's momentum: each reply starts from further along the last one's way.

      for (int k = 0; k < moves.length; k++) {
        double step = moves[k] - last[k];
        last[k] = moves[k];
        moves[k] += MOMENTUM * step;
      }
      mover.reply(mover.gather(readings, around, noise, slack), slack);
      restless = 0;
      for (int at = 0; at < moves.length; at += 3) {
        restless += length(moves, at) - length(last, at) > RESTING_STEP * width ? 1 : 0;
      }
    }
  }

  /**
   * Wide lenses take a new heap's flank for a push, and smooth ground does not resist it. So a
   * region that has gone far must fit better than a decoy that stops short, or it returns to rest.
   */
  private void dropDrift(Mover mover) {
    double[] moves = mover.moves();
    double less = DECOY * scales.lens();
    int[] regions = finest.graph.parts(node -> length(moves, 3 * node) > scales.lens());
    int[] far =
        IntStream.range(0, regions.length)
            .filter(node -> length(moves, 3 * node) > less)
            .map(node -> regions[node])
            .distinct()
            .toArray();
    if (far.length == 0) {
      return;
    }
    Support own = Support.of(finest, adversary, mover);
    Support decoy =
        Support.of(
            finest,
            adversary,
            (x, y, z, motion) -> {
              mover.at(x, y, z, motion);
              double share = 1 - less / Math.max(less, Dense.norm(motion));
              Arrays.setAll(motion, k -> share * motion[k]);
            });
    for (int region : far) {
      if (!own.beats(decoy, node -> regions[node] == region)) {
        Arrays.setAll(moves, k -> regions[k / 3] == region ? 0 : moves[k]);
      }
    }
  }

  private static double length(double[] moves, int at) {
    return Math.sqrt(
        moves[at] * moves[at] + moves[at + 1] * moves[at + 1] + moves[at + 2] * moves[at + 2]);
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
      around = new ReadingWeights(mover.lattice(), readings);
      Readings.Noise noise = readings.noise(mover, width);
      for (int reply = 0; reply < schedule.replies; reply++, slack *= decay) {
        mover.reply(mover.gather(readings, around, noise, slack), schedule.softness * slack);
      }
    } while (++round < schedule.rounds);
    return around;
  }
}
