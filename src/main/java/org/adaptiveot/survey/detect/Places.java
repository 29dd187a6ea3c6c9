package org.adaptiveot.survey.detect;

import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;

/** Where an epoch's points lie in one frame of comparison. A noise point has a height of NaN. */
public record Places(double[] x, double[] y, double[] z) {
  /** The points as the window has them: in the first epoch's frame. */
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

  /** The second epoch where distances and heights are measured: as surveyed, or aligned. */
  public static Places measured(Epoch after, DetectionSettings settings) {
    return settings.aligned() ? given(after) : given(after).moved(settings.registration());
  }

  /** The second epoch with all motion undone, so that what is left differs only by change. */
  public static Places carriedBack(Epoch after) {
    Places given = given(after);
    Motions motions = after.motions();
    return new Places(
        minus(given.x, motions.dx()), minus(given.y, motions.dy()), minus(given.z, motions.dz()));
  }

  /** The first epoch where its motion takes it. */
  public static Places carriedForward(Epoch before) {
    Places given = given(before);
    Motions motions = before.motions();
    return new Places(
        Dense.plus(given.x, 1, motions.dx()),
        Dense.plus(given.y, 1, motions.dy()),
        Dense.plus(given.z, 1, motions.dz()));
  }

  public int size() {
    return x.length;
  }

  private Places moved(Registration registration) {
    Places moved = new Places(new double[size()], new double[size()], new double[size()]);
    double[] place = new double[3];
    for (int p = 0; p < size(); p++) {
      place[0] = x[p];
      place[1] = y[p];
      place[2] = Double.isNaN(z[p]) ? 0 : z[p];
      registration.forward(place);
      moved.x[p] = place[0];
      moved.y[p] = place[1];
      moved.z[p] = Double.isNaN(z[p]) ? z[p] : place[2];
    }
    return moved;
  }

  private static double[] minus(double[] values, double[] steps) {
    double[] result = new double[values.length];
    for (int p = 0; p < result.length; p++) {
      result[p] = values[p] - steps[p];
    }
    return result;
  }
}
