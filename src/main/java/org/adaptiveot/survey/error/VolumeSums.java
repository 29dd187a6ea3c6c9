package org.adaptiveot.survey.error;

import java.io.Serializable;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;

/**
 * A volume as a sum of prisms, with the sums that give its uncertainty. They add across windows.
 */
public final class VolumeSums implements Serializable {
  private double volume;
  private double area;
  private double white;
  private double shared;
  private double stated;

  /** The prisms' places and their directions, weighted by area. */
  private final double[] places = new double[3];

  private final double[] directions = new double[3];

  /**
   * One prism's errors, as volumes.
   *
   * @param white the variance of what differs from prism to prism
   * @param shared the standard deviation of what is alike in all prisms that have it
   * @param stated that of what the surveyor stated
   */
  public void addErrors(double white, double shared, double stated) {
    this.white += white;
    this.shared += shared;
    this.stated += stated;
  }

  /** A prism on a base at a place, along a unit vector. */
  public void add(double gain, double base, double x, double y, double z, double[] direction) {
    volume += gain;
    area += base;
    places[0] += base * x;
    places[1] += base * y;
    places[2] += base * z;
    for (int axis = 0; axis < 3; axis++) {
      directions[axis] += base * direction[axis];
    }
  }

  /** The sums of both. */
  public VolumeSums plus(VolumeSums other) {
    VolumeSums sum = new VolumeSums();
    sum.volume = volume + other.volume;
    sum.area = area + other.area;
    sum.addErrors(white + other.white, shared + other.shared, stated + other.stated);
    for (int axis = 0; axis < 3; axis++) {
      sum.places[axis] = places[axis] + other.places[axis];
      sum.directions[axis] = directions[axis] + other.directions[axis];
    }
    return sum;
  }

  public double volume() {
    return volume;
  }

  public double area() {
    return area;
  }

  /** The area as seen from above, by which a shift in height changes the volume. */
  public double planArea() {
    return directions[2];
  }

  /** At 95%. */
  public double uncertainty(ErrorModel errors) {
    if (!(area > 0)) {
      return 0;
    }
    double[] transform = errors.sharedAt(places[0] / area, places[1] / area, places[2] / area);
    double variance =
        white
            + shared * shared
            + stated * stated * errors.kept(area)
            + area * area * (errors.ofMean(area) + errors.doubt() * errors.doubt())
            + Symmetric.form(transform, 0, directions[0], directions[1], directions[2]);
    return Normal.Z95 * Math.sqrt(variance);
  }
}
