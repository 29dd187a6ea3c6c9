package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.GRIDDING_PER_RELIEF;

import java.util.function.IntToDoubleFunction;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;

/**
 * The raster of one block of a window's core. Regions are drawn where they lie in the first epoch,
 * and measured with the motion undone; heights, cut and fill are measured as distances are.
 */
final class RasterBlock {
  /** Cells around the block that are worked out too, so that blocks agree where they meet. */
  private static final int MARGIN = 4;

  private final CellBox inner;
  private final CellBox box;
  private final DetectionSettings settings;
  private final Surface before;
  private final Surface after;
  private final Surface carriedBack;
  private final CellCounts first;
  private final CellCounts second;
  private final Mask removed;
  private final Mask appeared;
  private final Mask moved;
  private final double area;

  RasterBlock(
      CellBox inner, View before, View after, View carriedBack, DetectionSettings settings) {
    this.inner = inner;
    this.settings = settings;
    box = inner.grown(MARGIN);
    this.before = before.surface(box);
    this.after = after.surface(box);
    this.carriedBack = carriedBack.surface(box);
    first = new CellCounts(box, before);
    second = new CellCounts(box, carriedBack);
    removed = new Mask(box, cell -> first.alone[cell] > 0).closed();
    appeared = new Mask(box, cell -> second.alone[cell] > 0).closed();
    moved = new Mask(box, this::hasMoved).closed();
    area = settings.cell() * settings.cell();
  }

  RasterGrid grid(FaceVolumes faceVolumes, GroundChange ground) {
    byte[] change = new byte[inner.size()];
    for (int n = 0; n < change.length; n++) {
      change[n] = classOf(cellAt(n));
    }
    Mask faces = faceVolumes.cells(box);
    CellVolumes volumes = volumesByHeight(faces);
    double[] gains = faceVolumes.addTo(volumes, inner, n -> faces.has(cellAt(n)));
    volumes.setGridding(n -> GRIDDING_PER_RELIEF * relief(cellAt(n)) * area);
    float[] rises = band(this::heightChange);
    for (int n = 0; n < rises.length; n++) {
      boolean seen = change[n] != RasterGrid.NO_DATA && change[n] != Change.UNKNOWN.code();
      if (faces.has(cellAt(n))) {
        rises[n] = seen || gains[n] != 0 ? (float) (gains[n] / area) : Float.NaN;
      }
    }
    return new RasterGrid(
        inner.west(),
        inner.south(),
        inner.columns(),
        inner.rows(),
        band(cell -> before.heights[cell]),
        band(cell -> after.heights[cell]),
        rises,
        ground.band(),
        motionBand(0, change),
        motionBand(1, change),
        motionBand(2, change),
        change,
        volumes,
        ground.volumes());
  }

  /** What was lost and gained in the cells, faces aside, in which something was detected. */
  private CellVolumes volumesByHeight(Mask faces) {
    // Beside a removed object only a fall counts: a rise there is the edge of a wall or a crown.
    Mask lost = removed.grown();
    Mask gained = appeared.grown();
    CellVolumes volumes = new CellVolumes();
    for (int n = 0; n < inner.size(); n++) {
      int cell = cellAt(n);
      double rise = heightChange(cell);
      if (!faces.has(cell) && ((rise < 0 ? lost : gained).has(cell) || isSignificant(cell, rise))) {
        volumes.add(
            n,
            rise * area,
            (before.variances[cell] + after.variances[cell]) * area * area,
            settings.registrationError() * area);
      }
    }
    return volumes;
  }

  private boolean hasMoved(int cell) {
    int known = count(cell) - first.unknown[cell] - second.unknown[cell];
    int matched = known - first.alone[cell] - second.alone[cell];
    return 2 * (first.moved[cell] + second.moved[cell]) > matched;
  }

  /**
   * Whether most of the cell's distances exceed their level of detection and agree with its rise. A
   * wall's mean height tells only how much of it each scan saw.
   */
  private boolean isSignificant(int cell, double rise) {

    int raised = first.raised[cell] + second.raised[cell];
    return !isSteep(cell) && 2 * (rise > 0 ? raised : -raised) > count(cell);
  }

  private boolean isSteep(int cell) {
    return first.steep[cell] || second.steep[cell];
  }

  private byte classOf(int cell) {
    if (removed.has(cell) || appeared.has(cell)) {
      boolean gone = removed.has(cell) && !(appeared.has(cell) && heightChange(cell) > 0);
      return (gone ? Change.REMOVED : Change.APPEARED).code();
    }
    boolean inFirst = !Float.isNaN(before.heights[cell]);
    boolean inSecond = !Float.isNaN(carriedBack.heights[cell]);
    if (count(cell) == 0 && !inFirst && !inSecond) {
      return RasterGrid.NO_DATA;
    }
    int unknown = first.unknown[cell] + second.unknown[cell];
    if (count(cell) == 0 ? inFirst != inSecond : unknown == count(cell)) {
      return Change.UNKNOWN.code();
    }
    return (moved.has(cell) ? Change.MOVED : Change.STABLE).code();
  }

  private int count(int cell) {
    return first.points[cell] + second.points[cell];
  }

  private double heightChange(int cell) {
    return after.heights[cell] - before.heights[cell];
  }

  private double relief(int cell) {
    return Math.max(before.relief(cell, box.columns()), after.relief(cell, box.columns()));
  }

  private double motion(int cell, int axis) {
    return (first.motion[axis][cell] + second.motion[axis][cell]) / count(cell);
  }

  private float[] motionBand(int axis, byte[] change) {
    float[] band = band(cell -> motion(cell, axis));
    for (int n = 0; n < band.length; n++) {
      band[n] = change[n] == Change.UNKNOWN.code() ? Float.NaN : band[n];
    }
    return band;
  }

  private float[] band(IntToDoubleFunction ofCell) {
    float[] band = new float[inner.size()];
    for (int n = 0; n < band.length; n++) {
      band[n] = (float) ofCell.applyAsDouble(cellAt(n));
    }
    return band;
  }

  /** The index, margin included, of the block's n-th cell. */
  private int cellAt(int n) {
    return box.indexOf(inner, n);
  }
}
