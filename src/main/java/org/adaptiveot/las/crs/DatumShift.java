package org.adaptiveot.las.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One way from a datum to WGS 84, and the box of degrees in which it holds.
 *
 * @param accuracy in metres
 * @param helmert as in {@link Datum#toWgs84}
 */
record DatumShift(
    double accuracy, double west, double south, double east, double north, List<Double> helmert) {

  /** Reads what {@link #toString} writes. */
  static DatumShift parse(String text) {
    List<Double> n = new ArrayList<>();
    for (String word : text.split(" ", -1)) {
      n.add(Double.valueOf(word));
    }
    return new DatumShift(n.get(0), n.get(1), n.get(2), n.get(3), n.get(4), n.subList(5, 12));
  }

  /** In square degrees. */
  double area() {
    return width() * (north - south);
  }

  /** In degrees, and 0 inside the box. */
  double distanceTo(double longitude, double latitude) {
    double across = Math.abs(Math.IEEEremainder(longitude - west - width() / 2, 360)) - width() / 2;
    return Math.max(0, Math.max(across, Math.max(south - latitude, latitude - north)));
  }

  /** To within centimetres, since the angles are small. */
  DatumShift reversed() {
    return new DatumShift(
        accuracy, west, south, east, north, helmert.stream().map(value -> 0 - value).toList());
  }

  DatumShift worseBy(double metres) {
    return new DatumShift(accuracy + metres, west, south, east, north, helmert);
  }

  @Override
  public String toString() {
    return Stream.concat(Stream.of(accuracy, west, south, east, north), helmert.stream())
        .map(String::valueOf)
        .collect(Collectors.joining(" "));
  }

  private double width() {
    return east - west + (east < west ? 360 : 0);
  }
}
