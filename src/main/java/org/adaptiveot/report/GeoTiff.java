package org.adaptiveot.report;

import java.awt.Rectangle;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.DataBufferByte;
import java.awt.image.DataBufferFloat;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.SampleModel;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.GeoKeys;

/**
 * One-band, deflated GeoTIFFs, through the JDK's TIFF writer.
 *
 * @param keys the GeoKey directory; empty where the coordinate system is unknown
 * @param doubles the numbers that the keys refer to
 * @param ascii the texts that the keys refer to
 */
public record GeoTiff(RasterExtent extent, short[] keys, double[] doubles, String ascii) {
  /** A class raster's value for a cell without points. */
  public static final byte NO_CLASS = (byte) 255;

  /** The colours of the values of the {@code change} dimension, as the report has them. */
  private static final List<Ink> CLASSES =
      List.of(Ink.GREY, Ink.YELLOW, Ink.VERMILION, Ink.BLUE, Ink.PURPLE);

  private static final int NO_VALUE = -9999;
  private static final int GDAL_NO_DATA = 42113;
  private static final float FASTEST_DEFLATE = 0.1f;

  public static GeoTiff in(Crs crs, RasterExtent extent) {
    GeoKeys keys = crs.geoKeys();
    return new GeoTiff(extent, keys.directory(), keys.doubles(), keys.ascii());
  }

  /** Writes measurements. NaN becomes the no-data value, which more programs understand. */
  public void writeValues(float[] values, OutputStream out) throws IOException {
    ColorSpace space = ColorSpace.getInstance(ColorSpace.CS_GRAY);
    var grey =
        new ComponentColorModel(space, false, false, Transparency.OPAQUE, DataBuffer.TYPE_FLOAT);
    float[] stored = new float[extent.cells()];
    for (int k = 0; k < stored.length; k++) {
      stored[k] = Float.isFinite(values[k]) ? values[k] : NO_VALUE;
    }
    write(grey, new DataBufferFloat(stored, stored.length), NO_VALUE, out);
  }

  /** Writes values of the {@code change} dimension, with the report's colours as the palette. */
  public void writeClasses(byte[] classes, OutputStream out) throws IOException {
    int[] palette = Arrays.copyOf(CLASSES.stream().mapToInt(Ink::rgb).toArray(), 256);
    var colours = new IndexColorModel(8, 256, palette, 0, false, -1, DataBuffer.TYPE_BYTE);
    write(colours, new DataBufferByte(classes, classes.length), Byte.toUnsignedInt(NO_CLASS), out);
  }

  private void write(ColorModel colours, DataBuffer cells, int noData, OutputStream out)
      throws IOException {
    SampleModel layout = colours.createCompatibleSampleModel(extent.columns(), extent.rows());
    BufferedImage image =
        new BufferedImage(colours, Raster.createWritableRaster(layout, cells, null), false, null) {
          /** The writer only reads a strip, and a copy would cost more than deflating it. */
          @Override
          public Raster getData(Rectangle strip) {
            return getRaster()
                .createChild(strip.x, strip.y, strip.width, strip.height, strip.x, strip.y, null);
          }
        };
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageWriteParam compression = writer.getDefaultWriteParam();
      compression.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      compression.setCompressionType("ZLib");
      compression.setCompressionQuality(FASTEST_DEFLATE);
      TIFFDirectory tags =
          TIFFDirectory.createFromMetadata(
              writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), compression));
      describe(tags, noData);
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, tags.getAsMetadata()), compression);
    } finally {
      writer.dispose();
    }
  }

  private void describe(TIFFDirectory tags, int noData) {
    char[] unsigned = new char[keys.length];
    for (int k = 0; k < keys.length; k++) {
      unsigned[k] = (char) keys[k];
    }
    double[] scale = {extent.cell(), extent.cell(), 0};
    double[] corner = {0, 0, 0, extent.west(), extent.north(), 0};
    String[] texts = ascii.isEmpty() ? new String[0] : new String[] {ascii};
    add(tags, GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE, TIFFTag.TIFF_DOUBLE, scale);
    add(tags, GeoTIFFTagSet.TAG_MODEL_TIE_POINT, TIFFTag.TIFF_DOUBLE, corner);
    add(tags, GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY, TIFFTag.TIFF_SHORT, unsigned);
    add(tags, GeoTIFFTagSet.TAG_GEO_DOUBLE_PARAMS, TIFFTag.TIFF_DOUBLE, doubles);
    add(tags, GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS, TIFFTag.TIFF_ASCII, texts);
    add(tags, GDAL_NO_DATA, TIFFTag.TIFF_ASCII, new String[] {Integer.toString(noData)});
  }

  /** Adds an array of values, unless it is empty. */
  private static void add(TIFFDirectory tags, int number, int type, Object values) {
    if (Array.getLength(values) > 0) {
      TIFFTag tag = new TIFFTag("Tag" + number, number, 1 << type);
      tags.addTIFFField(new TIFFField(tag, type, Array.getLength(values), values));
    }
  }
}
