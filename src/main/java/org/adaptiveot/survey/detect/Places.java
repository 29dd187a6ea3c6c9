package org.adaptiveot.survey.detect;

import java.util.Arrays;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;

/** Where an epoch's points lie in one frame of comparison. A noise point has a height of NaN. */
public record Places(double[] x, double[] y, double[] z) {
  /** The points as they were surveyed. */
  public static Places given(Epoch epoch) {
    Cloud cloud = epoch.cloud();
    double[] z = cloud.z().clone();
    for (int p = 0; p < z.length; p++) {
      if (epoch.isNoise(p)) {
        z[p] = Double.NaN;
      }
    }
    return new Places(cloud.x(), cloud.y(), z);
  }

  /** The second epoch where distances and heights are measured: as given, or aligned. */
  public static Places measured(Epoch after, DetectionSettings settings) {
    return settings.aligned() ? given(after).without(settings.layer()) : given(after);
  }

  /** The second epoch with all motion undone, so that what is left differs only by change. */
  public static Places carriedBack(Epoch after) {
    Places given = given(after);
    Motions motions = after.motions();
    return new Places(
        minus(given.x, motions.dx()), minus(given.y, motions.dy()), minus(given.z, motions.dz()));
  }

  public int size() {
    return x.length;
  }

  private Places without(Registration layer) {
    Places back = new Places(new double[size()], new double[size()], new double[size()]);
    Arrays.setAll(back.x, p -> x[p] - layer.dx());
    Arrays.setAll(back.y, p -> y[p] - layer.dy());
    Arrays.setAll(back.z, p -> z[p] - layer.dz(back.x[p], back.y[p]));
    return back;
  }

  private static double[] minus(double[] values, double[] steps) {
    double[] result = new double[values.length];
    for (int p = 0; p < result.length; p++) {
      result[p] = values[p] - steps[p];
    }
    return result;
  }
}
