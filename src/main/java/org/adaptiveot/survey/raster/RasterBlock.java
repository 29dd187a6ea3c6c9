package org.adaptiveot.survey.raster;

import java.util.function.IntToDoubleFunction;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.raster.Volumes.Earthwork;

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

  /** Faces that are measured by their depth and not by heights, with the walls next to them. */
  private final Mask faces;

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
    Mask deep = new Mask(box, cell -> first.isFace(cell) || second.isFace(cell));
    Mask near = deep.grown();
    faces = new Mask(box, cell -> deep.has(cell) || (near.has(cell) && isSteep(cell)));
    area = settings.cell() * settings.cell();
  }

  RasterGrid grid() {
    byte[] change = new byte[inner.size()];
    for (int n = 0; n < change.length; n++) {
      change[n] = classOf(cellAt(n));
    }
    return new RasterGrid(
        inner.west(),
        inner.south(),
        inner.columns(),
        inner.rows(),
        band(cell -> before.heights[cell]),
        band(cell -> after.heights[cell]),
        band(this::heightChange),
        motionBand(0, change),
        motionBand(1, change),
        motionBand(2, change),
        change);
  }

  /** Sums what was lost and gained in the cells in which something was detected. */
  Volumes volumes() {
    Mask objects = new Mask(box, cell -> removed.has(cell) || appeared.has(cell)).grown();
    Earthwork cut = Earthwork.NONE;
    Earthwork fill = Earthwork.NONE;
    for (int n = 0; n < inner.size(); n++) {
      int cell = cellAt(n);
      double rise = heightChange(cell);
      if (faces.has(cell)) {
        cut = cut.plus(ofFace(first, cell));
        fill = fill.plus(ofFace(second, cell));
      } else if (objects.has(cell) || isSignificant(cell, rise)) {
        cut = rise < 0 ? cut.plus(ofHeights(cell)) : cut;
        fill = rise > 0 ? fill.plus(ofHeights(cell)) : fill;
      }
    }
    return new Volumes(cut, fill);
  }

  private Earthwork ofHeights(int cell) {
    return new Earthwork(
        Math.abs(heightChange(cell)) * area,
        (before.variances[cell] + after.variances[cell]) * area * area,
        settings.registrationError() * area);
  }

  /** Each point's share of a face is uncertain by about itself, as in any random sample. */
  private Earthwork ofFace(CellCounts census, int cell) {
    double volume = census.faceVolumes[cell];
    int points = census.alone[cell];
    double faceArea = points * settings.spacing() * settings.spacing();
    return volume > 0
        ? new Earthwork(volume, volume * volume / points, settings.registrationError() * faceArea)
        : Earthwork.NONE;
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
    return (n / inner.columns() + MARGIN) * box.columns() + n % inner.columns() + MARGIN;
  }
}
