package org.adaptiveot.survey.registration;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;

/**
 * Where some blocks lie.
 *
 * @param radius their root mean square distance from the centre
 * @param probes some of their places, at which transforms are compared
 */
record SharedGround(double[] centre, double radius, List<double[]> probes) {
  private static final int PROBES = 64;

  static SharedGround of(List<BlockMatch> blocks) {
    double[] centre = new double[3];
    double area = area(blocks);
    for (BlockMatch block : blocks) {
      Dense.addTo(centre, 0, block.area() / area, block.place());
    }
    double square = 0;
    for (BlockMatch block : blocks) {
      square += block.area() / area * Dense.squaredDistance(block.place(), centre);
    }
    List<double[]> probes = evenly(blocks, PROBES).stream().map(BlockMatch::place).toList();
    return new SharedGround(centre, Math.max(Math.sqrt(square), blocks.get(0).side() / 2), probes);
  }

  /** In whole blocks. */
  static double area(List<BlockMatch> blocks) {
    return blocks.stream().mapToDouble(BlockMatch::area).sum();
  }

  /** How far a unit of a parameter moves a typical block. */
  double lever(int parameter) {
    return parameter <= Transform.Z ? 1 : parameter == Transform.DOME ? radius * radius : radius;
  }

  /** The root mean square distance between the blocks' images under two transforms. */
  double distance(Transform one, Transform other) {
    return one.distance(other, probes);
  }

  /** At most so many of a list, by golden-ratio steps, which keep time with no grid. */
  static <T> List<T> evenly(List<T> all, int most) {
    if (all.size() <= most) {
      return all;
    }
    return IntStream.range(0, most)
        .mapToObj(i -> all.get((int) ((i + i * 0.6180339887 % 1) * all.size() / most)))
        .toList();
  }
}
