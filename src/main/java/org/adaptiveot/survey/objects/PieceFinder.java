package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Geometry;

/**
 * Finds connected sets in a whole window, so that its neighbours measure them in the same
 * direction, and sums up what lies in the core.
 */
final class PieceFinder {
  final List<Piece> pieces = new ArrayList<>();

  private final DetectionSettings settings;
  private final Box core;

  /** The band between these two is seen alike by the windows on both sides. */
  private final Box outer;

  private final Box inner;

  PieceFinder(DetectionSettings settings, Box core) {
    this.settings = settings;
    this.core = core;
    double band = Math.max(ObjectTuning.BAND * settings.spacing(), 3 * settings.cell());
    outer = core.grown(band);
    inner = core.grown(-band);
  }

  /** Adds what only one epoch has, and returns the index of the piece of each of its points. */
  int[] findAlone(Change change, IndexedEpoch own, IndexedEpoch other) {
    int[] pieceOf = new int[own.places.size()];
    Arrays.fill(pieceOf, WindowObjects.NO_PIECE);
    Fate kind = change == Change.REMOVED ? Fate.REMOVED : Fate.APPEARED;
    for (int[] set : connected(own, change, other, Math::max).sets().values()) {
      int[] near = within(outer, own, set);
      if (isWorthMeasuring(own, near)) {
        Piece piece = piece(kind, own, near);
        for (Facet facet : Facet.of(own, set)) {
          int[] points = within(outer, own, facet.points());
          if (points.length > 0) {
            Gap.of(own, other, new Facet(facet.direction(), points, facet.slant()), settings)
                .addTo(piece.gap, core);
          }
        }
        for (int p : near) {
          pieceOf[p] = pieces.size();
        }
        pieces.add(piece);
      }
    }
    return pieceOf;
  }

  /** Adds what moved. The first epoch's points give its shape, and the second's count too. */
  void findMoved(IndexedEpoch first, IndexedEpoch second) {
    VoxelRuns runs = connected(first, Change.MOVED, second, Math::min);
    Map<Integer, Piece> bySet = new HashMap<>();
    runs.sets()
        .forEach(
            (name, set) -> {
              int[] near = within(outer, first, set);
              if (isWorthMeasuring(first, near)) {
                Piece piece = piece(Fate.MOVED, first, near);
                for (Facet facet : Facet.of(first, set)) {
                  addArea(piece.gap, first, facet);
                }
                bySet.put(name, piece);
                pieces.add(piece);
              }
            });
    for (int p : within(core, second, second.pointsThat(Change.MOVED))) {
      Piece piece = bySet.get(runs.setAt(second.places, p));
      if (piece != null) {
        piece.points.add(second, p);
      }
    }
  }

  private static VoxelRuns connected(
      IndexedEpoch own, Change change, IndexedEpoch other, DoubleBinaryOperator floor) {
    VoxelRuns runs = new VoxelRuns(own, own.pointsThat(change));
    BitSet upright = new BitSet();
    runs.sets().forEach((name, set) -> upright.set(name, Facet.whole(own, set).isPlumb()));
    runs.lower(upright::get, other, floor);
    return runs;
  }

  private boolean isWorthMeasuring(IndexedEpoch own, int[] near) {
    return near.length >= ObjectTuning.FEWEST_POINTS
        || within(inner, own, near).length < near.length;
  }

  private Piece piece(Fate kind, IndexedEpoch own, int[] near) {
    Places places = own.places;
    long[] links =
        Arrays.stream(near)
            .filter(p -> !inner.holds(places.x()[p], places.y()[p]))
            .mapToLong(
                p ->
                    name(
                        kind.name().hashCode(),
                        own.step(places.x()[p]),
                        own.step(places.y()[p]),
                        own.step(places.z()[p])))
            .distinct()
            .toArray();
    int[] held = within(core, own, near);
    long id =
        name(
            Double.doubleToLongBits(core.west()),
            Double.doubleToLongBits(core.south()),
            pieces.size());
    Piece piece =
        new Piece(
            id,
            kind,
            links,
            outline(places, near),
            kind == Fate.MOVED ? ShapeSample.NONE : sample(own.epoch.cloud(), held));
    for (int p : held) {
      piece.points.add(own, p);
    }
    return piece;
  }

  private Geometry outline(Places places, int[] near) {
    ColumnGrid cells = new ColumnGrid(places, Facet.plumb(near), settings.cell());
    return Outline.of(cells, inCore(cells, 0));
  }

  /** The columns of a footprint whose middles, at a height, lie in the core. */
  private BitSet inCore(ColumnGrid grid, double height) {
    BitSet columns = grid.footprint();
    for (int column : columns.stream().toArray()) {
      Vector3D middle = grid.place(column, height);
      columns.set(column, core.holds(middle.getX(), middle.getY()));
    }
    return columns;
  }

  private void addArea(GapSums sums, IndexedEpoch own, Facet facet) {
    int[] points = within(outer, own, facet.points());
    if (points.length > 0) {
      ColumnGrid grid =
          ColumnGrid.fitting(
              own.places, new Facet(facet.direction(), points, 1), settings.spacing());
      double height =
          Arrays.stream(points)
              .mapToDouble(p -> grid.heightOf(own.places, p))
              .average()
              .orElseThrow();
      BitSet held = inCore(grid, height);
      int columns = held.cardinality();
      double area = columns * grid.side * grid.side / facet.slant();
      sums.columns += columns;
      sums.area += area;
      sums.plumbArea += facet.isPlumb() ? area : 0;
      sums.facing = sums.facing.add(area, facet.direction());
      sums.volume += area * meanSweep(own, points, grid, held);
    }
  }

  /** The motion across the surface, as a mean over some columns, however many points each holds. */
  private static double meanSweep(IndexedEpoch own, int[] points, ColumnGrid grid, BitSet columns) {
    Motions motions = own.epoch.motions();
    float[] normal = own.findings.normal();
    double sum = 0;
    double weights = 0;
    for (int p : points) {
      int column = grid.columnOf(own.places, p);
      if (columns.get(column)) {
        double across =
            motions.dx()[p] * normal[3 * p]
                + motions.dy()[p] * normal[3 * p + 1]
                + motions.dz()[p] * normal[3 * p + 2];
        sum += Math.abs(across) / grid.counts[column];
        weights += 1.0 / grid.counts[column];
      }
    }
    return weights > 0 ? sum / weights : 0;
  }

  /** The points as they were scanned, since the motion around a displaced object is not its own. */
  private static ShapeSample sample(Cloud cloud, int[] points) {
    double[][] axes = {cloud.x(), cloud.y(), cloud.z()};
    double[] places = new double[3 * points.length];
    Arrays.setAll(places, n -> axes[n % 3][points[n / 3]]);
    return ShapeSample.of(places);
  }

  private static int[] within(Box box, IndexedEpoch own, int[] points) {
    return Arrays.stream(points)
        .filter(p -> box.holds(own.places.x()[p], own.places.y()[p]))
        .toArray();
  }

  /** A 64-bit hash: among a million names, two coincide once in 37 million surveys. */
  private static long name(long... numbers) {
    long name = 0;
    for (long number : numbers) {
      name = ShapeSample.mixed(name + number);
    }
    return name;
  }
}
