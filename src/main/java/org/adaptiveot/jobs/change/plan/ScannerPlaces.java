package org.adaptiveot.jobs.change.plan;

import java.util.ArrayList;
import java.util.List;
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
    Conversion first = survey.frame().conversion(survey.system(Side.BEFORE));
    List<double[]> places = new ArrayList<>();
    given.forEach(at -> places.add(local(first.toFrame(at.get(0), at.get(1), at.get(2)), origin)));
    for (Side epoch : given.isEmpty() ? Side.values() : new Side[0]) {
      for (Tile tile : survey.catalogue(epoch).tiles()) {
        for (double[] at : tile.points() > 0 ? tile.scanners() : List.<double[]>of()) {
          double[] place =
              local(survey.conversion(epoch, tile.crs()).toFrame(at[0], at[1], at[2]), origin);
          (epoch == Side.BEFORE ? Registration.NONE : registration).backward(place);
          places.add(place);
        }
      }
    }
    return new Scanners(places, !given.isEmpty());
  }

  private static double[] local(double[] place, Origin origin) {
    return new double[] {place[0] - origin.x(), place[1] - origin.y(), place[2]};
  }
}
