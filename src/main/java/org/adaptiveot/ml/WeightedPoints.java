package org.adaptiveot.ml;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.jobs.transport.Loaded;
import org.adaptiveot.math.Dense;

/** A sample in memory. It keeps its own copy of the numbers. */
public final class WeightedPoints {
  private final Block block;

  private WeightedPoints(Block block) {
    this.block = block;
  }

  /**
   * Points of equal weight.
   *
   * @param points {@code points[i][j]} is coordinate j of point i
   * @throws IllegalArgumentException if there are none, their lengths differ or a number is not
   *     finite
   */
  public static WeightedPoints of(double[][] points) {
    return of(points, Dense.filled(points.length, 1));
  }

  /**
   * Points with a weight each.
   *
   * @param weights zero or more, on any scale
   * @throws IllegalArgumentException as {@link #of(double[][])} does, or for a negative weight
   */
  public static WeightedPoints of(double[][] points, double[] weights) {
    if (points.length == 0 || points[0].length == 0 || weights.length != points.length) {
      throw new InputException(
          "A sample needs points with coordinates, and a weight for each. There are %d points and %d weights."
              .formatted(points.length, weights.length));
    }
    for (int i = 0; i < points.length; i++) {
      if (points[i].length != points[0].length
          || !Arrays.stream(points[i]).allMatch(Double::isFinite)) {
        throw new InputException(
            "Point %d is %s. It needs %d finite coordinates."
                .formatted(i, Arrays.toString(points[i]), points[0].length));
      }
      if (!(weights[i] >= 0 && Double.isFinite(weights[i]))) {
        throw new InputException(
            "Weight %d is %s. It must be finite and zero or more.".formatted(i, weights[i]));
      }
    }
    return new WeightedPoints(Block.ofRows(points, weights.clone()));
  }

  /** A copy of the points, one to a row. */
  public double[][] points() {
    return block.rows();
  }

  /** A copy of the weights. */
  public double[] weights() {
    return block.weights().clone();
  }

  Block block() {
    return block;
  }

  /** The images of points, of which there may be none, under a map of this dimension. */
  static double[][] images(double[][] points, BlockFunction map, int dimension) {
    if (points.length == 0) {
      return new double[0][];
    }
    PointColumns.requireDimension(dimension, points[0].length);
    return of(points).through(map).points();
  }

  WeightedPoints through(BlockFunction map) {
    return new WeightedPoints(MemorySample.of(block).push(map).collect());
  }

  static List<Loaded> load(WeightedPoints source, WeightedPoints target) {
    return load(List.of(source, target), List.of("The source", "The target"));
  }

  /** Samples of one dimension, under the names that messages give them. */
  static List<Loaded> load(List<WeightedPoints> samples, List<String> names) {
    Loaded[] loaded = new Loaded[samples.size()];
    int dimension = samples.get(0).block.dimension();
    for (int k = 0; k < loaded.length; k++) {
      Block block = samples.get(k).block;
      if (block.dimension() != dimension) {
        throw new InputException(
            "%s has %d dimensions and %s has %d. They must have the same."
                .formatted(names.get(0), dimension, names.get(k), block.dimension()));
      }
      loaded[k] = Loaded.of(names.get(k), block);
    }
    return List.of(loaded);
  }
}
