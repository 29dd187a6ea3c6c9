package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;

/**
 * The motion that the whole survey shares: an offset, and a tilt that adds to the height change.
 *
 * @param centreX with {@code centreY}, the place at which the offset holds
 * @param tiltX with {@code tiltY}, the height change gained per metre from the centre
 * @param horizontalUncertainty of the offset, at 95%, in the direction where it is worst
 * @param verticalUncertainty of the offset, at 95%
 * @param registrationError the standard deviation of what the layer leaves on stable surfaces,
 *     without the part that is range noise
 */
public record Registration(
    double centreX,
    double centreY,
    double dx,
    double dy,
    double dz,
    double tiltX,
    double tiltY,
    double horizontalUncertainty,
    double verticalUncertainty,
    double registrationError,
    boolean converged)
    implements Serializable {
  /** No motion, known exactly. */
  public static final Registration NONE = new Registration(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, true);

  /**
   * The layer that the stable majority of some patches agrees on.
   *
   * @param electorate puts a round to the {@link PatchMatcher} of each patch, always in the same
   *     order
   */
  public static Registration fit(
      List<PatchStats> patches,
      Scales scales,
      Function<PatchMatcher.Round, List<PatchResiduals>> electorate) {
    return new RegistrationSearch(patches, scales, electorate).run();
  }

  /** Takes a place of the first epoch, in place, to where the second epoch has it. */
  public void forward(double[] place) {
    place[2] += dz(place[0], place[1]);
    place[0] += dx;
    place[1] += dy;
  }

  /** Takes a place of the second epoch, in place, into the first epoch's frame. */
  public void backward(double[] place) {
    place[0] -= dx;
    place[1] -= dy;
    place[2] -= dz(place[0], place[1]);
  }

  /** The height change at a place. */
  public double dz(double x, double y) {
    return dz + tiltX * (x - centreX) + tiltY * (y - centreY);
  }
}
