package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.motion.MotionTuning.FIRST_SLACK;
import static org.adaptiveot.survey.motion.MotionTuning.GAP_WIDTHS;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_SETTLING;
import static org.adaptiveot.survey.motion.MotionTuning.RESTING_STEP;
import static org.adaptiveot.survey.motion.MotionTuning.RESTLESS_NODES;
import static org.adaptiveot.survey.motion.MotionTuning.WIDEST_LENS;

import java.util.List;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;

/**
 * Finds one continuous motion: the adversary reads and the mover replies, with ever narrower
 * lenses. Each reply is a reweighted Gauss-Newton step, as in point-to-plane ICP.
 */
final class MotionSolver {

  private static final Schedule OPENING = new Schedule(2, 3, 0.3);
  private static final Schedule MIDDLE = new Schedule(1, 3, 0.3);
  private static final Schedule CLOSING = new Schedule(1, 6, 0.1);

  /**
   * How one level is played. Readings stay true while the motion changes little, so each round of
   * lenses serves several replies.
   *
   * @param slackLeft the share of the first slack that the last reply has
   */
  private record Schedule(int rounds, int replies, double slackLeft) {}

  private final Adversary adversary;
  private final Scales scales;
  private final List<Facets.Facet> facets;
  private final Lattice finest;
  private Readings readings = new Readings();
  private NormalEquations evidence = NormalEquations.blank(0);

  MotionSolver(Patch patch, Scales scales) {
    this.scales = scales;
    adversary = new Adversary(patch, scales);
    facets = Facets.of(adversary, scales.pitch());
    finest = new Lattice(facets, scales.pitch());
  }

  /** The bodies that glided farther than the lenses reach, and that a field therefore misses. */
  List<GlideSearch.Body> glides(MotionField field) {
    return new GlideSearch(adversary, finest, field.warp(), scales).bodies();
  }

  MotionField solve(double registrationError) {
    int top = Math.max(1, scales.levelReaching(WIDEST_LENS * scales.maxShift()));
    Mover mover = new Mover(latticeOf(top), scales);
    play(mover, top, OPENING);
    for (int level = top - 1; level > 0; level--) {
      mover = mover.on(latticeOf(level));
      play(mover, level, MIDDLE);
    }
    Islands.flatten(finest, mover.moves(), scales);
    settle(mover, play(mover, 0, CLOSING));
    Islands.flatten(finest, mover.moves(), scales);
    Quality quality = new Quality(finest, mover.moves(), evidence, registrationError, scales);
    return new MotionField(finest, quality.significant(mover.moves()), quality);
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
    int restless = Integer.MAX_VALUE;
    for (int reply = 0; reply < MOST_SETTLING && restless >= RESTLESS_NODES; reply++) {
      double[] last = moves.clone();
      evidence = mover.gather(readings, around, noise, slack);
      mover.reply(evidence, slack);
      restless = 0;
      for (int at = 0; at < moves.length; at += 3) {
        double growth = length(moves, at) - length(last, at);
        restless += growth > RESTING_STEP * width ? 1 : 0;
      }
    }
  }

  private static double length(double[] moves, int at) {
    return Math.sqrt(
        moves[at] * moves[at] + moves[at + 1] * moves[at + 1] + moves[at + 2] * moves[at + 2]);
  }

  private Lattice latticeOf(int level) {
    return level == 1 ? finest : new Lattice(facets, Math.scalb(scales.pitch(), level - 1));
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
      readings = new Readings();
      adversary.read(level, mover, readings);
      readings.fillFrom(wider, GAP_WIDTHS * width);
      around = new ReadingWeights(mover.lattice(), readings);
      Readings.Noise noise = readings.noise(mover, width);
      for (int reply = 0; reply < schedule.replies; reply++, slack *= decay) {
        evidence = mover.gather(readings, around, noise, slack);
        mover.reply(evidence, slack);
      }
    } while (++round < schedule.rounds);
    return around;
  }
}
