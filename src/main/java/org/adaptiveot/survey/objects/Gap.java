package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The space between a facet of something that only one epoch has and the other epoch's surface
 * behind it, column by column. Only the stretch of a column between those two counts, so a tunnel's
 * floor does not disturb its crown, nor the talus an overhang.
 */
final class Gap {
  private final IndexedEpoch own;
  private final IndexedEpoch other;
  private final Facet facet;
  private final double error;
  private final double shallow;
  private final ColumnGrid grid;
  private final BitSet footprint;

  /** The foremost of the facet's points in each column. */
  private final double[] tops;

  /** The ends of the stretch that counts. */
  private final double[] fronts;

  private final double[] backs;

  /** The changed points in that stretch: of this epoch, the facet's included, and of the other. */
  private final int[] changed;

  private final BitSet opposed = new BitSet();
  private final ColumnHeights outer;
  private final ColumnHeights inner;
  private double backed;

  private Gap(IndexedEpoch own, IndexedEpoch other, Facet facet, DetectionSettings settings) {
    this.own = own;
    this.other = other;
    this.facet = facet;
    error = settings.registrationError();
    shallow = ObjectTuning.SHALLOW * settings.spacing();
    grid = ColumnGrid.fitting(own.places, facet, settings.spacing());
    footprint = grid.footprint();
    tops = filled(Double.NEGATIVE_INFINITY);
    fronts = filled(Double.NEGATIVE_INFINITY);
    backs = filled(Double.POSITIVE_INFINITY);
    changed = new int[grid.size];
    outer = new ColumnHeights(grid);
    inner = new ColumnHeights(grid);

    // Solid ground is never far behind a face, while a crown may be far above it.
    double reach = facet.isPlumb() ? Double.POSITIVE_INFINITY : Math.sqrt(grid.size) * grid.side;
    Box swept = swept(reach);
    findStretches(swept, reach);
    BitSet wanted = spreadStretches();
    gather(own, outer, swept, column -> changed[column]++);
    gather(other, inner, swept, opposed::set);
    outer.bridge(wanted);
    inner.bridge(wanted);
    inner.extend(wanted);
  }

  /** The gap behind a facet, or beneath it if the other epoch has next to nothing behind. */
  static Gap of(IndexedEpoch own, IndexedEpoch other, Facet facet, DetectionSettings settings) {
    Gap gap = new Gap(own, other, facet, settings);
    if (facet.isPlumb() || gap.backed > ObjectTuning.BACKED) {
      return gap;
    }
    Gap plumb = new Gap(own, other, Facet.plumb(facet.points()), settings);
    return plumb.backed > 2 * gap.backed ? plumb : gap;
  }

  /** Adds the columns, with the rim of all but plants, whose outer end lies in a window's core. */
  void addTo(GapSums sums, Box core) {
    BitSet columns = own.isFoliage(facet.points()) ? footprint : withRim();
    for (int column : columns.stream().toArray()) {
      double gap = gap(column);
      if (!Double.isNaN(gap)) {
        Vector3D front = grid.place(column, outer.heights[column]);
        if (core.holds(front.getX(), front.getY())) {
          add(sums, column, gap);
        }
      }
    }
  }

