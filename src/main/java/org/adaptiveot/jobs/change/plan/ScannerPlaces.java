package org.adaptiveot.jobs.change.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Conversion;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.survey.detect.Scanners;
import org.adaptiveot.survey.registration.Registration;

/** Brings the scanners' positions into the frame of the windows. */
final class ScannerPlaces {
  private ScannerPlaces() {}

  /**
   * Those that the user gave, or else those that the tiles name.
   *
   * @param given in the coordinates and units of the first epoch's files
   */
  static Scanners of(
      List<List<Double>> given, Survey survey, Origin origin, Registration registration) {
    List<double[]> places = new ArrayList<>();
    for (Side epoch : Side.values()) {
      Registration carried = epoch == Side.BEFORE ? Registration.NONE : registration;
      for (Tile tile : survey.catalogue(epoch).tiles()) {
        List<double[]> stood =
            given.isEmpty()
                ? tile.scanners()
                : given.stream()
                    .map(xyz -> new double[] {xyz.get(0), xyz.get(1), xyz.get(2)})
                    .toList();
        if (tile.points() > 0 && !stood.isEmpty()) {
          Conversion conversion =
              survey
                  .frame()
                  .conversion(
                      Objects.requireNonNull(
                          survey.reader().systems().get(epoch.index()).get(tile.crs())));
          stood.forEach(place -> places.add(local(place, conversion, origin, carried)));
          if (!given.isEmpty()) {
            return new Scanners(places, true);
          }
        }
      }
    }
    return new Scanners(places, false);
  }

  private static double[] local(
      double[] place, Conversion conversion, Origin origin, Registration registration) {
    double[] x = {place[0]};
    double[] y = {place[1]};
    double[] z = {place[2]};
    conversion.toFrame(x, y, z);
    double[] local = {x[0] - origin.x(), y[0] - origin.y(), z[0]};
    registration.backward(local);
    return local;
  }
}
