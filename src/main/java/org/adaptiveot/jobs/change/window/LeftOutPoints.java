package org.adaptiveot.jobs.change.window;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.PointResults.Reply;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;

/** The values of the points that no window saw: unknown, and with the survey-wide motion alone. */
public final class LeftOutPoints {
  private LeftOutPoints() {}

  public static List<Reply> replies(Block block, RunPlan plan) {
    Points points = Points.unpacked(block.leftOut());
    if (points.size() == 0) {
      return List.of();
    }
    if (block.epoch() == Side.AFTER) {
      Router.carryBack(plan, points);
    }
    Distinct distinct = Distinct.of(points, plan.origin(), plan.scales().spacing());
    Motions none = Motions.none(distinct.cloud().size());
    Arrays.fill(none.horizontalUncertainty(), (float) plan.scales().maxShift());
    Arrays.fill(none.verticalUncertainty(), (float) plan.scales().maxShift());
    Epoch epoch = new Epoch(new Pyramid(distinct.cloud(), plan.scales().spacing()), none);
    return PointResults.replies(
        points,
        distinct.placeOf(),
        Findings.blank(epoch, Change.REMOVED),
        Box.EVERYWHERE,
        plan.registration(),
        plan.band(),
        plan.resolution(),
        false);
  }
}
