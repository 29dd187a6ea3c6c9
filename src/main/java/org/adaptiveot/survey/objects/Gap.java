package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.HeightField;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The space between a facet of something that only one epoch has and the other epoch's surface
 * behind it, column by column. Only the stretch of a column between those two counts, so a tunnel's
 * floor does not disturb its crown, nor the talus an overhang. The object stays as it was scanned,
 * since a strain in the motion would squeeze it, and the motion brings the other epoch to it.
 */
final class Gap {
  private final Findings own;
  private final Findings other;
  private final Facet facet;
  private final DetectionSettings settings;
  private final ColumnGrid grid;
  private final BitSet footprint;
  private final int[] ownPoints;
  private final int[] otherPoints;

  /** The foremost of the facet's points in each column. */
  private final double[] tops;

  /** The ends of the stretch that counts. */
  private final double[] fronts;

  private final double[] backs;

  /** The changed points in that stretch: of this epoch, the facet's included, and of the other. */
  private final int[] changed;

  private final int[] opposed;
  private final HeightField outer;
  private final HeightField inner;

  Gap(Findings own, Findings other, Facet facet, int level, DetectionSettings settings) {
    this.own = own;
    this.other = other;
    this.facet = facet;
    this.settings = settings;
    grid = new ColumnGrid(own, facet, sideFor(own, facet.points(), level));
    footprint = grid.footprint(1);
    tops = Dense.filled(grid.size, Double.NEGATIVE_INFINITY);
    fronts = Dense.filled(grid.size, Double.NEGATIVE_INFINITY);
    backs = Dense.filled(grid.size, Double.POSITIVE_INFINITY);
    changed = new int[grid.size];
    opposed = new int[grid.size];
    // Solid ground is never far behind a face, while a crown may be far above it.
    double reach = facet.isPlumb() ? Double.POSITIVE_INFINITY : Math.sqrt(grid.size) * grid.side;
    double[] low = {grid.low[0], grid.low[1], grid.low[2] - reach};
    double[] high = {grid.high[0], grid.high[1], grid.high[2] + (ObjectTuning.RIM + 1) * grid.side};
    int coarse = Math.max(Pyramid.GRAIN, level + 1);
    ownPoints = own.epoch().pyramid().pointsWithin(grid.basis, low, high, coarse);
    otherPoints = own.othersWithin(other, facet.points(), grid.basis, low, high, coarse);
    findStretches(reach);
    spreadStretches();
    outer = gather(own, ownPoints, 0, changed);
    inner = gather(other, otherPoints, other.lead(), opposed);
  }

  /**
   * Adds the columns whose outer end lies in a window's core, with the rim of all but plants. Those
   * across a face are also listed, with their points.
   */
  void addTo(GapSums sums, boolean foliage, Box core, Faces faces) {
    BitSet columns = foliage ? footprint : withRim();
    double[] place = grid.place(grid.size / 2, grid.high[2]).toArray();
    double start = grid.basis.along(2, place[0], place[1], place[2]);
    settings.measured(place);
    double shift = grid.basis.along(2, place[0], place[1], place[2]) - start;
    for (int column = columns.nextSetBit(0); column >= 0; column = columns.nextSetBit(column + 1)) {
      Vector3D front = grid.place(column, grid.side * outer.height(column));
      if (core.holds(front.getX(), front.getY())
          && outer.cover(column) > 0
          && inner.site(column) >= 0) {
        Prism prism = prism(column, shift);
        add(sums, column, prism);
        if (!facet.isPlumb()) {
          faces.prisms().add(prism);
        }
      }
    }

    if (!facet.isPlumb()) {
      claim(own, ownPoints, 0, columns, faces);
      claim(other, otherPoints, other.lead(), columns, faces);
    }
  }

  /** A column holds about two points of most of the surface, in steps of half a level. */
  private static double sideFor(Findings own, int[] points, int level) {
    double area = 0;
    double squares = 0;
    for (int p : points) {
      area += own.area()[p];
      squares += own.area()[p] * own.area()[p];
    }
    double side = own.epoch().pyramid().side(level);
    for (int step = 0; step < 4 && side * side > 3 * squares / area; step++) {
      side /= Math.sqrt(2);
    }
    return side;
  }

