package org.adaptiveot.survey.fates;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** A removed and an appeared object of about one size, which may be one and the same. */
public record Candidate(Body removed, Body appeared) implements Serializable {
  /**
   * A bounded number of pairs for each object: its nearest in size and place, where crossing the
   * whole survey weighs as much as the largest difference in size.
   */
  public static List<Candidate> among(List<Body> removed, List<Body> appeared) {
    if (removed.isEmpty() || appeared.isEmpty()) {
      return List.of();
    }
    Vector3D first = removed.get(0).region().centre();
    double span =
        Stream.concat(removed.stream(), appeared.stream())
            .mapToDouble(body -> body.region().centre().distance(first) + diameter(body))
            .max()
            .orElseThrow();
    double[][] sources =
        removed.stream().map(body -> features(body, span)).toArray(double[][]::new);
    double[][] targets =
        appeared.stream().map(body -> features(body, span)).toArray(double[][]::new);
    KdTree ofSources = new KdTree(sources);
    KdTree ofTargets = new KdTree(targets);
    Set<Long> pairs = new TreeSet<>();
    for (int i = 0; i < sources.length; i++) {
      for (int j : ofTargets.nearest(sources[i], ObjectTuning.CANDIDATES)) {
        pairs.add((long) i * targets.length + j);
      }
    }
    for (int j = 0; j < targets.length; j++) {
      for (int i : ofSources.nearest(targets[j], ObjectTuning.CANDIDATES)) {
        pairs.add((long) i * targets.length + j);
      }
    }
    List<Candidate> candidates = new ArrayList<>();
    for (long pair : pairs) {
      int i = (int) (pair / targets.length);
      int j = (int) (pair % targets.length);
      if (IntStream.range(0, 4).allMatch(k -> Math.abs(sources[i][k] - targets[j][k]) < 1)) {
        candidates.add(new Candidate(removed.get(i), appeared.get(j)));
      }
    }
    return candidates;
  }

  /** The displacement, if a rigid fit confirms it. This is the costly step. */
  public Optional<Displacement> confirmed() {
    boolean near = distance() < ObjectTuning.NEAR * diameter(removed);
    // A flat top fits another at any height above the ground.
    double deeper = Math.abs(removed.region().size().depth() - appeared.region().size().depth());
    return RigidFit.ofWhole(removed, appeared, near)
        .filter(match -> !match.plain() || deeper < ErrorModel.CERTAIN * match.residual())
        .map(
            match ->
                new Displacement(
                    removed, appeared, match.motion(), match.residual(), match.misfit()));
  }

  private double distance() {
    return removed.region().centre().distance(appeared.region().centre());
  }

  /** That of a disc with the object's area. */
  static double diameter(Body body) {
    return 2 * Math.sqrt(body.region().size().surfaceArea() / Math.PI);
  }

  /**
   * The logarithms of volume, length, width and depth, in steps of the largest difference, and then
   * the place.
   */
  private static double[] features(Body body, double span) {
    double[] variances =
        SampledSurface.scatter(Arrays.stream(SampledSurface.pointsOf(body))).axes().variances();
    Vector3D centre = body.region().centre();
    return new double[] {
      Math.log(body.region().volume()) / 2 / ObjectTuning.SAME_SIZE,
      Math.log(variances[2]) / 2 / ObjectTuning.SAME_SIZE,
      Math.log(variances[0] + variances[1] + Double.MIN_NORMAL) / 2 / ObjectTuning.SAME_SIZE,
      Math.log(body.region().size().depth() + Double.MIN_NORMAL) / 2 / ObjectTuning.SAME_SIZE,
      centre.getX() / span,
      centre.getY() / span
    };
  }
}
