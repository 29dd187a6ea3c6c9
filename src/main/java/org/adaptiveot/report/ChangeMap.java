package org.adaptiveot.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterOutputStream;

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

  record Swatch(String name, Ink ink) {}

  /** The values of the {@code change} dimension, in order. */
  static final List<Swatch> CLASSES =
      List.of(
          new Swatch("stable", Ink.GREY),
          new Swatch("moved", Ink.YELLOW),
          new Swatch("removed", Ink.VERMILION),
          new Swatch("appeared", Ink.BLUE),
          new Swatch("unknown", Ink.PURPLE));

  /** Lengths are stored as signed bytes on a cubic scale up to this, fine where they are small. */
  private static final double LONGEST = 100;

  private static final double SUN_ELEVATION = Math.toRadians(45);

  public ChangeMap {
    if (extent.cells() > MOST_CELLS) {
      throw new IllegalArgumentException("A map holds at most " + MOST_CELLS + " cells");
    }
  }

  /** Adds what the page's script draws from. */
  void writeTo(ObjectNode json) {
    json.put("west", extent.west()).put("north", extent.north()).put("cell", extent.cell());
    json.put("columns", extent.columns()).put("rows", extent.rows()).put("longest", LONGEST);
    var swatches = json.putArray("classes");
    CLASSES.forEach(
        one -> swatches.addObject().put("name", one.name()).put("colour", one.ink().css()));
    json.putObject("layers")
        .put("shade", packed(hillshade()))
        .put("change", packed(classes))
        .put("height", packed(lengths(heightChange)))
        .put("dx", packed(lengths(dx)))
        .put("dy", packed(lengths(dy)))
        .put("dz", packed(lengths(dz)));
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

  private static byte[] lengths(float[] metres) {
    byte[] codes = new byte[metres.length];
    for (int k = 0; k < codes.length; k++) {
      double share = Math.cbrt(Math.max(-1, Math.min(1, metres[k] / LONGEST)));
      codes[k] = Double.isNaN(share) ? Byte.MIN_VALUE : (byte) Math.round(Byte.MAX_VALUE * share);
    }
    return codes;
  }

  private static String packed(byte[] cells) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DeflaterOutputStream deflated = new DeflaterOutputStream(bytes)) {
      deflated.write(cells);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
