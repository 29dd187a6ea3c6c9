package org.adaptiveot.sources;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The formats that turn up in deliveries, by their first bytes or their endings, with what to do
 * about a file that is not what a reader expected.
 */
public enum KnownFormat {
  LAS("LAS or LAZ", "", "LASF.*\\x00", Way.rename(".las or .laz")),
  PLY("PLY", "", "(?i)ply\\s+(format|comment)\\s", Way.rename(".ply")),
  E57("E57", "", "ASTM-E57", Way.rename(".e57")),
  PCD("PCD", "", "(?i)\\s*(#\\s*\\.PCD\\s|VERSION\\s+0?[.,]\\d\\s+FIELDS\\s)", Way.rename(".pcd")),
  TIFF("a TIFF", "", "II[*+]\\x00|MM\\x00[*+]", Way.rename(".tif")),
  ESRI_ASCII(
      "an Esri ASCII grid",
      "",
      "(?i)[\\s\"]*ncols[ \\t]+\\d|(.*[\\r\\n])?[ \\t\"]*[xy]llc(orner|enter|entre)\\W{1,20}\\d",
      Way.rename(".asc")),

  RECAP("an Autodesk ReCap project or scan", "rc[psc]", "", Way.export("ReCap")),
  RIEGL("a RIEGL scan", "rxp|rdbx?|rsp|3dd|mpx", "", Way.export("RiSCAN PRO or RiPROCESS")),
  FARO("a FARO scan or project", "fls|fws|fpr|lsproj", "", Way.export("FARO SCENE")),
  ZOLLER("a Z+F scan", "zfs|zfprj", "", Way.export("Z+F LaserControl")),
  LEICA("a Leica scan or project", "ptg|lgsx?|blk", "", Way.export("Cyclone")),
  TRIMBLE("a Trimble scan or project", "tz[fs]|rwp|tdx", "", Way.export("RealWorks")),
  TOPCON("a Topcon scan", "cl[3r]", "", Way.export("MAGNET Collage")),
  BENTLEY("a Bentley Pointools cloud", "pod", "", Way.export("Pointools or MicroStation")),
  PTX(
      "a Leica PTX scan",
      "ptx",
      "\\d+\\s*[\\r\\n]\\d+\\s*[\\r\\n]((\\S+[ \\t]+){2}\\S+\\s*[\\r\\n]){4}(\\S+[ \\t]+){3}\\S+\\s*[\\r\\n]",
      Way.export("CloudCompare")),
  CLOUDCOMPARE("a CloudCompare project", "sbf", "CCB2", Way.export("CloudCompare")),
  ZLAS("Esri's zLAS", "zlas", "ZLAS", "Convert it to LAS with Esri's EzLAS or ArcGIS."),
  LAS_DATASET("an Esri LAS dataset, which only lists tiles", "lasd", "", Way.TILES),
  VIRTUAL_CLOUD("a virtual point cloud, which only lists tiles", "vpc", "", Way.TILES),
  BPF("a BPF cloud", "bpf", "BPF!", "Convert it: pdal translate FILE out.laz"),
  ROS_BAG(
      "a ROS recording",
      "bag|mcap",
      "#ROSBAG|\\x89MCAP",
      "Build one cloud from its frames, and save that as PCD, PLY or LAS."),

  CAD(
      "a CAD drawing",
      "dwg|dxf|dgn",
      "AC10\\d\\d\\x00|\\s*0\\s+SECTION\\s+2\\s|AutoCAD Binary DXF",
      "Export its points or its surface from the CAD program as LAS, CSV or GeoTIFF."),
  MESH(
      "a mesh",
      "obj|stl|fbx|gl(b|tf)|dae|3ds|osgb",
      "glTF|Kaydara FBX|solid\\b.*facet normal|(#[^\\r\\n]*+\\s++)*+(mtllib |v +-?[\\d.]+ +-?[\\d.]+ )",
      "Sample points on it in CloudCompare, and save them as LAS or PLY."),
  SHAPEFILE("a shapefile", "shp", "\\x00\\x00\\x27\\x0A", Way.VECTOR),
  GEOPACKAGE(
      "a GeoPackage or another SQLite database",
      "gpkg",
      "SQLite format 3\\x00",
      "Convert a grid with gdal_translate FILE out.tif, and points with"
          + " ogr2ogr -lco GEOMETRY=AS_XYZ out.csv FILE"),
  LANDXML(
      "a LandXML surface",
      "landxml",
      "\\W*<\\?xml.*<LandXML",
      "Export the surface from the CAD program as GeoTIFF, or its points as CSV."),

