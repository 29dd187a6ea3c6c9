package org.adaptiveot.survey.detect;

import java.io.Serializable;
import java.util.List;

/**
 * Where scanners stood, in the first epoch's frame.
 *
 * @param places x, y and z of each
 * @param stated whether the user gave them. A file's pose may be a mere offset, and counts for less
 */
public record Scanners(List<double[]> places, boolean stated) implements Serializable {
  public static final Scanners NONE = new Scanners(List.of(), false);

  /** The cosine between a normal and the way to the nearest scanner; zero if there is none. */
  double facing(double[] place, double[] normal) {
    double nearest = Double.POSITIVE_INFINITY;
    double cosine = 0;
    for (double[] scanner : places) {
      double x = scanner[0] - place[0];
      double y = scanner[1] - place[1];
      double z = scanner[2] - place[2];
      double square = x * x + y * y + z * z;
      if (square < nearest && square > 0) {
        nearest = square;
        cosine = (x * normal[0] + y * normal[1] + z * normal[2]) / Math.sqrt(square);
      }
    }
    return cosine;
  }
}
