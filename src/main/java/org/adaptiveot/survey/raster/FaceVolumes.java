package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.FACE_SHARE;

import java.util.function.IntPredicate;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.raster.Prisms.Prism;

/**
 * Cut and fill in the cells that have no one height: under walls, cliffs, overhangs and roofs that
 * were scanned from below.
 */
final class FaceVolumes {
  /** A cell is judged with those within this many cells. */
  private static final int REACH = 2;

  private final View before;
  private final View after;
  private final Prisms lost;
  private final Prisms gained;
  private final ScannedFaces inFirst;
  private final ScannedFaces inSecond;
  private final SweptCells swept;

  FaceVolumes(View before, View after, DetectionSettings settings) {
    this.before = before;
    this.after = after;
    lost = new Prisms(before, -1, settings.spacing());
    gained = new Prisms(after, 1, settings.spacing());
    inFirst = new ScannedFaces(before);
    inSecond = new ScannedFaces(after);
    swept = new SweptCells(before, after, settings.cell(), this::isScanned);
  }

  /**
   * The cells of a box that are measured so. A wall in one epoch and open ground in the other is a
   * building that came or went, which heights measure better.
   */
  Mask cells(CellBox box) {
    float[] first = faceShares(before, box);
    float[] second = faceShares(after, box);
    return new Mask(
        box,
        cell -> {
          boolean steep =
              (first[cell] >= FACE_SHARE && !(second[cell] < FACE_SHARE))
                  || (second[cell] >= FACE_SHARE && !(first[cell] < FACE_SHARE));
          int column = box.west() + cell % box.columns();
          return isSwept(box, cell)
              || (steep && isScanned(column, box.south() + cell / box.columns()));
        });
  }

  private boolean isScanned(int column, int row) {
    return inFirst.around(column, row) || inSecond.around(column, row);
  }

  /**
   * Adds the volumes of a block's face cells.
   *
   * @return what each of its cells gained in all
   */
  double[] addTo(CellVolumes volumes, CellBox block, IntPredicate isFace) {
    double[] net = new double[block.size()];
    for (int sign = -1; sign <= 1; sign += 2) {
      double[] sums = sums(sign < 0 ? before : after, sign < 0 ? lost : gained, block, isFace);
      for (int cell = 0; cell < net.length; cell++) {
        volumes.add(cell, sign * sums[3 * cell], sums[3 * cell + 1], sums[3 * cell + 2]);
        net[cell] += sign * sums[3 * cell];
      }
    }
    return net;
  }

  /** Each cell's volume, variance and bias. A point's area is uncertain by about itself. */
  private double[] sums(View view, Prisms prisms, CellBox block, IntPredicate isFace) {
    double[] sums = new double[3 * block.size()];
    view.points()
        .forEach(
            block,
            (p, cell) -> {
              if (isFace.test(cell) && !(view.isLevel(p) && isSwept(block, cell))) {
                Prism prism = prisms.at(p);
                if (prism != null) {
                  double volume = prism.area() * prism.depth();
                  sums[3 * cell] += volume;
                  sums[3 * cell + 1] += volume * volume;
                  sums[3 * cell + 2] += prism.area() * prism.error();
                }
              }
            });
    return sums;
  }

  private boolean isSwept(CellBox box, int cell) {
    return swept.has(box.west() + cell % box.columns(), box.south() + cell / box.columns());
  }

  /** Of the points with a normal around each cell, the share on faces; NaN if there are none. */
  private static float[] faceShares(View view, CellBox box) {
    int[] points = new int[box.size()];
    int[] faces = new int[box.size()];
    view.points()
        .forEach(
            box,
            (p, cell) -> {
              points[cell] += view.hasNormal(p) ? 1 : 0;
              faces[cell] += view.isFace(p) ? 1 : 0;
            });
    int[] all = summed(summed(points, 1), box.columns());
    int[] some = summed(summed(faces, 1), box.columns());
    float[] shares = new float[box.size()];
    for (int cell = 0; cell < shares.length; cell++) {
      shares[cell] = (float) some[cell] / all[cell];
    }
    return shares;
  }

  private static int[] summed(int[] counts, int step) {
    int[] sums = new int[counts.length];
    for (int k = -REACH; k <= REACH; k++) {
      for (int cell = REACH * step; cell < counts.length - REACH * step; cell++) {
        sums[cell] += counts[cell + k * step];
      }
    }
    return sums;
  }
}
