package org.adaptiveot.survey.series;

import java.util.stream.IntStream;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.adaptiveot.survey.registration.Transform;

/**
 * The registration of one epoch to an earlier one. Epochs are numbered from 0.
 *
 * @param centre with {@code parameters}, the {@link Transform} from the earlier to the later
 * @param covariance of the parameters; zero for those that the registration held at zero
 * @param error the standard deviation of what it leaves on stable surfaces, noise aside
 * @param residual the root mean square of what it leaves there
 */
public record Link(
    int from,
    int to,
    double[] centre,
    double[] parameters,
    double[][] covariance,
    RegistrationModel model,
    double error,
    double stableShare,
    double residual) {
  /** The registration's transform must be in the coordinates that all epochs share. */
  public static Link of(int from, int to, Registration found) {
    return new Link(
        from,
        to,
        found.transform().centre(),
        found.transform().parameters(),
        found.covariance(),
        found.model(),
        found.registrationError(),
        found.stableShare(),
        found.residual());
  }

  /** Whether it holds a rotation at zero that another has measured. */
  public boolean lacksATurnOf(Link other) {
    return IntStream.rangeClosed(Transform.OMEGA, Transform.KAPPA)
        .anyMatch(k -> !measures(k) && other.measures(k));
  }

  boolean measures(int parameter) {
    return covariance[parameter][parameter] > 0;
  }

  public Transform transform() {
    return new Transform(centre, parameters);
  }
}
