package org.adaptiveot.survey.raster;

import java.util.BitSet;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.HeightField;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.objects.Faces;

/**
 * One epoch over a box of raster cells: its heights where they are measured, and what its points
 * are.
 */
final class Surface {
  /**
   * In cells. A grid's centres may lie on the very edges of ours, where rounding must not decide.
   */
  private static final double NUDGE = 1e-3;

  /** Of the first returns. */
  final HeightField top;

  final HeightField ground;
  final int[] points;

  /** The points that were removed or appeared: of the first returns, and of the ground. */
  final int[] alone;

  final boolean[] aloneGround;
  final int[] moved;
  final int[] unknown;

  /** Whether any point lies on a face, across which no height may be filled in. */
  final boolean[] faced;

  /** Summed motion relative to the stable ground: x, y and z. */
  final float[] motion;

  /** The points on faces that are no part of an object. */
  final Indices onFaces = new Indices();

  Surface(CellBox box, Findings epoch, Faces faces, DetectionSettings settings) {
    points = new int[box.size()];
    alone = new int[box.size()];
    aloneGround = new boolean[box.size()];
    moved = new int[box.size()];
    unknown = new int[box.size()];
    faced = new boolean[box.size()];
    motion = new float[3 * box.size()];
    top = new HeightField(box.columns(), box.rows());
    HeightField lowest = new HeightField(box.columns(), box.rows());
    boolean bare = true;
    boolean gridded = (epoch.lead() > 0 ? settings.before() : settings.after()).isGrid();
    Cloud cloud = epoch.cloud();
    BitSet claimed = faces.of(epoch);
    double perCell = 1 / settings.cell();
    double[] place = new double[3];
    for (int p : near(box, epoch, settings)) {
      place(epoch, p, settings, place);
      double u = place[0] * perCell - box.west();
      double v = place[1] * perCell - box.south();
      int column = (int) Math.floor(u + NUDGE);
      int row = (int) Math.floor(v + NUDGE);
      if (column >= 0 && column < box.columns() && row >= 0 && row < box.rows()) {
        int cell = row * box.columns() + column;
        count(epoch, p, cell);
        if (claimed.get(p) || epoch.is(p, Findings.FACE)) {
          faced[cell] = true;
          if (!claimed.get(p)) {
            onFaces.add(p);
          }
        } else if (!epoch.is(p, Findings.MIXED)) {
          boolean isGround = cloud.isGround(p, gridded || epoch.is(p, Findings.SURFACE));
          if (cloud.isFirstReturn(p)) {
            top.add(column, row, u, v, place[2] * perCell);
          }
          if (isGround) {
            lowest.add(column, row, u, v, place[2] * perCell);
            aloneGround[cell] |= epoch.isAlone(p);
          }
          bare &= isGround == cloud.isFirstReturn(p);
        }
      }
    }
    top.finish();
    ground = bare ? top : lowest.finish();
    if (gridded) {
      top.interpolate();
      ground.interpolate();
    }
  }

  /** Writes where a point is measured. */
  static void place(Findings epoch, int p, DetectionSettings settings, double[] place) {
    place[0] = epoch.cloud().x()[p];
    place[1] = epoch.cloud().y()[p];
    place[2] = epoch.cloud().z()[p];
    if (epoch.lead() < 0) {
      settings.measured(place);
    }
  }

  /** The cell whose points speak for a cell, or -1 if the scan did not see it. */
  int seenFrom(int cell) {
    return points[cell] > 0 ? cell : top.cover(cell) > 0 ? top.site(cell) : -1;
  }

  private void count(Findings epoch, int p, int cell) {
    Motions motions = epoch.epoch().motions();
    points[cell]++;
    motion[3 * cell] += (float) motions.dx()[p];
    motion[3 * cell + 1] += (float) motions.dy()[p];
    motion[3 * cell + 2] += (float) motions.dz()[p];
    alone[cell] += epoch.isAlone(p) ? 1 : 0;
    moved[cell] += epoch.change()[p] == Change.MOVED.code() ? 1 : 0;
    unknown[cell] += epoch.change()[p] == Change.UNKNOWN.code() ? 1 : 0;
  }

  /** A transform that stays in moves no point by more than the largest shift. */
  private static int[] near(CellBox box, Findings epoch, DetectionSettings settings) {
    double cell = settings.cell();
    double slack =
        cell + (epoch.lead() > 0 || settings.aligned() ? 0 : settings.scales().maxShift());
    double[] low = {
      box.west() * cell - slack, box.south() * cell - slack, Double.NEGATIVE_INFINITY
    };
    double[] high = {
      box.east() * cell + slack, box.north() * cell + slack, Double.POSITIVE_INFINITY
    };
    return epoch.epoch().pyramid().pointsWithin(Basis.PLUMB, low, high, Pyramid.WIDEST - 1);
  }
}
