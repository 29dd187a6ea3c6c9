package org.adaptiveot.survey.screen;

/** Grey-scale erosion and dilation of an image by squares. An empty cell is infinitely high. */
record Morphology(int columns, int rows) {
  static final float EMPTY = Float.POSITIVE_INFINITY;

  /** The least value within a radius of each cell. */
  float[] eroded(float[] image, int radius) {
    float[] result = image;
    // Each step widens the square by as much as it is wide already, and a little.
    for (int reached = 0; reached < radius; ) {
      int step = Math.min(reached + 1, radius - reached);
      result = least(least(result, step, columns), step * columns, result.length);
      reached += step;
    }
    return result;
  }

  /** The greatest value within a radius, among the cells that {@code support} does not lack. */
  float[] dilated(float[] image, int radius, float[] support) {
    float[] negated = new float[image.length];
    for (int cell = 0; cell < negated.length; cell++) {
      negated[cell] = support[cell] == EMPTY ? EMPTY : -image[cell];
    }
    float[] result = eroded(negated, radius);
    for (int cell = 0; cell < result.length; cell++) {
      result[cell] = -result[cell];
    }
    return result;
  }

  /** The least of each value and the two that lie a shift away in the same run. */
  private static float[] least(float[] image, int shift, int run) {
    float[] result = image.clone();
    for (int start = 0; start < image.length; start += run) {
      for (int cell = start + shift; cell < start + run; cell++) {
        result[cell] = Math.min(result[cell], image[cell - shift]);
      }
      for (int cell = start; cell < start + run - shift; cell++) {
        result[cell] = Math.min(result[cell], image[cell + shift]);
      }
    }
    return result;
  }
}
