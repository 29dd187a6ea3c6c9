package org.adaptiveot.survey.objects;

import java.util.Arrays;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;

/** Sums of one epoch's findings in each cell of a box. */
final class PlanCellCounts {
  final int[] points;

  /** The points that were removed or appeared. */
  final int[] alone;

  /** Those of them whose volume is known from their depth behind a face. */
  final int[] onFace;

  final int[] moved;
  final int[] unknown;

  /** Whether any point lies on a wall or a cliff, where a height means little. */
  final boolean[] steep;

  /** The points whose distance exceeds its level of detection: raised ones minus lowered ones. */
  final int[] raised;

  /** The highest and the lowest of the points that were removed or appeared. */
  final float[] tops;

  final float[] bottoms;
  final float[] faceVolumes;

  /** Summed motion relative to the stable ground: x, y and z. */
  final double[][] motion;

  /** Summed over the moved points: the motion's share of itself and its uncertainty together. */
  final float[] sureness;

  private final PlanView view;

  PlanCellCounts(PlanCellBox box, PlanView view) {
    this.view = view;

    points = new int[box.size()];
    alone = new int[box.size()];
    onFace = new int[box.size()];
    moved = new int[box.size()];
    unknown = new int[box.size()];
    steep = new boolean[box.size()];
    raised = new int[box.size()];
    tops = new float[box.size()];
    bottoms = new float[box.size()];
    Arrays.fill(tops, Float.NEGATIVE_INFINITY);
    Arrays.fill(bottoms, Float.POSITIVE_INFINITY);
    faceVolumes = new float[box.size()];
    motion = new double[3][box.size()];
    sureness = new float[box.size()];
    view.points().forEach(box, this::add);
  }

  /** Whether most of the cell's removed or appeared points lie on a face. */
  boolean isFace(int cell) {
    return 2 * onFace[cell] > alone[cell];
  }

  private void add(int p, int cell) {
    Findings findings = view.findings();
    Motions motions = view.epoch().motions();
    double dx = motions.dx()[p];
    double dy = motions.dy()[p];
    double dz = motions.dz()[p];
    points[cell]++;
    steep[cell] |= findings.steep()[p];
    motion[0][cell] += dx;
    motion[1][cell] += dy;
    motion[2][cell] += dz;
    float distance = findings.distance()[p];
    if (Math.abs(distance) > findings.lod()[p]) {
      raised[cell] += distance > 0 ? 1 : -1;
    }
    byte change = findings.change()[p];
    if (change == Change.UNKNOWN.code()) {
      unknown[cell]++;
    } else if (change == Change.MOVED.code()) {
      moved[cell]++;
      sureness[cell] +=
          Math.max(
              share(Math.sqrt(dx * dx + dy * dy), motions.horizontalUncertainty()[p]),
              share(Math.abs(dz), motions.verticalUncertainty()[p]));
    } else if (change != Change.STABLE.code()) {
      alone[cell]++;
      onFace[cell] += findings.faceVolume()[p] > 0 ? 1 : 0;
      tops[cell] = Math.max(tops[cell], (float) view.places().z()[p]);
      bottoms[cell] = Math.min(bottoms[cell], (float) view.places().z()[p]);
      faceVolumes[cell] += findings.faceVolume()[p];
    }
  }

  private static float share(double motion, double uncertainty) {
    return motion > 0 ? (float) (motion / (motion + uncertainty)) : 0;
  }
}
