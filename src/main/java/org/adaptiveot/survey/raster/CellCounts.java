package org.adaptiveot.survey.raster;

import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;

/** Sums of one epoch's findings in each cell of a box. */
final class CellCounts {
  final int[] points;

  /** The points that were removed or appeared. */
  final int[] alone;

  final int[] moved;
  final int[] unknown;

  /** Whether any point lies on a wall or a cliff, where a height means little. */
  final boolean[] steep;

  /** The points whose distance exceeds its level of detection: raised ones minus lowered ones. */
  final int[] raised;

  /** Summed motion relative to the stable ground: x, y and z. */
  final double[][] motion;

  private final View view;

  CellCounts(CellBox box, View view) {
    this.view = view;

    points = new int[box.size()];
    alone = new int[box.size()];
    moved = new int[box.size()];
    unknown = new int[box.size()];
    steep = new boolean[box.size()];
    raised = new int[box.size()];
    motion = new double[3][box.size()];
    view.points().forEach(box, this::add);
  }

  private void add(int p, int cell) {
    Findings findings = view.findings();
    Motions motions = view.epoch().motions();
    double dx = motions.dx()[p];
    double dy = motions.dy()[p];
    double dz = motions.dz()[p];
    points[cell]++;
    steep[cell] |= view.isFace(p);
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
    } else if (change != Change.STABLE.code()) {
      alone[cell]++;
    }
  }
}
