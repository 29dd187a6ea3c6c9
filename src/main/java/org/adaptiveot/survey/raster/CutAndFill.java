package org.adaptiveot.survey.raster;

import java.io.Serializable;

/** Cut and fill in cubic metres, both positive, as sums that add across cells and windows. */
public record CutAndFill(Earthwork cut, Earthwork fill) implements Serializable {
  static final CutAndFill NONE = new CutAndFill(Earthwork.NONE, Earthwork.NONE);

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

    /** At 95%. */
    public double uncertainty() {
      return 1.96 * Math.sqrt(variance + bias * bias);
    }
  }

  CutAndFill plus(CutAndFill other) {
    return new CutAndFill(cut.plus(other.cut), fill.plus(other.fill));
  }

  /** Fill minus cut. */
  public double net() {
    return fill.volume() - cut.volume();
  }
}
