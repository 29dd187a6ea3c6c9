package org.adaptiveot.las.crs;

/** The three GeoTIFF tags, or LAS records, that state a coordinate system: 34735 to 34737. */
public record GeoKeys(short[] directory, double[] doubles, String ascii) {
  static final int DOUBLES_TAG = 34736;
  static final int ASCII_TAG = 34737;
  static final int USER_DEFINED = 32767;

  static final int MODEL = 1024;
  static final int MODEL_PROJECTED = 1;
  static final int MODEL_GEOGRAPHIC = 2;
  static final int MODEL_GEOCENTRIC = 3;
  static final int RASTER_TYPE = 1025;
  static final int CITATION = 1026;
  static final int GEOGRAPHIC = 2048;
  static final int GEOGRAPHIC_CITATION = 2049;
  static final int DATUM = 2050;
  static final int ANGULAR_UNIT = 2054;
  static final int DEGREE = 9102;
  static final int GRAD = 9105;
  static final int ELLIPSOID = 2056;
  static final int SEMI_MAJOR = 2057;
  static final int SEMI_MINOR = 2058;
  static final int INVERSE_FLATTENING = 2059;
  static final int PRIME_MERIDIAN = 2061;
  static final int TO_WGS84 = 2062;
  static final int PROJECTED = 3072;
  static final int PROJECTED_CITATION = 3073;
  static final int PROJECTION = 3074;
  static final int METHOD = 3075;
  static final int LINEAR_UNIT = 3076;
  static final int LINEAR_UNIT_SIZE = 3077;
  static final int VERTICAL = 4096;
  static final int VERTICAL_CITATION = 4097;
  static final int VERTICAL_DATUM = 4098;
  static final int VERTICAL_UNIT = 4099;
}
