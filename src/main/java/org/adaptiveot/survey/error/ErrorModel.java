package org.adaptiveot.survey.error;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;

/**
 * The errors of the epochs' difference that more points do not average out: a stationary field
 * (Rolstad, Haug and Denby, 2009; Hugonnet et al., 2022) and the transform's covariance. With each
 * place's own white noise, they give the variance of any mean.
 *
 * @param field across the surface
 * @param sideways the standard deviation of an error in plan
 * @param places on how many the field was measured
 */
public record ErrorModel(
    List<Term> field, double sideways, Origin origin, long places, Registration registration)
    implements Serializable {
  /** The radius that holds 95% of a round error in a plane. */
  public static final double RADIUS95 = 2.45;

  /**
   * The standard deviations by which one of very many places or regions must differ to have
   * changed. Chance does so three times in a million.
   */
  public static final double CERTAIN = 4.5;

  /**
   * A Gaussian variogram.
   *
   * @param range where the correlation has fallen to 5%
   * @param sill a variance
   */
  public record Term(double range, double sill) implements Serializable {
    /** The share of the sill that a mean over a compact area keeps. */
    public double kept(double area) {
      return 1 / (1 + 3 * area / (Math.PI * range * range));
    }
  }

  /** Where the field comes from. */
  public enum Origin {
    /** Measured on ground that did not change. */
    STABLE_GROUND,
    /** Given by the user. */
    STATED,
    /** No ground shows it, so it is taken for none. */
    UNKNOWN
  }

  /** Student's t at 97.5%, by a series that is within 3% from two degrees of freedom on. */
  public static double student(double freedom) {
    return Normal.Z95 + (2.37 + 4.4 / freedom) / freedom;
  }

  /** An error of this standard deviation that all places share. */
  public static ErrorModel stated(double deviation, Registration registration) {
    return new ErrorModel(
        List.of(new Term(Double.POSITIVE_INFINITY, deviation * deviation)),
        registration.scatter().sideways(),
        Origin.STATED,
        0,
        registration);
  }

  public ErrorModel under(Registration other) {
    return new ErrorModel(field, sideways, origin, places, other);
  }

  /** The same with a share of the field's variance. */
  public ErrorModel times(double share) {
    List<Term> terms = field.stream().map(term -> new Term(term.range, share * term.sill)).toList();
    return new ErrorModel(terms, sideways, origin, places, registration);
  }

  /** The variance of the field's mean over an area. */
  public double ofMean(double area) {
    double variance = 0;
    for (Term term : field) {
      variance += term.sill * term.kept(area);
    }
    return variance;
  }

  /**
   * A measured field has heavier tails than a bell, as one strip that lies far off shows. So a
   * change that passed its test narrowly may be all error, and has this standard deviation.
   */
  public double doubtOf(double change) {
    boolean narrow = origin == Origin.STABLE_GROUND && Math.abs(change) < 2 * CERTAIN * deviation();
    return narrow ? Math.abs(change) / Normal.Z95 : 0;
  }

  /** The field's standard deviation at a point. */
  public double deviation() {
    return Math.sqrt(ofMean(0));
  }

  /**
   * The share of its variance that another error keeps over an area, if it is as smooth as this.
   */
  public double kept(double area) {
    return field.stream().mapToDouble(term -> term.kept(area)).max().orElse(1);
  }

  /** The transform's covariance at a place, and that of sideways errors which it leaves. */
  public double[] sharedAt(double x, double y, double z) {
    double[] place = {x, y, z};
    double[] image = place.clone();
    registration.forward(image);
    double[][] rows = new double[3][Transform.PARAMETERS];
    double[] covariance = new double[Symmetric.SIZE];
    for (int axis = 0; axis < 3; axis++) {
      double[] along = new double[3];
      registration.transform().turn(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0, along);
      registration.transform().gradient(place, image, along, rows[axis]);
    }
    for (int axis = 0, entry = 0; axis < 3; axis++) {
      double[] spread = Dense.times(registration.scatter().covariance(), rows[axis]);
      for (int other = axis; other < 3; other++) {
        covariance[entry++] = Dense.dot(spread, rows[other]);
      }
    }

    covariance[Symmetric.XX] += sideways * sideways;
    covariance[Symmetric.YY] += sideways * sideways;
    return covariance;
  }

  /**
   * The standard deviation that a failed registration adds to every figure. It takes no part in
   * tests, since no change would be found.
   */
  public double doubt() {
    return registration.converged() ? 0 : registration.verticalUncertainty() / Normal.Z95;
  }
}
