package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * The connected sets among some points of an epoch. Their voxels are kept as vertical runs, and
 * runs that touch, if only at a corner, are connected.
 */
final class VoxelRuns {
  private static final int[][] AHEAD = {{0, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}};

  private static final class Run {
    final int column;
    final int row;
    int bottom;
    int top;

    Run(int column, int row, int level) {
      this.column = column;
      this.row = row;
      bottom = level;
      top = level;
    }
  }

  private final IndexedEpoch own;
  private final int[] points;
  private final VoxelTable squares = new VoxelTable(64);
  private final List<Run> runs = new ArrayList<>();
  private final int[] firstRun;
  private final int[] runOf;
  private final DisjointSets sets;

  VoxelRuns(IndexedEpoch own, int[] points) {
    this.own = own;
    this.points = points;
    Places places = own.places;
    long[] voxels = new long[points.length];
    int[] witness = new int[points.length];
    for (int n = 0; n < points.length; n++) {
      int p = points[n];
      int square = squares.add(VoxelTable.key(own.step(places.x()[p]), own.step(places.y()[p]), 0));
      witness[square] = p;
      voxels[n] = ((long) square << 32) + own.step(places.z()[p]);
    }
    Arrays.sort(voxels);
    firstRun = new int[squares.size() + 1];
    for (long voxel : voxels) {
      int level = (int) voxel;
      int square = (int) ((voxel - level) >> 32);
      if (firstRun[square + 1] == 0 || level > runs.get(runs.size() - 1).top + 1) {
        int p = witness[square];
        runs.add(new Run(own.step(places.x()[p]), own.step(places.y()[p]), level));
        firstRun[square + 1] = runs.size();
      }
      runs.get(runs.size() - 1).top = level;
    }
    runOf = Arrays.stream(points).map(p -> runAt(places, p, 0)).toArray();
    sets = new DisjointSets(runs.size());
    connect();
  }

  /** The points of each set, by its name. */
  SortedMap<Integer, int[]> sets() {
    int[] sizes = new int[runs.size()];
    for (int run : runOf) {
      sizes[sets.find(run)]++;
    }
    int[][] members = new int[runs.size()][];
    SortedMap<Integer, int[]> named = new TreeMap<>();
    for (int n = points.length - 1; n >= 0; n--) {
      int set = sets.find(runOf[n]);
      if (members[set] == null) {
        members[set] = new int[sizes[set]];
        named.put(set, members[set]);
      }
      members[set][--sizes[set]] = points[n];
    }
    return named;
  }

  /** The name of the set at or next to a point of any epoch, or -1. */
  int setAt(Places places, int p) {
    int run = runAt(places, p, 1);
    return run < 0 ? -1 : sets.find(run);
  }

  /**
   * Extends some sets down to the other epoch. A scan from above sees roofs without their walls and
   * crowns without their trunks, which only the space beneath connects.
   *
   * @param floor picks from two heights of the other epoch the one at which a run ends
   */
  void lower(IntPredicate chosen, IndexedEpoch other, DoubleBinaryOperator floor) {
    double[] z = other.places.z();
    double[] end = new double[1];
    for (int n = 0; n < runs.size(); n++) {
      Run run = runs.get(n);
      if (chosen.test(sets.find(n))) {
        end[0] = Double.NaN;
        other.forEachIn(
            run.column,
            run.row,
            p -> {
              if (z[p] < (run.top + 1) * own.side) {
                end[0] = Double.isNaN(end[0]) ? z[p] : floor.applyAsDouble(end[0], z[p]);
              }
            });
        run.bottom = Double.isNaN(end[0]) ? run.bottom : Math.min(run.bottom, own.step(end[0]));
      }
    }
    connect();
  }

  private int runAt(Places places, int p, int slack) {
    int square = squares.find(VoxelTable.key(own.step(places.x()[p]), own.step(places.y()[p]), 0));
    int level = own.step(places.z()[p]);
    if (square != VoxelTable.ABSENT) {
      for (int n = firstRun[square]; n < firstRun[square + 1]; n++) {
        if (level >= runs.get(n).bottom - slack && level <= runs.get(n).top + slack) {
          return n;
        }
      }
    }
    return -1;
  }

  private void connect() {
    for (int n = 0; n < runs.size(); n++) {
      Run run = runs.get(n);
      for (int[] step : AHEAD) {
        int square = squares.find(VoxelTable.key(run.column + step[0], run.row + step[1], 0));
        if (square != VoxelTable.ABSENT) {
          for (int m = firstRun[square]; m < firstRun[square + 1]; m++) {
            if (runs.get(m).bottom <= run.top + 1 && run.bottom <= runs.get(m).top + 1) {
              sets.unite(n, m);
            }
          }
        }
      }
    }
  }
}
