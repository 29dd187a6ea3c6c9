package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.SurveyTuning.FOLIAGE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;
import org.locationtech.jts.geom.Geometry;

/**
 * Finds connected sets in a whole window, so that its neighbours measure them in the same
 * direction, and sums up what lies in the core.
 */
final class PieceFinder {
  final List<Piece> pieces = new ArrayList<>();
  final Faces faces = new Faces();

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
  int[] findAlone(Findings own, Findings other) {
    int[] pieceOf = new int[own.epoch().size()];
    Arrays.fill(pieceOf, WindowObjects.NO_PIECE);
    Fate kind = own.alone() == Change.REMOVED ? Fate.REMOVED : Fate.APPEARED;
    for (int[] set :
        new Components(own, pointsThat(own, own.alone()), Components.FINEST).sets().values()) {
      int[] near = within(outer, own, set);
      if (isWorthMeasuring(own, near)) {
        int level = levelOf(own, set);
        Piece piece = piece(kind, own, near, level);
        for (Facet facet : Facet.of(own, other, set)) {
          int[] points = within(outer, own, facet.points());
          if (points.length > 0) {
            new Gap(
                    own,
                    other,
                    new Facet(facet.direction(), points, facet.slant()),
                    level,
                    settings)
                .addTo(piece.gap, isFoliage(own.cloud(), points), core, faces);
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
  void findMoved(Findings first, Findings second) {
    // Motion is known no finer than its nodes.
    Components sets = new Components(first, pointsThat(first, Change.MOVED), Components.FINEST + 1);
    Map<Integer, Piece> bySet = new HashMap<>();
    sets.sets()
        .forEach(
            (name, set) -> {
              int[] near = within(outer, first, set);
              if (isWorthMeasuring(first, near)) {
                pieces.add(piece(Fate.MOVED, first, near, levelOf(first, set)));
                bySet.put(name, pieces.get(pieces.size() - 1));
              }
            });
    int last = -1;
    Piece piece = null;
    for (int p : pointsThat(second, Change.MOVED)) {
      double x = second.along(Basis.PLUMB, 0, p, -1);
      double y = second.along(Basis.PLUMB, 1, p, -1);
      int set = core.holds(x, y) ? sets.setAt(x, y, second.along(Basis.PLUMB, 2, p, -1)) : -1;
      piece = set == last ? piece : bySet.get(set);
      last = set;
      if (piece != null) {
        piece.points.others++;
      }
    }
  }

  private static int[] pointsThat(Findings epoch, Change change) {
    byte[] classes = epoch.change();
    return IntStream.range(0, classes.length).filter(p -> classes[p] == change.code()).toArray();
  }

  /** The level at which most of some points were read. */
  private static int levelOf(Findings own, int[] points) {
    int[] counts = new int[Pyramid.WIDEST + 1];
    for (int p : points) {
      counts[own.level()[p]]++;
    }
    int level = 0;
    for (int passed = counts[0]; 2 * passed < points.length; passed += counts[level]) {
      level++;
    }
    return level;
  }

  /** Whether the classes or the returns of some points show them to be leaves. */
  private static boolean isFoliage(Cloud cloud, int[] points) {
    int leaves = 0;
    for (int p : points) {
      ObjectType type = ObjectType.ofClass(cloud.classes()[p] & 0xFF);
      leaves +=
          type == ObjectType.VEGETATION || (type == ObjectType.UNKNOWN && !cloud.isLastReturn(p))
              ? 1
              : 0;
    }
    return leaves > FOLIAGE * points.length;
  }

  private boolean isWorthMeasuring(Findings own, int[] near) {
    return near.length >= ObjectTuning.FEWEST_POINTS
        || within(inner, own, near).length < near.length;
  }

  private Piece piece(Fate kind, Findings own, int[] near, int level) {
    Cloud cloud = own.cloud();
    double side = own.epoch().pyramid().side(Components.FINEST);
    VoxelTable shared = new VoxelTable(0);
    for (int p : near) {
      if (!inner.holds(cloud.x()[p], cloud.y()[p])) {
        shared.add(VoxelTable.key(cloud.x()[p] / side, cloud.y()[p] / side, cloud.z()[p] / side));
      }
    }
    long[] links =
        Arrays.stream(shared.keys()).map(key -> name(kind.name().hashCode(), key)).toArray();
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
            outline(own, near, level),
            kind == Fate.MOVED ? ShapeSample.NONE : sample(cloud, held));
    for (int p : held) {
      piece.points.add(own, p);
    }
    return piece;
  }

  /** The points as they were scanned, since the motion around a displaced object is not its own. */
  private static ShapeSample sample(Cloud cloud, int[] points) {
    double[][] axes = {cloud.x(), cloud.y(), cloud.z()};
    double[] places = new double[3 * points.length];
    Arrays.setAll(places, n -> axes[n % 3][points[n / 3]]);
    return ShapeSample.of(places);
  }

  private static int[] within(Box box, Findings own, int[] points) {
    return Arrays.stream(points)
        .filter(p -> box.holds(own.cloud().x()[p], own.cloud().y()[p]))
        .toArray();
  }

  /** Around the raster cells in the core, with the gaps between a level's points closed. */
  private Geometry outline(Findings own, int[] near, int level) {
    ColumnGrid cells = new ColumnGrid(own, Facet.plumb(near), settings.cell());
    BitSet columns =
        cells.footprint(
            (int) Math.ceil(own.epoch().pyramid().side(level) / settings.cell() - 0.25));
    for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
      double x = (cells.lineOf(column) + 0.5) * settings.cell();
      columns.set(column, core.holds(x, (cells.rowOf(column) + 0.5) * settings.cell()));
    }
    return Outline.of(cells, columns);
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
