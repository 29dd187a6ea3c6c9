package org.adaptiveot.survey.motion;

import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.registration.Registration;

/** The game of one window: the adversary reads and the mover replies, with ever narrower lenses. */
final class MotionSolver {
  /** Lenses capture a shift of a few widths, so the widest is this share of the largest shift. */
  private static final double WIDEST = 0.25;

  /** How wrong the motion may be when a level starts, in lens widths. */
  private static final double FIRST_SLACK = 0.15;

  /** A plan cell of this many widths with no reading keeps those of the wider lenses. */
  private static final double GAP_WIDTHS = 8;

  /** A lattice of more nodes than this must have a point for every other node. */
  private static final int FREE_NODES = 1 << 14;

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
  private final Registration layer;
  private final Scales scales;
  private final Box box;
  private final double pitch;

  private Mover mover;
  private Readings readings = new Readings();
  private NormalEquations evidence = NormalEquations.blank(0);

  MotionSolver(Patch window, Registration layer, Scales scales) {
    this.layer = layer;
    this.scales = scales;
    adversary = new Adversary(window, scales);
    box = box(window.before().size() > 0 ? window.before() : window.after());
    pitch = affordablePitch(Math.max(FREE_NODES, window.before().size() / 2));
    mover = new Mover(Lattice.over(Box.around(0, 0, 0), pitch));
  }

  MotionField play() {
    int top = scales.levelReaching(WIDEST * scales.maxShift());
    for (int level = top; level > 0; level--) {
      mover = mover.on(Lattice.over(box, Math.scalb(pitch, level - 1)));
      playLevel(level, level == top ? OPENING : MIDDLE);
    }
    mover = mover.on(Lattice.over(box, pitch));
    Islands.flatten(mover.lattice(), mover.moves());
    playLevel(0, CLOSING);
    Islands.flatten(mover.lattice(), mover.moves());
    Quality quality = new Quality(mover.lattice(), mover.moves(), evidence, layer, scales);
    return new MotionField(mover.lattice(), quality.significant(mover.moves()), quality);
  }

  private void playLevel(int level, Schedule schedule) {
    double slack = FIRST_SLACK * scales.width(level);
    double decay = Math.pow(schedule.slackLeft, 1.0 / (schedule.rounds * schedule.replies - 1));
    Readings wider = readings;
    for (int round = 0; round < schedule.rounds; round++) {
      readings = new Readings();
      adversary.read(level, mover, readings);
      readings.fillFrom(wider, GAP_WIDTHS * scales.width(level));
      Readings.Noise noise = readings.noise(mover);
      for (int reply = 0; reply < schedule.replies; reply++, slack *= decay) {
        evidence = NormalEquations.gather(mover.lattice(), readings, mover, noise, slack);
        mover.reply(evidence, slack);
      }
    }
  }

  private double affordablePitch(int nodes) {
    double found = scales.pitch();
    while ((box.width() + found) * (box.height() + found) > found * found * nodes) {
      found *= 2;
    }
    return found;
  }

  private static Box box(Cloud cloud) {
    Box box = cloud.size() == 0 ? Box.around(0, 0, 0) : Box.NOWHERE;
    for (int i = 0; i < cloud.size(); i++) {
      if (!box.holds(cloud.x()[i], cloud.y()[i])) {
        box = box.spanning(Box.around(cloud.x()[i], cloud.y()[i], 0));
      }
    }
    return box;
  }
}
