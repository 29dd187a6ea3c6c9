package org.adaptiveot.sources.grids;

import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_DOUBLE_PARAMS;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TIE_POINT;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TRANSFORMATION;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.adaptiveot.core.Text;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsRecords;
import org.adaptiveot.sources.points.Sidecars;
import org.adaptiveot.sources.points.XmlNode;
import org.jspecify.annotations.Nullable;

/**
 * What a GeoTIFF's cells mean, from its tags (OGC GeoTIFF 1.1, and GDAL's) and its sidecars. As in
 * GDAL, an .aux.xml file comes first, then the tags, and then world and .prj files.
 */
record TiffMetadata(TiffDirectory tags, Sidecars sidecars) {
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NO_DATA = 42113;

  private static final int RASTER_TYPE_KEY = 1025;
  private static final int PIXEL_IS_POINT = 2;
  private static final int VERTICAL_KEY = 4096;

  private BandMetadata band() throws IOException {
    Map<String, String> stated = new HashMap<>();
    stated.put("NoDataValue", tags.text(GDAL_NO_DATA).strip());
    // Descriptions may be in any code page, and nothing that is used here is beyond ASCII.
    String items = tags.text(GDAL_METADATA);
    if (!items.isBlank()) {
      Map<String, String> roles =
          Map.of("scale", "Scale", "offset", "Offset", "unittype", "UnitType");
      for (XmlNode item :
          XmlNode.parse(items.getBytes(StandardCharsets.US_ASCII), "metadata").children()) {
        if (item.attribute("sample").equals("0")) {
          stated.put(roles.getOrDefault(item.attribute("role"), ""), item.text());
        }
      }
    }
    return new BandMetadata(sidecars, stated);
  }

  GridCells cells(@Nullable Double noData) throws IOException {
    double scale = 1;
    double offset = 0;
    double[] size = tags.numbers(TAG_MODEL_PIXEL_SCALE);
    double[] tie = tags.numbers(TAG_MODEL_TIE_POINT);
    // Writers fill in the z of these tags at random, unless they also name a vertical system.
    if (key(VERTICAL_KEY) != 0 && size.length >= 3 && tie.length >= 6 && size[2] != 0) {
      scale = size[2];
      offset = tie[5] - tie[2] * scale;
    }
    BandMetadata band = band();
    Optional<CellPlacement> override = band.placement();
    return band.cells(
        override.isPresent() ? override.get() : placement(), noData, scale, offset, system());
  }

  private Crs system() throws IOException {
    double[] words = tags.numbers(TAG_GEO_KEY_DIRECTORY);
    ByteBuffer directory = ByteBuffer.allocate(2 * words.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(words).forEach(word -> directory.putShort((short) word));
    double[] numbers = tags.numbers(TAG_GEO_DOUBLE_PARAMS);
    ByteBuffer doubles = ByteBuffer.allocate(8 * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
    doubles.asDoubleBuffer().put(numbers);

    // Esri puts the WKT of a system that the keys cannot state in a citation.
    String citations = tags.text(TAG_GEO_ASCII_PARAMS);
    byte[] text = citations.getBytes(StandardCharsets.ISO_8859_1);
    String esri = citations.replaceFirst("(?s)^.*?(?:ESRI PE String = ([^|]*).*)?$", "$1");
    return new CrsRecords(directory.array(), doubles.array(), text, esri, false).read();
  }

  private CellPlacement placement() throws IOException {
    double[] size = tags.numbers(TAG_MODEL_PIXEL_SCALE);
    double[] tie = tags.numbers(TAG_MODEL_TIE_POINT);
    double[] matrix = tags.numbers(TAG_MODEL_TRANSFORMATION);
    CellPlacement tagged;
    if (size.length >= 2 && tie.length >= 6) {
      if (size[1] < 0) {
        throw new Damage(
            "has a negative cell height, and programs disagree on which way its rows then run",
            "If GDAL shows it rightly, convert it: gdal_translate FILE out.tif");
      }
      tagged =
          new CellPlacement(
              tie[3] - tie[0] * size[0], size[0], 0, tie[4] + tie[1] * size[1], 0, -size[1]);
    } else if (matrix.length == 16) {
      tagged = new CellPlacement(matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]);
    } else {
      return worldFile(tie.length > 6);
    }
    return key(RASTER_TYPE_KEY) == PIXEL_IS_POINT ? tagged : tagged.fromCorner();
  }

  private CellPlacement worldFile(boolean controlPoints) throws IOException {
    Optional<byte[]> world = sidecars.inPlaceOfEnding(Sidecars.WORLD);
    if (world.isEmpty()) {
      throw controlPoints
          ? new Damage("is placed by control points only", "Rectify it: gdalwarp FILE out.tif")
          : new Damage(
              "does not say where its cells lie",
              "Put its world file (.tfw) beside it, or export it as GeoTIFF.");
    }
    double[] w = BandMetadata.six(Text.decode(world.get()), "a world file");
    return new CellPlacement(w[4], w[0], w[2], w[5], w[1], w[3]);
  }

  /** A GeoKey's code, or 0. */
  private int key(int wanted) throws IOException {
    double[] words = tags.numbers(TAG_GEO_KEY_DIRECTORY);
    for (int at = 4; at + 3 < words.length; at += 4) {
      if (words[at] == wanted && words[at + 1] == 0) {
        return (int) words[at + 3];
      }
    }
    return 0;
  }
}