  private Prism prism(int column, double shift) {
    // Where two facets meet, they share the column.
    int site = outer.site(column);
    double share =
        grid.counts[site] == 0
            ? 1
            : (double) grid.counts[site] / Math.max(grid.counts[site], changed[site]);
    double area = share * outer.cover(column) * grid.side * grid.side;
    double gap = gap(column);
    // Rows of points place a step no better than half a row. A smooth edge has none.
    double step = grid.side * grid.side * (outer.testVariance(column) + inner.testVariance(column));
    double sheer = Math.min(1, 16 * step / (gap * gap + Double.MIN_NORMAL));
    // No scan saw where a surface ends beside a shadow, nor the depth over one.
    double unseen =
        outer.isSilhouette(column)
            ? HeightField.SILHOUETTE_ERROR
            : inner.cover(column) == 0
                ? HeightField.SILHOUETTE_ERROR
                : !footprint.get(column) || grid.isSurrounded(footprint, column, 4)
                    ? 0
                    : ObjectTuning.EDGE_ERROR * sheer * sheer;
    return new Prism(
        grid.place(column, grid.side * inner.height(column) + gap / 2),
        facet.direction(),
        area,
        (shift - own.lead() * gap) * area,
        -own.lead(),
        shift * area,
        (outer.variance(column) + inner.variance(column)) * grid.side * grid.side * area * area,
        unseen * Math.abs(gap) * area);
  }

  private void add(GapSums sums, int column, Prism prism) {
    double gap = gap(column);
    double base = grid.side * inner.height(column);
    prism.addTo(sums.volume, prism.shifted());
    add(sums.solid, Math.max(0, gap) * prism.area(), prism.middle());
    if (!footprint.get(column)) {
      add(sums.surroundings, prism.area(), grid.place(column, base));
      sums.rimColumns++;
      sums.toeArea += isClear(column) ? prism.area() : 0;
      sums.footColumns += fronts[column] - base > 3 * (base - backs[column]) ? 1 : 0;
      return;
    }
    boolean edge = !grid.isSurrounded(footprint, column, 4);
    double covered =
        edge && outer.count(column) > 0
            ? Math.min(
                prism.area(), grid.side * grid.side * grid.counts[column] / outer.count(column))
            : prism.area();
    double thickness = Math.max(0, tops[column] - base);
    sums.columns++;
    sums.clearColumns += isClear(column) ? 1 : 0;
    sums.area += covered / facet.slant();
    sums.plumbArea += facet.isPlumb() ? covered / facet.slant() : 0;
    sums.facing = sums.facing.add(covered / facet.slant(), facet.direction());
    sums.thickness = Math.max(sums.thickness, thickness * facet.slant());
    if (edge && grid.counts[column] > 0) {
      sums.edgeColumns++;
      sums.edgeThickness += thickness;
    } else if (grid.isSurrounded(footprint, column, 8)) {
      sums.innerColumns++;
      sums.innerThickness += gap;
      sums.roughColumns += outer.isDeep(column) ? 1 : 0;
    }
  }

  private static void add(PointMoments moments, double weight, Vector3D place) {
    moments.add(weight, place.getX(), place.getY(), place.getZ());
  }

  private double gap(int column) {
    return grid.side * (outer.height(column) - inner.height(column));
  }

  private boolean isClear(int column) {
    if (outer.site(column) < 0 || inner.site(column) < 0) {
      return false;
    }
    double white = (outer.variance(column) + inner.variance(column)) * grid.side * grid.side;
    return gap(column) > Normal.Z95 * Math.sqrt(settings.errors().ofMean(0) + white);
  }

