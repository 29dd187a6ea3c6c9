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
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;

/** The values of the points that no window saw: unknown, and with the survey-wide motion alone. */
public final class LeftOutPoints {
  private LeftOutPoints() {}

  public static List<Reply> replies(Block block, RunPlan plan) {
    Points points = block.leftOut();
    if (points.size() == 0) {
      return List.of();
    }
    Distinct distinct = Distinct.of(points, plan.origin());
    double[][] motion = motion(distinct.cloud(), block.epoch(), plan);
    int size = distinct.cloud().size();
    double[][] values =
        Dimension.ALL.stream()
            .map(
                dimension ->
                    switch (dimension) {
                      case DX -> motion[0];
                      case DY -> motion[1];
                      case DZ -> motion[2];
                      case DISTANCE, LOD -> filled(size, Double.NaN);
                      case CHANGE -> filled(size, Change.UNKNOWN.code());
                      case DXY_UNCERTAINTY, DZ_UNCERTAINTY ->
                          filled(size, plan.scales().maxShift());
                    })
            .toArray(double[][]::new);
    return PointResults.replies(
        points, distinct, values, Box.EVERYWHERE, plan.band(), plan.resolution());
  }

  private static double[][] motion(Cloud cloud, Side epoch, RunPlan plan) {
    double[][] motion = new double[3][cloud.size()];
    for (int i = 0; i < cloud.size(); i++) {
      double[] start = {cloud.x()[i], cloud.y()[i], cloud.z()[i]};
      double[] end = start.clone();
      if (epoch == Side.BEFORE) {
        plan.registration().forward(end);
      } else {
        plan.registration().backward(start);
      }
      for (int axis = 0; axis < 3; axis++) {
        motion[axis][i] = end[axis] - start[axis];
      }
    }
    return motion;
  }

  private static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }
}
