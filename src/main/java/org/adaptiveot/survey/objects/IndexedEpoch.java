package org.adaptiveot.survey.objects;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * An epoch with its findings, at places in either epoch's frame, sorted into squares of the plan.
 */
final class IndexedEpoch {
  final Epoch epoch;
  final Findings findings;
  final Places places;
  final double side;

  private final VoxelTable squares = new VoxelTable(1024);
  private int[] starts = {};
  private int[] order = {};

  IndexedEpoch(Epoch epoch, Findings findings, Places places, double side) {
    this.epoch = epoch;
    this.findings = findings;
    this.places = places;
    this.side = side;
  }

  /** The points of one class. */
  int[] pointsThat(Change change) {
    byte[] classes = findings.change();
    return IntStream.range(0, classes.length)
        .filter(p -> classes[p] == change.code() && !Double.isNaN(places.z()[p]))
        .toArray();
  }

  /** Whether a point was removed or appeared. */
  boolean isAlone(int p) {
    byte change = findings.change()[p];
    return change == Change.REMOVED.code() || change == Change.APPEARED.code();
  }

  /** Whether the classes or the returns of some points show them to be leaves. */
  boolean isFoliage(int[] points) {
    Cloud cloud = epoch.cloud();
    return Arrays.stream(points)
            .filter(
                p ->
                    ObjectType.ofClass(cloud.classes()[p] & 0xFF)
                        .map(type -> type == ObjectType.VEGETATION)
                        .orElse(!cloud.isLastReturn(p)))
            .count()
        > ObjectTuning.FOLIAGE * points.length;
  }

  /** The number of the square or voxel that holds a coordinate. */
  int step(double coordinate) {
    return (int) Math.floor(coordinate / side);
  }

  /** The least box that holds some points. */
  Box bounds(int[] points) {
    DoubleSummaryStatistics x =
        Arrays.stream(points).mapToDouble(p -> places.x()[p]).summaryStatistics();
    DoubleSummaryStatistics y =
        Arrays.stream(points).mapToDouble(p -> places.y()[p]).summaryStatistics();
    return new Box(x.getMin(), y.getMin(), x.getMax(), y.getMax());
  }

  /** Visits the points of every square that a box touches. */
  void forEachNear(Box box, IntConsumer visitor) {
    for (int row = step(box.south()); row <= step(box.north()); row++) {
      for (int column = step(box.west()); column <= step(box.east()); column++) {
        forEachIn(column, row, visitor);
      }
    }
  }

  void forEachIn(int column, int row, IntConsumer visitor) {
    if (starts.length == 0) {
      sort(); // a window without change never asks
    }
    int square = squares.find(VoxelTable.key(column, row, 0));
    if (square != VoxelTable.ABSENT) {
      for (int n = starts[square]; n < starts[square + 1]; n++) {
        visitor.accept(order[n]);
      }
    }
  }

  private void sort() {
    int[] squareOf = new int[places.size()];
    for (int p = 0; p < squareOf.length; p++) {
      squareOf[p] =
          Double.isNaN(places.z()[p])
              ? VoxelTable.ABSENT
              : squares.add(VoxelTable.key(step(places.x()[p]), step(places.y()[p]), 0));
    }
    starts = new int[squares.size() + 2];
    for (int square : squareOf) {
      starts[square + 2] += square == VoxelTable.ABSENT ? 0 : 1;
    }
    for (int square = 1; square < starts.length; square++) {
      starts[square] += starts[square - 1];
    }
    order = new int[squareOf.length];
    for (int p = 0; p < squareOf.length; p++) {
      if (squareOf[p] != VoxelTable.ABSENT) {
        order[starts[squareOf[p] + 1]++] = p;
      }
    }
  }
}
