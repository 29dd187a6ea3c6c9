package org.adaptiveot.report;

import java.io.Serializable;

/**
 * Where a raster lies, in the units of its coordinate system. Its cells are stored row by row, from
 * the north-west corner.
 */
public record RasterExtent(double west, double north, double cell, int columns, int rows)
    implements Serializable {
  public RasterExtent {
    if (!(cell > 0) || columns < 1 || rows < 1) {
      throw new IllegalArgumentException("A raster needs at least one cell, of positive size");
    }
  }

  public int cells() {
    return Math.multiplyExact(columns, rows);
  }
}
