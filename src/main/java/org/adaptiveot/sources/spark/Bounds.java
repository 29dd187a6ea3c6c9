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
    if (filter instanceof EqualTo one) {
      return reachesUp(one.attribute(), one.value()) && reachesDown(one.attribute(), one.value());
    }
    if (filter instanceof GreaterThan one) {
      return reachesUp(one.attribute(), one.value());
    }
    if (filter instanceof GreaterThanOrEqual one) {
      return reachesUp(one.attribute(), one.value());
    }
    if (filter instanceof LessThan one) {
      return reachesDown(one.attribute(), one.value());
    }
    return !(filter instanceof LessThanOrEqual one) || reachesDown(one.attribute(), one.value());
  }

  private boolean reachesUp(String column, Object value) {
    int axis = AXES.indexOf(column);
    return axis < 0 || !(value instanceof Double limit) || limit.isNaN() || max[axis] >= limit;
  }

  private boolean reachesDown(String column, Object value) {
    int axis = AXES.indexOf(column);
    return axis < 0 || !(value instanceof Double limit) || limit.isNaN() || min[axis] <= limit;
  }
}
