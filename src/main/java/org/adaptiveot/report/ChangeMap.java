package org.adaptiveot.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * The whole survey on one coarse raster, in metres, with NaN where nothing is known.
 *
 * @param surface the height that the hillshade shows
 * @param dx with {@code dy} and {@code dz}, the motion relative to the stable ground
 * @param classes values of the {@code change} dimension, or {@link GeoTiff#NO_CLASS}
 */
public record ChangeMap(
    RasterExtent extent,
    float[] surface,
    float[] heightChange,
    float[] dx,
    float[] dy,
    float[] dz,
    byte[] classes) {
  /** Six bytes a cell in Base64 keep a page under 10 MB even if nothing compresses. */
  public static final int MOST_CELLS = 1_000_000;

  private static final int MOST_CORNERS = 100;

  /** The longest length that the map holds, in cells. */
  private static final double LONGEST_CELLS = 500;

  private static final double SUN_ELEVATION = Math.toRadians(45);

  public ChangeMap {
    if (extent.cells() > MOST_CELLS) {
      throw new IllegalArgumentException("A map holds at most " + MOST_CELLS + " cells");
    }
  }

  /** Adds what the page's script draws from. */
  public void writeTo(ObjectNode json) {
    json.put("west", extent.west()).put("north", extent.north()).put("cell", extent.cell());
    json.put("columns", extent.columns()).put("rows", extent.rows()).put("longest", longest());
    json.putObject("layers")
        .put("shade", Deflated.bytes(hillshade()))
        .put("change", Deflated.bytes(classes))
        .put("height", Deflated.bytes(lengths(heightChange)))
        .put("dx", Deflated.bytes(lengths(dx)))
        .put("dy", Deflated.bytes(lengths(dy)))
        .put("dz", Deflated.bytes(lengths(dz)));
  }

  /** Adds some corners of a ring x, y, x, y, ..., in hundredths of a cell from the north-west. */
  public void outline(double[] ring, ArrayNode corners) {
    for (int k = 0; k + 1 < ring.length; k += 2 * (1 + ring.length / 2 / MOST_CORNERS)) {
      corners.add(Math.round(100 * (ring[k] - extent.west()) / extent.cell()));
      corners.add(Math.round(100 * (extent.north() - ring[k + 1]) / extent.cell()));
    }
  }

  /** Brightness from 1 to 255 under a sun in the north-west; 0 where there is no surface. */
  byte[] hillshade() {
    byte[] shade = new byte[extent.cells()];
    double sideways = Math.cos(SUN_ELEVATION) / Math.sqrt(2);
    for (int row = 0; row < extent.rows(); row++) {
      for (int column = 0; column < extent.columns(); column++) {
        if (!Double.isNaN(height(column, row))) {
          double east = slope(column, row, 1, 0);
          double south = slope(column, row, 0, 1);
          double light =
              (Math.sin(SUN_ELEVATION) + sideways * (east + south))
                  / Math.sqrt(1 + east * east + south * south);
          shade[row * extent.columns() + column] =
              (byte) (1 + Math.round(254 * Math.max(0, light)));
        }
      }
    }
    return shade;
  }

  /** A central difference, or a one-sided one beside a hole. */
  private double slope(int column, int row, int right, int down) {
    double here = height(column, row);
    double ahead = height(column + right, row + down) - here;
    double behind = here - height(column - right, row - down);
    double rise =
        Double.isNaN(ahead) ? behind : Double.isNaN(behind) ? ahead : (ahead + behind) / 2;
    return Double.isNaN(rise) ? 0 : rise / extent.cell();
  }

  private double height(int column, int row) {
    boolean inside = column >= 0 && column < extent.columns() && row >= 0 && row < extent.rows();
    return inside ? surface[row * extent.columns() + column] : Double.NaN;
  }

  private double longest() {
    return Math.min(100, LONGEST_CELLS * extent.cell());
  }

  /** Lengths are stored as signed bytes on a cubic scale, fine where they are small. */
  private byte[] lengths(float[] metres) {
    double longest = longest();
    byte[] codes = new byte[metres.length];
    for (int k = 0; k < codes.length; k++) {
      double share = Math.cbrt(Math.max(-1, Math.min(1, metres[k] / longest)));
      codes[k] = Double.isNaN(share) ? Byte.MIN_VALUE : (byte) Math.round(Byte.MAX_VALUE * share);
    }
    return codes;
  }
}
