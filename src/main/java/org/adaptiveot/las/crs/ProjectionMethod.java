package org.adaptiveot.las.crs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The map projections that we can compute, with their names in PROJ, WKT and GeoTIFF. The polyconic
 * is left out because proj4j's is wrong by kilometres.
 */
enum ProjectionMethod {
  TRANSVERSE_MERCATOR(
      "tmerc", "Transverse_Mercator", 1, "transversemercator|gausskruger", Slot.NATURAL),
  SOUTH_ORIENTED(
      "tmerc",
      "Transverse_Mercator_South_Orientated",
      27,
      "transversemercatorsouth.*",
      Slot.NATURAL),
  LAMBERT_TWO_PARALLELS(
      "lcc",
      "Lambert_Conformal_Conic_2SP",
      8,
      "lambertcon(formalconic|icconformal)(2sp)?",
      Slot.CONIC),
  LAMBERT_ONE_PARALLEL(
      "lcc",
      "Lambert_Conformal_Conic_1SP",
      9,
      "lambertcon(formalconic|icconformal)1sp",
      Slot.NATURAL),
  ALBERS("aea", "Albers_Conic_Equal_Area", 11, "albers.*", Slot.ALBERS),
  MERCATOR("merc", "Mercator_1SP", 7, "mercator([12]sp|variant[ab])?", Slot.NATURAL),
  WEB_MERCATOR(
      "merc",
      "Popular_Visualisation_Pseudo_Mercator",
      0,
      "popularvisuali.*|mercatorauxiliarysphere",
      Slot.UNSCALED),
  POLAR_STEREOGRAPHIC(
      "stere",
      "Polar_Stereographic",
      15,
      "polarstereographic(variant[ab])?|stereographic(north|south)pole",
      Slot.POLAR),
  OBLIQUE_STEREOGRAPHIC(
      "sterea", "Oblique_Stereographic", 16, "(oblique|double)stereographic", Slot.NATURAL),
  AZIMUTHAL_EQUAL_AREA(
      "laea", "Lambert_Azimuthal_Equal_Area", 10, "lambertazimuthalequalarea", Slot.CENTRED),
  HOTINE(
      "omerc",
      "Hotine_Oblique_Mercator",
      3,
      "hotineobliquemercator(varianta|azimuthnaturalorigin)?|rectifiedskeworthomorphicnaturalorigin",
      Slot.OBLIQUE),
  HOTINE_CENTRED(
      "omerc",
      "Hotine_Oblique_Mercator_Azimuth_Center",
      9815,
      "hotineobliquemercator(variantb|azimuthcenter)|obliquemercator|rectifiedskeworthomorphiccenter",
      Slot.OBLIQUE),
  CASSINI("cass", "Cassini_Soldner", 18, "cassini(soldner)?", Slot.UNSCALED),

  KROVAK("krovak", "Krovak", 0, "krovak(northorientated)?", Slot.KROVAK),
  NEW_ZEALAND("nzmg", "New_Zealand_Map_Grid", 26, "newzealandmapgrid", Slot.UNSCALED);

  /** A parameter as PROJ, WKT1 and the GeoKeys call it under one method. */
  record Slot(String proj, String wkt, int geoKey) {
    private static final Slot EAST = new Slot("x_0", "false_easting", 3082);
    private static final Slot NORTH = new Slot("y_0", "false_northing", 3083);
    private static final Slot LATITUDE = new Slot("lat_0", "latitude_of_origin", 3081);
    private static final Slot MERIDIAN = new Slot("lon_0", "central_meridian", 3080);
    private static final Slot SCALE = new Slot("k", "scale_factor", 3092);
    private static final Slot FIRST = new Slot("lat_1", "standard_parallel_1", 3078);
    private static final Slot SECOND = new Slot("lat_2", "standard_parallel_2", 3079);
    private static final Slot CENTRE_LATITUDE = new Slot("lat_0", "latitude_of_center", 3089);
    private static final Slot CENTRE_LONGITUDE = new Slot("lon_0", "longitude_of_center", 3088);
    private static final Slot AZIMUTH = new Slot("alpha", "azimuth", 3094);

    private static final List<Slot> NATURAL = List.of(LATITUDE, MERIDIAN, SCALE, EAST, NORTH);
    private static final List<Slot> UNSCALED = List.of(LATITUDE, MERIDIAN, EAST, NORTH);
    private static final List<Slot> CENTRED =
        List.of(CENTRE_LATITUDE, CENTRE_LONGITUDE, EAST, NORTH);
    private static final List<Slot> KROVAK =
        List.of(CENTRE_LATITUDE, CENTRE_LONGITUDE, AZIMUTH, SCALE, EAST, NORTH);
    private static final List<Slot> POLAR =
        List.of(LATITUDE, new Slot("lon_0", "central_meridian", 3095), SCALE, EAST, NORTH);
    private static final List<Slot> CONIC =
        List.of(
            new Slot("lat_0", "latitude_of_origin", 3085),
            new Slot("lon_0", "central_meridian", 3084),
            FIRST,
            SECOND,
            new Slot("x_0", "false_easting", 3086),
            new Slot("y_0", "false_northing", 3087));
    private static final List<Slot> ALBERS =
        List.of(
            new Slot("lat_0", "latitude_of_center", 3081),
            new Slot("lon_0", "longitude_of_center", 3080),
            FIRST,
            SECOND,
            EAST,
            NORTH);
    private static final List<Slot> OBLIQUE =
        List.of(
            CENTRE_LATITUDE,
            CENTRE_LONGITUDE,
            AZIMUTH,
            new Slot("gamma", "rectified_grid_angle", 3096),
            new Slot("k", "scale_factor", 3093),
            EAST,
            NORTH);
  }

  final String proj;
  final String wkt;

  /** The value of ProjCoordTransGeoKey, or 0 where GeoTIFF has none. */
  final int geoKey;

  private final Pattern spellings;

  @SuppressWarnings("ImmutableEnumChecker") // the lists are unmodifiable
  final List<Slot> slots;

  ProjectionMethod(String proj, String wkt, int geoKey, String spellings, List<Slot> slots) {
    this.proj = proj;
    this.wkt = wkt;
    this.geoKey = geoKey;
    this.spellings = Pattern.compile(spellings);
    this.slots = slots;
  }

  static Optional<ProjectionMethod> ofWkt(String name) {
    String plain = WktNode.plain(name);
    return Arrays.stream(values()).filter(m -> m.spellings.matcher(plain).matches()).findFirst();
  }

  /** Whether we compute it along axes in these directions. Around a pole, both point one way. */
  boolean runsAlong(List<String> directions) {
    List<String> plain = directions.stream().limit(2).map(WktNode::plain).distinct().toList();
    return this == SOUTH_ORIENTED
        || plain.size() < 2
        || !(plain.contains("south") || plain.contains("west"));
  }

  static Optional<ProjectionMethod> ofProj(String name) {
    return Arrays.stream(values()).filter(method -> method.proj.equals(name)).findFirst();
  }

  static Optional<ProjectionMethod> ofGeoKey(int code) {
    return Arrays.stream(values()).filter(m -> code != 0 && m.geoKey == code).findFirst();
  }
}
