package org.adaptiveot.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Points for a page's 3-D view, with any number of values each. The script finds them in the order
 * given. Neighbours in space that follow each other take about half the room.
 */
public final class PointScene {
  private static final double BASE_64 = 1.34;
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
    IntStream.range(0, 3).forEach(axis -> corner.add(origin[axis] + low[axis]));
    IntFunction<String> strides =
        axis -> {
          int[] steps = new int[size + 1];
          Arrays.setAll(
              steps,
              i -> i == 0 ? 0 : (int) Math.rint((places[3 * i - 3 + axis] - low[axis]) / step));
          return Deflated.integers(size, PLACE_BYTES, i -> steps[i + 1] - steps[i]);
        };
    packed(3, strides).forEach(json.putArray("places")::add);
    packed(3, axis -> Deflated.integers(size, 1, i -> Math.round(31 * normals[3 * i + axis])))
        .forEach(json.putArray("normals")::add);
  }

  /** How many points with these values fit into some room in a page. */
  public static int most(int room, List<String> names) {
    int values = names.stream().mapToInt(PointScene::bytes).sum();
    return (int) (room / (BASE_64 * (3 * PLACE_BYTES + 3 + values)));
  }

  /** Adds named values: {@code columns} gives every point's, by the name's index. */
  public PointScene with(List<String> names, IntFunction<float[]> columns) {
    List<String> packed = packed(names.size(), k -> floats(columns.apply(k), bytes(names.get(k))));
    for (int k = 0; k < names.size(); k++) {
      values.putArray(names.get(k)).add(bytes(names.get(k))).add(packed.get(k));
    }
    return this;
  }

  private static List<String> packed(int count, IntFunction<String> array) {
    return IntStream.range(0, count).parallel().mapToObj(array).toList();
  }

  /** The high bytes of each, rounded. */
  private String floats(float[] column, int bytes) {
    int dropped = Float.SIZE - Byte.SIZE * bytes;
    return Deflated.integers(
        size, bytes, i -> (Float.floatToIntBits(column[i]) + (1 << (dropped - 1))) >> dropped);
  }

  /** Measurements keep five digits. The rest keep 0.4%, which spares whole numbers to 256. */
  private static int bytes(String name) {
    return name.matches("(onset|rate|distance|motion|d[xyz])\\d*") ? 3 : 2;
  }

  ObjectNode json() {
    return json;
  }
}
