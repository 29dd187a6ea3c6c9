package org.adaptiveot.las.crs;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.crs.Horizontal.Kind;

/** What we must assume of a system, however it was stated. */
final class Doubts {
  private Doubts() {}

  static List<String> about(Horizontal system, Heights heights) {
    List<String> doubts = new ArrayList<>();
    if (system.kind() == Kind.PROJECTED && system.unit() == null) {
      doubts.add(
          "No unit is stated for x and y in '%s'. Assumed: metres. Pass --units if that is wrong."
              .formatted(system.label()));
    }
    if (system.kind() == Kind.PROJECTED && !system.isPlaced()) {
      doubts.add(
          "The grid '%s' is not one that we can place on the Earth. It is compared in its own coordinates, and results have no longitudes and latitudes."
              .formatted(system.label()));
    }
    Datum datum = system.datum();
    if (system.isPlaced() && !datum.isTied()) {
      doubts.add(
          "We know no shift from the datum '%s' to WGS 84, so longitudes and latitudes may be hundreds of metres off. Pass --crs with an EPSG code, or with WKT that has TOWGS84."
              .formatted(datum.name()));
    } else if (system.isPlaced() && datum.isModernByGuess()) {
      doubts.add(
          "The datum '%s' is not one that we know. It is taken to lie at WGS 84; pass --crs if that is wrong."
              .formatted(datum.name()));
    }
    if (heights.epsg() != 0 && heights.unit() == null) {
      doubts.add(
          "The height system %s is not one that we know, nor is its unit. Pass --units if z is not in %s."
              .formatted(heights.name(), system.unitOrMetre().plural()));
    }
    if (heights.down()) {
      doubts.add(
          "z is a depth. Results have heights, which count upwards, so a bed that deepens is cut.");
    }
    return doubts;
  }
}
