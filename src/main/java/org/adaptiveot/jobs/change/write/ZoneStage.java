package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.sources.PolygonFile.Feature;
import org.adaptiveot.survey.raster.BlockVolumes;
import org.adaptiveot.survey.raster.Volumes;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;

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

  /** The zones in the file's order, if there is a file. */
  public static List<ZoneVolumes> run(Stored stored, Survey survey, ChangeOptions options) {
    if (options.zones() == null) {
      return List.of();
    }
    List<Feature> features = survey.polygons(options.zones()).features();
    List<Geometry> outlines = features.stream().map(Feature::outline).toList();
    Origin origin = stored.plan().origin();
    double cell = stored.plan().detection().cell();
    Partitioned<Share> shares =
        stored.values(Store.VOLUMES, 1).flatMap(grid -> shares(grid, outlines, origin, cell));
    Volumes[] sums = new Volumes[outlines.size()];
    Arrays.fill(sums, Volumes.NONE);
    for (Share share : shares.collect()) {
      sums[share.zone] = sums[share.zone].plus(share.volumes);
    }
    return IntStream.range(0, sums.length)
        .mapToObj(k -> new ZoneVolumes(features.get(k).name(), outlines.get(k).getArea(), sums[k]))
        .toList();
  }

  private static List<Share> shares(
      BlockVolumes grid, List<Geometry> outlines, Origin origin, double cell) {
    // The centres are nudged east and a little north, off any border that was drawn through them.
    double west = origin.x() + (grid.column() + 0.5 + 1e-5) * cell;
    double south = origin.y() + (grid.row() + 0.5 + Math.PI * 1e-6) * cell;
    int columns = grid.columns();
    IntFunction<Coordinate> centre =
        k -> new Coordinate(west + k % columns * cell, south + Math.floorDiv(k, columns) * cell);
    Envelope bounds = new Envelope(centre.apply(0), centre.apply(columns * grid.rows() - 1));
    List<Share> shares = new ArrayList<>();
    for (int zone = 0; zone < outlines.size(); zone++) {
      if (outlines.get(zone).getEnvelopeInternal().intersects(bounds)) {
        var area = new IndexedPointInAreaLocator(outlines.get(zone));
        shares.add(
            new Share(zone, grid.sum(k -> area.locate(centre.apply(k)) == Location.INTERIOR)));
      }
    }
    return shares;
  }
}
