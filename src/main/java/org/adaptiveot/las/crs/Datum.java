package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/**
 * A geodetic datum, with longitudes from Greenwich.
 *
 * @param epsg the code of its geographic system, or 0
 * @param inverseFlattening 0 for a sphere
 * @param toWgs84 the seven Helmert parameters in metres, arc seconds and ppm; empty if unknown
 */
record Datum(
    String name, int epsg, double semiMajor, double inverseFlattening, List<Double> toWgs84)
    implements Serializable {
  static final Datum WGS84 = new Datum("WGS 84", 4326, 6378137, 298.257223563, List.of());
  static final Datum UNNAMED = new Datum("unnamed datum", 0, 6378137, 298.257223563, List.of());

  /** Datums fixed by satellites lie closer than this to WGS 84, in metres. */
  private static final double SATELLITE_ERA = 5;

  Datum {
    boolean round = inverseFlattening == 0 || (inverseFlattening > 10 && inverseFlattening < 1e9);
    if (!(semiMajor > 1e5 && semiMajor < 1e8) || !round) {
      throw new IllegalArgumentException("its ellipsoid has no plausible size");
    }
    toWgs84 = List.copyOf(toWgs84);
  }

  /** Pads a shift of three parameters to seven. */
  static List<Double> helmert(List<Double> given) {
    return switch (given.size()) {
      case 3 -> List.of(given.get(0), given.get(1), given.get(2), 0.0, 0.0, 0.0, 0.0);
      case 7 -> given;
      default -> List.of();
    };
  }

  static double inverseFlattening(double semiMajor, double semiMinor) {
    return semiMinor == semiMajor ? 0 : semiMajor / (semiMajor - semiMinor);
  }

  double flattening() {
    return inverseFlattening == 0 ? 0 : 1 / inverseFlattening;
  }

  Datum shiftedBy(List<Double> helmert) {
    return new Datum(name, epsg, semiMajor, inverseFlattening, helmert);
  }

  boolean isSameAs(Datum other) {
    return (epsg != 0 && other.epsg != 0)
        ? epsg == other.epsg
        : key(name).equals(key(other.name)) && hasEllipsoidOf(other);
  }

  /** To the millimetres that tables round to, so GRS 1980 and WGS 84 count as one. */
  boolean hasEllipsoidOf(Datum other) {
    return Math.abs(semiMajor - other.semiMajor) < 1e-3
        && semiMajor * Math.abs(flattening() - other.flattening()) < 2e-3;
  }

  /** Whether it lies within a few metres of WGS 84, like NAD83, ETRS89 or GDA2020. */
  boolean isModern() {
    return hasEllipsoidOf(WGS84) && isSmall(toWgs84);
  }

  /** Whether only its ellipsoid says so, while its name is that of a datum that we do not know. */
  boolean isModernByGuess() {
    return epsg == 0
        && toWgs84.isEmpty()
        && isModern()
        && Epsg.datum(name).isEmpty()
        && !key(name).matches(".*(unnamed|unknown|grs|wgs|nad83|etr[sf]|itrf|gda|sirgas).*|");
  }

  static boolean isSmall(List<Double> helmert) {
    return helmert.stream().limit(3).allMatch(metres -> Math.abs(metres) < SATELLITE_ERA);
  }

  /** Whether we know where it lies relative to WGS 84. */
  boolean isTied() {
    return isModern() || !toWgs84.isEmpty();
  }

  /** One spelling for the EPSG and Esri names of a datum. */
  static String key(String name) {
    String key = Normalizer.normalize(name, Normalizer.Form.NFD).toLowerCase(Locale.ROOT);
    return key.replaceAll("^(gcs|d)_", "")
        .replaceAll("[^a-z0-9+]|datum|ensemble", "")
        .replace("northamerican", "nad")
        .replaceAll("(?<=[a-z])19(\\d\\d)", "$1")
        .replaceAll("v1$", "");
  }
}