  JPEG_2000("JPEG 2000", "jp2|j2k", "\\x00\\x00\\x00\\x0CjP  |\\xFF\\x4F\\xFF\\x51", Way.GRID),
  IMAGINE("an Erdas Imagine grid", "img", "EHFA_HEADER_TAG", Way.GRID),
  WAVELETS("an ECW or MrSID image", "ecw|sid", "msid", Way.GRID),
  NETCDF("netCDF or HDF", "nc|h5|hdf5?", "CDF[\\x01\\x02\\x05]|\\x89HDF", Way.GRID),
  SURFER("a Surfer grid", "grd", "DS(AA\\s|BB|RB)", Way.GRID),
  GRASS_ASCII("a GRASS ASCII grid", "", "(?i)\\s*north:.*south:.*rows:", Way.GRID),
  VIRTUAL_GRID("a GDAL virtual grid", "vrt", "\\s*<VRTDataset", Way.GRID),
  RAW_GRID("a grid in a format of its own", "adf|bil|bsq|flt|hgt|dem|dt[012]|sdat", "", Way.GRID),

  WORKBOOK("a workbook", "xls[xmb]?|ods", "\\xD0\\xCF\\x11\\xE0", "Save it as CSV."),
  ZIP("a ZIP archive or a workbook", "zip", "PK\\x03\\x04", "Unpack it, or save it as CSV."),
  ARCHIVE(
      "an archive or a compressed file",
      "7z|rar|tar|tgz|bz2|xz|zst|(tar|la[sz]|ply|pcd|e57|tiff?)\\.gz",
      "BZh\\d1AY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|7z\\xBC\\xAF|Rar!\\x1A|.{257}ustar",
      "Unpack it first."),
  PICTURE("a picture", "", "\\xFF\\xD8\\xFF|\\x89PNG", "Pass the survey's points or heights."),
  PDF("a PDF document", "", "%PDF-", "Pass the survey's points or heights."),
  WEB_PAGE(
      "a web page or XML, perhaps the error message of a failed download",
      "",
      "(?i)\\s*<(!doctype|html|\\?xml|head|error)",
      "Fetch it again."),
  GIT_LFS("a Git LFS pointer", "", "version https://git-lfs", "Fetch the file with git lfs pull."),
  JSON("JSON", "", "\\s*(\\{\\s*\"|\\[\\s*[\\[{])", "Save it as CSV or Parquet.");

  /** Sentences that several formats share. */
  private static final class Way {
    static final String GRID = "If it holds heights, convert it: gdal_translate FILE out.tif";
    static final String VECTOR = "Convert its points: ogr2ogr -lco GEOMETRY=AS_XYZ out.csv FILE";
    static final String TILES = "Pass the folder of those tiles.";

    static String rename(String ending) {
      return "To read it as that, end its name in " + ending + ".";
    }

    static String export(String program) {
      return "Export it from " + program + " as E57 or LAS.";
    }
  }

  private final String title;
  private final Pattern ending;
  private final Pattern start;
  private final String wayOut;

  /** Only a format that may hold a survey, and that is not read, lists its endings. */
  KnownFormat(String title, String endings, String start, String wayOut) {
    this.title = title;
    this.ending = Pattern.compile(endings.isEmpty() ? "(?!)" : "(?i)\\.(" + endings + ")$");
    this.start = Pattern.compile(start.isEmpty() ? "(?!)" : start, Pattern.DOTALL);
    this.wayOut = wayOut;
  }

  /**
   * The format of a file. Its content decides, but many formats are ZIP, XML or the like inside,
   * and then the ending says more.
   *
   * @param head its first bytes, one to a character
   */
  public static Optional<KnownFormat> of(String name, String head) {
    Optional<KnownFormat> shown =
        Arrays.stream(values()).filter(format -> format.starts(head)).findFirst();
    boolean container = shown.filter(List.of(WORKBOOK, ZIP, WEB_PAGE, JSON)::contains).isPresent();
    boolean packed = unread(name).equals(Optional.of(ARCHIVE));
    return shown.isEmpty() || container || packed ? unread(name).or(() -> shown) : shown;
  }

  /** The format that a name's ending shows, if it may hold a survey and is not read. */
  public static Optional<KnownFormat> unread(String name) {
    return Arrays.stream(values()).filter(format -> format.ending.matcher(name).find()).findFirst();
  }

  /** For each such format among these names, sentences that say what is not read and what to do. */
  public static List<String> passedOver(Collection<String> names) {
    List<String> sentences = new ArrayList<>();
    for (KnownFormat format : values()) {
      List<String> own =
          names.stream().filter(name -> unread(name).orElse(null) == format).toList();
      if (!own.isEmpty()) {
        sentences.add(
            FileWalk.are(own)
                + " not read: "
                + (own.size() == 1 ? "it " : "each ")
                + format.refusal());
      }
    }
    return sentences;
  }

  /** Whether a file that begins with these bytes, one to a character, is in this format. */
  public boolean starts(String head) {
    return start.matcher(head).lookingAt();
  }

  /** The rest of a message that starts with a file's name. */
  public String refusal() {
    return "is " + title + ". " + wayOut;
  }
}
