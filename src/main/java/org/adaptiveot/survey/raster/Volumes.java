package org.adaptiveot.survey.raster;

import java.io.Serializable;

/** Cut and fill in cubic metres, both positive, as sums that add across windows. */
public record Volumes(Earthwork lost, Earthwork gained) implements Serializable {
  public static final Volumes NONE = new Volumes(Earthwork.NONE, Earthwork.NONE);

  /**
   * The volume of one sign.
   *
   * @param variance of the errors that are independent from cell to cell
   * @param bias the standard deviation of the error that all cells share
   */
  public record Earthwork(double volume, double variance, double bias) implements Serializable {
    static final Earthwork NONE = new Earthwork(0, 0, 0);

    Earthwork plus(Earthwork other) {
      return new Earthwork(volume + other.volume, variance + other.variance, bias + other.bias);
    }

    double uncertainty() {
      return 1.96 * Math.sqrt(variance + bias * bias);
    }
  }

  public Volumes plus(Volumes other) {
    return new Volumes(lost.plus(other.lost), gained.plus(other.gained));
  }

  public double cut() {
    return lost.volume();
  }

  public double fill() {
    return gained.volume();
  }

  /** Fill minus cut. */
  public double net() {
    return fill() - cut();
  }

  /** At 95%. */
  public double cutUncertainty() {
    return lost.uncertainty();
  }

  /** At 95%. */
  public double fillUncertainty() {
    return gained.uncertainty();
  }
}
