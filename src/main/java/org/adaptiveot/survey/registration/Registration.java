package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.math.Normal;

/**
 * The motion that a survey's stable ground shares, and how far it can be trusted.
 *
 * @param transform from the first epoch to the second, about the middle of their overlap
 * @param model the simplest that holds the transform; never {@code AUTO}
 * @param covariance of the transform's parameters; zero for those that the model fixes
 * @param scatter the part of its error that is left between the aligned epochs
 * @param horizontalUncertainty of a typical point's motion, at 95%
 * @param verticalUncertainty likewise
 * @param registrationError the standard deviation of what the transform leaves on stable surfaces,
 *     without the part that is range noise
 * @param stableShare of the overlap that a fit made without it explains
 * @param residual the root mean square of what that fit leaves across the stable surfaces
 * @param places some of the blocks that were matched, spread over the overlap
 * @param message what went wrong and what to pass, or what could not be determined; may be empty
 */
public record Registration(
    Transform transform,
    RegistrationModel model,
    double[][] covariance,
    Scatter scatter,
    double horizontalUncertainty,
    double verticalUncertainty,
    double registrationError,
    double stableShare,
    double residual,
    List<Place> places,
    Status status,
    String message)
    implements Serializable {
  /** No motion, known exactly. */
  public static final Registration NONE = exactly(Transform.IDENTITY);

  /** Whether the transform can be used. */
  public enum Status {
    CONVERGED,
    /** No alignment explains enough of the surface. */
    NO_MATCH,
    /** Two alignments fit equally. */
    AMBIGUOUS
  }

  /**
   * The errors that alignment does not cancel, as it does a bias that all stable ground shares.
   *
   * @param covariance of the parameters
   * @param sideways the standard deviation of what the transform leaves along stable surfaces
   */
  public record Scatter(double[][] covariance, double sideways) implements Serializable {}

  /** A cube of the first epoch with this centre and side, and whether it is stable ground. */
  public record Place(double x, double y, double z, double size, boolean stable)
      implements Serializable {}

  /** A transform that is given, not fitted. */
  public static Registration exactly(Transform transform) {
    return unfitted(transform, 1, Status.CONVERGED, "", 0);
  }

  /** No match: the epochs stay where a start puts them, which is as uncertain as this length. */
  static Registration failed(Transform start, String message, double doubt) {
    return unfitted(start, 0, Status.NO_MATCH, message, doubt);
  }

  private static Registration unfitted(
      Transform transform, double stableShare, Status status, String message, double doubt) {
    double[][] exact = new double[Transform.PARAMETERS][Transform.PARAMETERS];
    int free = 0;
    for (int k = 0; k < Transform.PARAMETERS; k++) {
      free |= transform.parameter(k) == 0 ? 0 : 1 << k;
    }
    return new Registration(
        transform,
        RegistrationModel.holding(free),
        exact,
        new Scatter(exact, 0),
        doubt,
        doubt,
        0,
        stableShare,
        0,
        List.of(),
        status,
        message);
  }

  /** Of one of the transform's parameters, at 95%. */
  public double uncertainty(int parameter) {
    return Normal.Z95 * Math.sqrt(covariance[parameter][parameter]);
  }

  public boolean converged() {
    return status == Status.CONVERGED;
  }

  /** Takes a place of the first epoch, in place, to where the second epoch has it. */
  public void forward(double[] place) {
    transform.forward(place[0], place[1], place[2], place);
  }

  /** Takes a place of the second epoch, in place, into the first epoch's frame. */
  public void backward(double[] place) {
    transform.backward(place[0], place[1], place[2], place);
  }

  /** The same for coordinates that are greater by this much in both epochs. */
  public Registration displaced(double dx, double dy) {
    return new Registration(
        transform.displaced(dx, dy, 0),
        model,
        covariance,
        scatter,
        horizontalUncertainty,
        verticalUncertainty,
        registrationError,
        stableShare,
        residual,
        places.stream().map(p -> new Place(p.x + dx, p.y + dy, p.z, p.size, p.stable)).toList(),
        status,
        message);
  }

  /** The same with another verdict, and no less uncertain than this length. */
  Registration judged(Status verdict, String reason, double doubt) {
    return new Registration(
        transform,
        model,
        covariance,
        scatter,
        Math.max(horizontalUncertainty, doubt),
        Math.max(verticalUncertainty, doubt),
        registrationError,
        stableShare,
        residual,
        places,
        verdict,
        reason);
  }
}
