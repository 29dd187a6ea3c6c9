package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.math.Symmetric;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The weighted mean and covariance of places, as sums that add. */
public final class Scatter implements Serializable {
  private static final long serialVersionUID = 1L;

  private double weight;
  private final double[] sums = new double[3];
  private final double[] products = new double[Symmetric.SIZE];

  /** The principal axes, from the shortest to the longest, with the variance along each. */
  public record Axes(double[] variances, double[] directions) {
    /** The direction of the least variance. */
    public Vector3D normal() {
      return new Vector3D(directions[0], directions[1], directions[2]);
    }
  }

  public void add(double mass, double x, double y, double z) {
    weight += mass;
    sums[0] += mass * x;
    sums[1] += mass * y;
    sums[2] += mass * z;
    Symmetric.addOuter(products, 0, mass, x, y, z);
  }

  void add(Scatter other) {
    weight += other.weight;
    Arrays.setAll(sums, axis -> sums[axis] + other.sums[axis]);
    Symmetric.addScaled(products, 0, 1, other.products, 0);
  }

  boolean isEmpty() {
    return !(weight > 0);
  }

  public Vector3D mean() {
    return new Vector3D(sums[0] / weight, sums[1] / weight, sums[2] / weight);
  }

  /** The standard deviation along a unit vector. */
  double spread(Vector3D direction) {
    double middle = mean().dotProduct(direction);
    double squares =
        Symmetric.form(products, 0, direction.getX(), direction.getY(), direction.getZ());
    return Math.sqrt(Math.max(0, squares / weight - middle * middle));
  }

  public Axes axes() {
    double[] covariance = new double[Symmetric.SIZE];
    Vector3D mean = mean();
    Symmetric.addScaled(covariance, 0, 1 / weight, products, 0);
    Symmetric.addOuter(covariance, 0, -1, mean.getX(), mean.getY(), mean.getZ());
    Axes axes = new Axes(new double[3], new double[9]);
    Symmetric.decompose(covariance, 0, axes.variances(), axes.directions());
    return axes;
  }
}
