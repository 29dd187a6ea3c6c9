package org.adaptiveot.survey.objects;


import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;

/**
 * The raster of one block of a window's core. Regions are drawn where they lie in the first epoch,
 * and measured with the motion undone; heights, cut and fill are measured as distances are.
 */
final class PlanBlock {
  /** Cells around the block that are worked out too, so that blocks agree where they meet. */
  private static final int MARGIN = 4;

  private final PlanCellBox inner;
  private final PlanCellBox box;
  private final DetectionSettings settings;
  private final PlanSurface before;
  private final PlanSurface carriedBack;
  private final PlanCellCounts first;
  private final PlanCellCounts second;
  private final PlanMask removed;
  private final PlanMask appeared;
  private final PlanMask moved;

  /** Faces that are measured by their depth and not by heights, with the walls next to them. */
  private final PlanMask faces;

  private final double area;

  PlanBlock(PlanCellBox inner, PlanView before, PlanView carriedBack, DetectionSettings settings) {
    this.inner = inner;
    this.settings = settings;
    box = inner.grown(MARGIN);
    this.before = before.surface(box);
    this.carriedBack = carriedBack.surface(box);
    first = new PlanCellCounts(box, before);
    second = new PlanCellCounts(box, carriedBack);
    removed = new PlanMask(box, cell -> first.alone[cell] > 0).closed();
    appeared = new PlanMask(box, cell -> second.alone[cell] > 0).closed();
    moved = new PlanMask(box, this::hasMoved).closed();
    PlanMask deep = new PlanMask(box, cell -> first.isFace(cell) || second.isFace(cell));
    PlanMask near = deep.grown();
    faces = new PlanMask(box, cell -> deep.has(cell) || (near.has(cell) && isSteep(cell)));
    area = settings.cell() * settings.cell();
  }

  List<Piece> pieces() {
    List<Piece> pieces = new ArrayList<>();
    addPieces(
        Change.REMOVED, removed, cell -> alone(cell, removed, first, before, carriedBack), pieces);
    addPieces(
        Change.APPEARED,
        appeared,
        cell -> alone(cell, appeared, second, carriedBack, before),
        pieces);
    addPieces(Change.MOVED, moved, this::moving, pieces);
    return pieces;
  }

  private void addPieces(
      Change kind, PlanMask mask, IntFunction<RegionSums> ofCell, List<Piece> pieces) {
    for (int[] part : mask.parts(inner)) {
      RegionSums tally = RegionSums.NONE;
      for (int cell : part) {
        tally = tally.plus(ofCell.apply(cell));
      }
      pieces.add(new Piece(kind, Outline.of(box, part), tally, Profile.NONE));
    }
  }

  /** A cell of something that only one epoch has. */
  private RegionSums alone(
      int cell, PlanMask mask, PlanCellCounts census, PlanSurface own, PlanSurface other) {
    double thickness = own.heights[cell] - other.heights[cell];
    double volume = faces.has(cell) ? census.faceVolumes[cell] : thickness * area;
    double height = 0;
    if (census.alone[cell] > 0) {
      // Under an overhang the other epoch's surface is overhead, and says nothing of the height.
      float beneath = other.heights[cell];
      double base = beneath < census.bottoms[cell] ? beneath : census.bottoms[cell];
      height = census.tops[cell] - base;
    }
    boolean clear = faces.has(cell) || thickness > settings.leastHeight();
    boolean partly = mask.isRim(cell) && census.points[cell] > 0 && !faces.has(cell);
    return tally(
        cell,
        census.alone[cell],
        partly ? (double) census.alone[cell] / census.points[cell] : 1,
        height,
        Double.isNaN(volume) ? 0 : volume,
        clear ? 1 : 0);
  }

  private RegionSums moving(int cell) {
    int points = first.moved[cell] + second.moved[cell];
    double rise = count(cell) == 0 ? 0 : Math.abs(motion(cell, 2));
    double sureness = points == 0 ? 0 : (first.sureness[cell] + second.sureness[cell]) / points;
    return tally(cell, points, 1, rise, rise * area, sureness);
  }

  private RegionSums tally(
      int cell, int points, double covered, double height, double volume, double evidence) {
    boolean empty = count(cell) == 0;
    return new RegionSums(
        1,
        points,
        covered,
        height,
        volume,
        evidence,
        empty ? 0 : motion(cell, 0),
        empty ? 0 : motion(cell, 1),
        empty ? 0 : motion(cell, 2));
  }

  private boolean hasMoved(int cell) {
    int known = count(cell) - first.unknown[cell] - second.unknown[cell];
    int matched = known - first.alone[cell] - second.alone[cell];
    return 2 * (first.moved[cell] + second.moved[cell]) > matched;
  }

  private boolean isSteep(int cell) {
    return first.steep[cell] || second.steep[cell];
  }

  private int count(int cell) {
    return first.points[cell] + second.points[cell];
  }

  private double motion(int cell, int axis) {
    return (first.motion[axis][cell] + second.motion[axis][cell]) / count(cell);
  }
}
