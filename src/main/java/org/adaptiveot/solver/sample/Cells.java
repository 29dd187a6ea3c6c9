package org.adaptiveot.solver.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;

/**
 * Cuts points into compact cells, as in principal direction divisive partitioning (Boley, 1998).
 */
public final class Cells {
  private static final int POWER_STEPS = 8;

  private record Cell(Block points, Moments moments) {
    Cell(Block points) {
      this(points, Moments.of(points));
    }

    double scatter() {
      return moments.weight() * moments.radius() * moments.radius();
    }
  }

  private Cells() {}

  /**
   * The moments of at most so many cells, whose weights add up to one. The most scattered cell is
   * cut across its longest axis, again and again. The points' weights must be positive.
   */
  public static List<Moments> of(Block points, int count) {
    List<Cell> uncut = new ArrayList<>();
    var open = new PriorityQueue<Cell>(Comparator.comparingDouble(cell -> -cell.scatter()));
    open.add(new Cell(points.weighing(1)));
    while (!open.isEmpty() && uncut.size() + open.size() < count) {
      Cell cell = open.remove();
      double[][] normal = {longestAxis(cell.moments.covariance())};
      double[] heights = cell.points.times(normal).columns()[0];
      double level = Dense.dot(normal[0], cell.moments.mean());
      List<Block> halves =
          List.of(
              cell.points.where(i -> heights[i] > level),
              cell.points.where(i -> heights[i] <= level));
      if (halves.stream().anyMatch(half -> half.size() == 0)) {
        uncut.add(cell);
      } else {
        halves.forEach(half -> open.add(new Cell(half)));
      }
    }
    return Stream.concat(uncut.stream(), open.stream()).map(Cell::moments).toList();
  }

  /** Roughly the leading eigenvector. The start is uneven so that no symmetry can tie it. */
  private static double[] longestAxis(double[][] covariance) {
    double[] axis = new double[covariance.length];
    Arrays.setAll(axis, j -> Math.sin(1.0 + j * j));
    for (int step = 0; step < POWER_STEPS; step++) {
      axis = Dense.times(covariance, axis);
      axis = Dense.times(1 / Math.max(Dense.norm(axis), Double.MIN_NORMAL), axis);
    }
    return axis;
  }
}
