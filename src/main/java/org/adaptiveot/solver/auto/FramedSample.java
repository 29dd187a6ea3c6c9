package org.adaptiveot.solver.auto;

import java.util.Arrays;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.map.Frame;

/** One sample in its own frame, which is centred on its mean. */
record FramedSample(Frame frame, Sample sample, Moments moments, SampleSummary summary) {
  /** At most two passes over a sample in the data's units, whose moments are given. */
  static FramedSample of(Sample data, Moments moments, double[] scales, long seed) {
    Frame frame = new Frame(moments.mean(), scales);
    Sample sample = data.push(frame::enter);
    Moments centred = centred(moments, scales);
    return new FramedSample(frame, sample, centred, SampleSummary.of(sample, centred, seed));
  }

  /** The moments about the mean, with each column divided by its scale. */
  static Moments centred(Moments moments, double[] scales) {
    int d = scales.length;
    double[][] covariance = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int k = 0; k < d; k++) {
        boolean varies = varies(moments, j) && varies(moments, k);
        covariance[j][k] = varies ? moments.covariance()[j][k] / scales[j] / scales[k] : 0;
      }
    }
    return new Moments(
        moments.count(), moments.weight(), moments.squaredWeight(), new double[d], covariance);
  }

  /** The number of axes whose variance is above a share of the largest. */
  static int directions(Moments moments, double share) {
    Spectrum spectrum = Spectrum.of(moments.covariance());
    return spectrum.countAbove(share * spectrum.values()[0]);
  }

  /** The moments of a sample that passes {@link #check}. */
  static Moments checked(Sample sample, String name) {
    Moments moments = Moments.of(sample);
    check(moments, name);
    return moments;
  }

  /** Refuses a sample that no map can be fitted to or from. */
  static void check(Moments moments, String name) {
    if (moments.count() == 0) {
      throw new InputException(name + " has no point of positive weight.");
    }
    double sum = Arrays.stream(moments.covariance()).mapToDouble(Dense::norm).sum();
    if (!Double.isFinite(sum + moments.effectiveSize())) {
      throw new InputException(
          name + " has values or weights too large or small to square. Give them in other units.");
    }
  }

  /** False if a column's spread is only the rounding of its mean. */
  private static boolean varies(Moments moments, int column) {
    return Math.sqrt(moments.covariance()[column][column])
        > 1e-12 * Math.abs(moments.mean()[column]);
  }
}
