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
   * @param gridding that of the error which they share as well if one epoch is a grid and the other
   *     a cloud: a grid does not say whether it kept the highest, mean or lowest point of a cell
   */
  public record Earthwork(double volume, double variance, double bias, double gridding)
      implements Serializable {
    static final Earthwork NONE = new Earthwork(0, 0, 0, 0);

    Earthwork plus(Earthwork other) {
      return new Earthwork(
          volume + other.volume,
          variance + other.variance,
          bias + other.bias,
          gridding + other.gridding);
    }

    /** At 95%. */
    public double uncertainty() {
      return 1.96 * Math.sqrt(variance + bias * bias);
    }

    /** The same between a grid and a cloud. */
    public double uncertaintyWithGridding() {
      return Math.hypot(uncertainty(), 1.96 * gridding);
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
