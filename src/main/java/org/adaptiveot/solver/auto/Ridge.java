package org.adaptiveot.solver.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.math.Dense;

/**
 * A convex function of direction·u: a sum of bends. Its parameters are the direction's entries,
 * then each bend's.
 *
 * @param direction of about unit length
 * @param stiffness the Gaussian map's against a push along the direction where the ridge was found
 */
record Ridge(double[] direction, List<Bend> bends, double stiffness) {
  /** Beyond this factor from one, a size would cost the objective its digits. */
  private static final double EXTREME = 1e3;

  boolean isModerate() {
    return Dense.norm(direction) < 10
        && bends.stream()
            .allMatch(
                bend ->
                    bend.height() < EXTREME * stiffness
                        && bend.width() < EXTREME
                        && bend.width() > 1 / EXTREME);
  }

  int size() {
    return direction.length + Bend.SIZE * bends.size();
  }

  double[] parameters() {
    return bends.stream().map(Bend::parameters).reduce(direction, Dense::joined);
  }

  Ridge withParameters(double[] parameters, int from) {
    int first = from + direction.length;
    return new Ridge(
        Arrays.copyOfRange(parameters, from, first),
        IntStream.range(0, bends.size())
            .mapToObj(j -> Bend.of(parameters, first + Bend.SIZE * j))
            .toList(),
        stiffness);
  }

  Ridge with(Bend bend) {
    return new Ridge(direction, Stream.concat(bends.stream(), Stream.of(bend)).toList(), stiffness);
  }

  /** Writes the value, slope and curvature at z = direction·u. */
  void expand(double z, double[] jet) {
    Arrays.fill(jet, 0);
    for (int j = 0; j < bends.size(); j++) {
      bends.get(j).addTo(jet, z);
    }
  }

  /** About the means of value, slope and curvature under a standard normal law. */
  double[] means() {
    double[] jet = new double[3];
    bends.forEach(bend -> bend.blurred().addTo(jet, 0));
    return jet;
  }
}
