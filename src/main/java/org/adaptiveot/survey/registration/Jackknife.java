package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.Transform.PARAMETERS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.registration.RobustFit.Equations;

/**
 * Leaves each part of the survey out of a fit in turn. The spread of those fits is an uncertainty
 * that holds although neighbouring blocks share their errors, and each part is judged by a fit that
 * it took no part in.
 *
 * @param step from the transform {@code at} to the fit to all parts
 * @param without for each part, the fit to all the others
 * @param covariance of a step of {@link RobustFit}
 */
record Jackknife(
    List<List<BlockMatch>> parts,
    Transform at,
    double[] step,
    List<Transform> without,
    double[][] covariance) {
  static Jackknife of(RobustFit fit, List<List<BlockMatch>> parts, Transform at) {
    List<Equations> own = parts.stream().map(part -> fit.equations(part, at, 0, null)).toList();
    Equations all = Equations.blank();
    for (Equations equations : own) {
      all = all.plus(1, equations);
    }
    double[] whole = fit.step(at, all);
    double[][] covariance = fit.sandwich(parts.stream().flatMap(List::stream).toList(), at, all);
    List<Transform> without = new ArrayList<>();
    for (Equations equations : own) {
      double[] step = fit.step(at, all.plus(-1, equations));
      without.add(fit.moved(at, 1, step));
      double[] change = Dense.plus(step, -1, whole);
      for (int k = 0; k < PARAMETERS; k++) {
        Dense.addTo(covariance[k], 0, change[k] * (1 - 1.0 / own.size()), change);
      }
    }
    return new Jackknife(parts, at, whole, without, covariance);
  }

  /** Halves some blocks along their longest extent until there are so many parts. */
  static List<List<BlockMatch>> split(List<BlockMatch> blocks, int parts) {
    if (parts < 2 || blocks.size() < 2) {
      return List.of(blocks);
    }
    int longest = 0;
    for (int axis = 1; axis < 3; axis++) {
      longest = length(blocks, axis) > length(blocks, longest) ? axis : longest;
    }
    int axis = longest;
    List<BlockMatch> sorted = new ArrayList<>(blocks);
    sorted.sort(Comparator.comparingDouble(block -> block.place()[axis]));
    int half = sorted.size() / 2;
    List<List<BlockMatch>> found = new ArrayList<>(split(sorted.subList(0, half), parts / 2));
    found.addAll(split(sorted.subList(half, sorted.size()), parts / 2));
    return found;
  }

  private static double length(List<BlockMatch> blocks, int axis) {
    DoubleSummaryStatistics along =
        blocks.stream().mapToDouble(block -> block.place()[axis]).summaryStatistics();
    return along.getMax() - along.getMin();
  }
}
