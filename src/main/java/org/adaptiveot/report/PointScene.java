package org.adaptiveot.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;

/**
 * Points for a page's 3-D view, with any number of values each. The script finds them in the order
 * given. In the page a point costs at most {@link #BYTES_PER_POINT}, and each of its values {@link
 * #BYTES_PER_VALUE}; neighbours in space that follow each other cost about half.
 */
public final class PointScene {
  public static final int BYTES_PER_POINT = 17;
  public static final int BYTES_PER_VALUE = 3;

  private static final int PLACE_BYTES = 3;
  private static final int MOST_STEPS = (1 << (8 * PLACE_BYTES)) - 2;

  private final int size;
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ObjectNode values = json.putObject("values");

  /**
   * Packs the points.
   *
   * @param origin x, y and z from which the places are measured
   * @param places x, y and z of each point in turn, all finite
   * @param normals likewise, pointing into the air; zero where a point has none
   * @param precision places may be rounded to this length
   */
  public PointScene(double[] origin, float[] places, float[] normals, double precision) {
    size = places.length / 3;
    double[] low = new double[3];
    Arrays.fill(low, size == 0 ? 0 : Double.POSITIVE_INFINITY);
    for (int k = 0; k < places.length; k++) {
      low[k % 3] = Math.min(low[k % 3], places[k]);
    }
    double span = 0;
    for (int k = 0; k < places.length; k++) {
      span = Math.max(span, places[k] - low[k % 3]);
    }
    double step = Math.max(precision, span / MOST_STEPS);
    json.put("size", size).put("step", step);
    ArrayNode corner = json.putArray("corner");
    ArrayNode packedPlaces = json.putArray("places");
    ArrayNode packedNormals = json.putArray("normals");
    for (int next = 0; next < 3; next++) {
      int axis = next;
      int[] steps = new int[size + 1];
      Arrays.setAll(
          steps, i -> i == 0 ? 0 : (int) Math.rint((places[3 * i - 3 + axis] - low[axis]) / step));
      corner.add(origin[axis] + low[axis]);
      packedPlaces.add(Deflated.integers(size, PLACE_BYTES, i -> steps[i + 1] - steps[i]));
      packedNormals.add(Deflated.integers(size, 1, i -> Math.round(31 * normals[3 * i + axis])));
    }
  }

  /** Adds a value for each point, kept to 0.4% at any size. Whole numbers to 256 and NaN stay. */
  public PointScene with(String name, float[] column) {
    if (column.length != size) {
      throw new IllegalArgumentException(name + " must have a value for each point");
    }
    values.put(
        name, Deflated.integers(size, 2, i -> (Float.floatToIntBits(column[i]) + 0x8000) >> 16));
    return this;
  }

  ObjectNode json() {
    return json;
  }
}
