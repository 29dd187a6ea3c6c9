package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.Scope;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.sources.PolygonFile.Feature;
import org.adaptiveot.survey.raster.BlockVolumes;
import org.adaptiveot.survey.raster.Volumes;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.LinearComponentExtracter;

/**
 * Sums cut and fill in polygons. A raster cell belongs to those that hold its centre, and a centre
 * on the border of two belongs to one, so zones that tile the site add up to its total.
 */
public final class ZoneStage {
  private ZoneStage() {}

  /**
   * One polygon's volumes.
   *
   * @param area the polygon's, in plan
   */
  public record ZoneVolumes(String name, double area, Volumes volumes) {
    /** The part of it in which both epochs have a surface. */
    public double comparedArea() {
      return Math.min(area, volumes.total().lowered().area() + volumes.total().raised().area());
    }
  }

  /** What one grid adds to one zone. */
  private record Share(int zone, Volumes volumes) implements Serializable {}

  /** What the windows must store for them. */
  public static List<Store<?>> needs(Scope scope) {
    return scope.zones() == null ? List.of() : List.of(Store.VOLUMES);
  }

  /** The zones in the file's order, if there is a file. */
  public static List<ZoneVolumes> run(Stored stored, Survey survey, Scope scope) {
    if (scope.zones() == null) {
      return List.of();
    }
    PolygonFile file = survey.polygons(scope.zones());
    List<Geometry> outlines = file.features().stream().map(Feature::outline).toList();
    Origin origin = stored.plan().origin();
    double cell = stored.plan().detection().cell();
    List<Share> shares =
        stored
            .engine()
            .stage(
                "Summing the zones",
                stored
                        .values(Store.VOLUMES, 1)
                        .flatMap(grid -> shares(grid, outlines, origin, cell))
                    ::collect);

    Volumes[] volumes = new Volumes[outlines.size()];
    Arrays.fill(volumes, Volumes.NONE);
    for (Share share : shares) {

      volumes[share.zone] = volumes[share.zone].plus(share.volumes);
    }
    List<ZoneVolumes> zones = new ArrayList<>();
    for (int k = 0; k < volumes.length; k++) {
      double area = outlines.get(k).getArea();
      String name = file.features().get(k).name();
      zones.add(new ZoneVolumes(name, area, volumes[k]));
    }
    return zones;
  }

  private static List<Share> shares(
      BlockVolumes grid, List<Geometry> outlines, Origin origin, double cell) {
    double west = origin.x() + grid.column() * cell;
    double south = origin.y() + grid.row() * cell;
    Envelope bounds =
        new Envelope(west, west + grid.columns() * cell, south, south + grid.rows() * cell);
    List<Share> shares = new ArrayList<>();
    for (int zone = 0; zone < outlines.size(); zone++) {
      if (outlines.get(zone).getEnvelopeInternal().intersects(bounds)) {
        BitSet inside = cellsWithin(outlines.get(zone), grid, west, south, cell);

        shares.add(new Share(zone, grid.sum(inside::get)));
      }
    }
    return shares;
  }

  /** The even-odd rule, row by row: each edge flips the cells east of it. */
  private static BitSet cellsWithin(
      Geometry outline, BlockVolumes grid, double west, double south, double cell) {
    BitSet inside = new BitSet();
    for (Object ring : LinearComponentExtracter.getLines(outline)) {
      Coordinate[] corners = ((LineString) ring).getCoordinates();
      for (int k = 1; k < corners.length; k++) {
        boolean rising = corners[k - 1].y < corners[k].y;
        Coordinate low = corners[rising ? k - 1 : k];
        Coordinate high = corners[rising ? k : k - 1];
        int end = firstCentre((high.y - south) / cell, grid.rows());
        for (int row = firstCentre((low.y - south) / cell, grid.rows()); row < end; row++) {
          double along = (south + (row + 0.5) * cell - low.y) / (high.y - low.y);
          int column =
              firstCentre((low.x + along * (high.x - low.x) - west) / cell, grid.columns());
          inside.flip(row * grid.columns() + column, (row + 1) * grid.columns());
        }
      }
    }
    return inside;
  }

  /** The first of so many cells whose centre lies at or beyond a place. */
  private static int firstCentre(double place, int cells) {
    return (int) Math.max(0, Math.min(cells, Math.ceil(place - 0.5)));
  }
}