  private void add(GapSums sums, int column, double gap) {
    // Where two facets meet, they share the column.
    double share =
        grid.counts[column] == 0
            ? 1
            : (double) grid.counts[column] / Math.max(grid.counts[column], changed[column]);
    double area = share * grid.side * grid.side;
    double bump = bump(column);
    sums.volume += gap * area;
    sums.variance += bump * bump * area * area;
    sums.measuredArea += area;
    sums.unseenVolume += inner.guessed.get(column) ? gap * area : 0;
    add(sums.solid, Math.max(0, gap) * area, column, inner.heights[column] + gap / 2);
    if (!footprint.get(column)) {
      add(sums.surroundings, area, column, inner.heights[column]);
      sums.rimColumns++;
      sums.footColumns +=
          fronts[column] - inner.heights[column] > 3 * (inner.heights[column] - backs[column])
              ? 1
              : 0;
      return;
    }
    boolean edge = !grid.isSurrounded(footprint, column, 4);
    double covered =
        edge && outer.counts[column] > 0
            ? Math.min(share, (double) grid.counts[column] / outer.counts[column])
                * grid.side
                * grid.side
            : area;
    double thickness = Math.max(0, tops[column] - inner.heights[column]);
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
      double spread = Math.sqrt(outer.variance(column) * outer.counts[column]);
      sums.roughColumns += Math.max(Math.abs(bump), spread) > grid.side ? 1 : 0;
    }
  }

  private void add(Scatter scatter, double weight, int column, double height) {
    Vector3D place = grid.place(column, height);
    scatter.add(weight, place.getX(), place.getY(), place.getZ());
  }

  private double gap(int column) {
    return outer.heights[column] - inner.heights[column];
  }

  /** How far a column's gap lies from its neighbours', as the error of one column. */
  private double bump(int column) {
    double sum = 0;
    double count = 0;
    for (int n = 0; n < 4; n++) {
      double gap = gap(column + grid.around[n]);
      sum += Double.isNaN(gap) ? 0 : gap;
      count += Double.isNaN(gap) ? 0 : 1;
    }
    return count == 0 ? gap(column) : (gap(column) - sum / count) / Math.sqrt(1 + 1 / count);
  }

  private boolean isClear(int column) {
    return gap(column)
        > GapSums.NORMAL_95
            * Math.sqrt(error * error + outer.variance(column) + inner.variance(column));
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
      for (int column : front.stream().toArray()) {
        if (ring == 0 || isClear(column)) {
          for (int step : grid.around) {
            int near = column + step;
            if (!columns.get(near) && isRim(near)) {
              next.set(near);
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
    boolean deep = outer.counts[column] > 0 && Math.abs(gap(column)) > shallow;
    return changed[column] == 0 && !opposed.get(column) && !deep;
  }

  /** The plan of all that the columns can meet. */
  private Box swept(double reach) {
    Box box = own.bounds(facet.points()).grown(ColumnGrid.MARGIN * grid.side);
    if (facet.isPlumb()) {
      return box;
    }
    double east = -reach * facet.direction().getX();
    double north = -reach * facet.direction().getY();
    return box.spanning(
        new Box(box.west() + east, box.south() + north, box.east() + east, box.north() + north));
  }

  /** A stretch runs from the facet's foremost point to the other epoch's first one behind that. */
  private void findStretches(Box swept, double reach) {
    for (int p : facet.points()) {
      int column = grid.columnOf(own.places, p);
      double height = grid.heightOf(own.places, p);
      tops[column] = Math.max(tops[column], height);
      backs[column] = Math.min(backs[column], height);
    }
    double[] bases = filled(Double.NEGATIVE_INFINITY);
    other.forEachNear(
        swept,
        p -> {
          int column = grid.columnOf(other.places, p);
          double height = grid.heightOf(other.places, p);
          if (column >= 0 && height < tops[column] && height > tops[column] - reach) {
            bases[column] = Math.max(bases[column], height);
          }
        });
    int occupied = 0;
    for (int column = 0; column < grid.size; column++) {
      fronts[column] = tops[column];
      occupied += grid.counts[column] > 0 ? 1 : 0;
      if (Double.isFinite(bases[column])) {
        backs[column] = Math.min(backs[column], bases[column]);
        backed++;
      }
    }
    backed /= occupied;
  }

  /**
   * Gives each column its neighbours' stretches too, then hands them outwards, a side longer at
   * both ends for each step. Returns the columns that have one.
   */
  private BitSet spreadStretches() {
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
    return reached;
  }

  private void gather(IndexedEpoch epoch, ColumnHeights surface, Box swept, IntConsumer alone) {
    epoch.forEachNear(
        swept,
        p -> {
          int column = grid.columnOf(epoch.places, p);
          double height = grid.heightOf(epoch.places, p);
          if (column >= 0 && height >= backs[column] && height <= fronts[column]) {
            if (epoch.epoch.cloud().isFirstReturn(p)) {
              surface.add(column, height);
            }
            if (epoch.isAlone(p)) {
              alone.accept(column);
            }
          }
        });
  }

  private double[] filled(double value) {
    double[] values = new double[grid.size];
    Arrays.fill(values, value);
    return values;
  }
}