  /**
   * The footprint, its neighbours, and theirs for as long as the gap stays clear. No column counts
   * for its own gap's sake, so noise adds nothing on average.
   */
  private BitSet withRim() {
    BitSet columns = (BitSet) footprint.clone();
    BitSet front = footprint;
    for (int ring = 0; ring < ObjectTuning.RIM; ring++) {
      BitSet next = new BitSet();
      for (int column = front.nextSetBit(0); column >= 0; column = front.nextSetBit(column + 1)) {
        if (ring == 0 || isClear(column)) {
          for (int step : grid.around) {
            if (!columns.get(column + step) && isRim(column + step)) {
              next.set(column + step);
            }
          }
        }
      }
      columns.or(next);
      front = next;
    }
    return columns;
  }

  private boolean isRim(int column) {
    boolean deep =
        outer.count(column) > 0
            && Math.abs(gap(column)) > ObjectTuning.SHALLOW * settings.spacing();
    return changed[column] == 0 && opposed[column] == 0 && !deep;
  }

  /** A stretch runs from the facet's foremost point to the other epoch's first one behind that. */
  private void findStretches(double reach) {
    for (int p : facet.points()) {
      int column = grid.columnOf(own, p, 0);
      double height = own.along(grid.basis, 2, p, 0);
      tops[column] = Math.max(tops[column], height);
      backs[column] = Math.min(backs[column], height);
    }
    double[] bases = Dense.filled(grid.size, Double.NEGATIVE_INFINITY);
    for (int p : otherPoints) {
      int column = grid.columnOf(other, p, other.lead());
      double height = other.along(grid.basis, 2, p, other.lead());
      if (column >= 0 && height < tops[column] && height > tops[column] - reach) {
        bases[column] = Math.max(bases[column], height);
      }
    }
    for (int column = 0; column < grid.size; column++) {
      fronts[column] = tops[column];
      backs[column] =
          Double.isFinite(bases[column]) ? Math.min(backs[column], bases[column]) : backs[column];
    }
  }

  /**
   * Gives each column its neighbours' stretches too, then hands them outwards, a side longer at
   * both ends for each step.
   */
  private void spreadStretches() {
    BitSet reached = new BitSet();
    int[] ring = IntStream.range(0, grid.size).filter(column -> grid.counts[column] > 0).toArray();
    for (int round = 0; round <= ObjectTuning.RIM; round++) {
      double[] front = Arrays.stream(ring).mapToDouble(column -> fronts[column]).toArray();
      double[] back = Arrays.stream(ring).mapToDouble(column -> backs[column]).toArray();
      BitSet next = new BitSet();
      for (int n = 0; n < ring.length; n++) {
        for (int k = -1; k < grid.around.length; k++) {
          int near = ring[n] + (k < 0 ? 0 : grid.around[k]);
          if (!reached.get(near)) {
            next.set(near);
            fronts[near] = Math.max(fronts[near], front[n] + grid.side);
            backs[near] = Math.min(backs[near], back[n] - grid.side);
          }
        }
      }
      reached.or(next);
      ring = next.stream().toArray();
    }
  }

  private HeightField gather(Findings epoch, int[] points, int lead, int[] alone) {
    HeightField field = new HeightField(grid.width, grid.size / grid.width);
    for (int p : points) {
      int column = stretchOf(epoch, p, lead);
      if (column >= 0 && !epoch.is(p, Findings.MIXED)) {
        if (epoch.cloud().isFirstReturn(p)) {
          grid.add(field, column, epoch, p, lead);
        }
        alone[column] += epoch.isAlone(p) ? 1 : 0;
      }
    }
    return field.finish();
  }

  private void claim(Findings epoch, int[] points, int lead, BitSet columns, Faces faces) {
    for (int p : points) {
      int column = stretchOf(epoch, p, lead);
      if (column >= 0 && columns.get(column)) {
        faces.of(epoch).set(p);
      }
    }
  }

  /** The column whose stretch holds a point, or -1. */
  private int stretchOf(Findings epoch, int p, int lead) {
    int column = grid.columnOf(epoch, p, lead);
    double height = epoch.along(grid.basis, 2, p, lead);
    return column >= 0 && height >= backs[column] && height <= fronts[column] ? column : -1;
  }
}
