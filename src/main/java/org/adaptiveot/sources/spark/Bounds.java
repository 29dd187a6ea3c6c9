package org.adaptiveot.sources.spark;

import static org.adaptiveot.sources.points.PointRows.AXES;

import java.util.Arrays;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Or;
import scala.Product;

/** Bounds in x, y and z, and whether a point within them can pass a query's filters. */
record Bounds(double[] min, double[] max) {

  /** Whether bounds can ever rule out this filter. */
  static boolean understands(Filter filter) {
    double[] none = {Double.NaN, Double.NaN, Double.NaN};
    return !new Bounds(none, none).mayPass(filter);
  }

  boolean mayPass(Filter[] filters) {
    return Arrays.stream(filters).allMatch(this::mayPass);
  }

  private boolean mayPass(Filter filter) {
    if (filter instanceof And and) {
      return mayPass(and.left()) && mayPass(and.right());
    }
    if (filter instanceof Or or) {
      return mayPass(or.left()) || mayPass(or.right());
    }
    boolean up = filter instanceof GreaterThan || filter instanceof GreaterThanOrEqual;
    boolean down = filter instanceof LessThan || filter instanceof LessThanOrEqual;
    int axis = up || down || filter instanceof EqualTo ? AXES.indexOf(filter.references()[0]) : -1;
    // Each of these comparisons is the pair of a column and a value.
    if (axis < 0
        || !(((Product) filter).productElement(1) instanceof Double limit)
        || limit.isNaN()) {
      return true;
    }
    return (down || max[axis] >= limit) && (up || min[axis] <= limit);
  }
}
