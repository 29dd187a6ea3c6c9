package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Horizontal.Kind;

/**
 * The one grid, in metres, in which all tiles of a survey are compared. It is the first tile's own
 * grid where that is true to scale, else another tile's, else the local UTM zone.
 *
 * @param assumed the system of tiles that state none
 * @param warnings what was assumed, and what differs between the tiles, but not their own warnings
 * @param place the survey's longitude and latitude, which choose one shift a datum for all its
 *     points
 */
public record SurveyFrame(Crs crs, Crs assumed, List<String> warnings, double[] place)
    implements Serializable {

  /** National grids stay within 0.3%. Beyond this, volumes would be off by more than 1%. */
  private static final double LARGEST_SCALE_ERROR = 0.005;

  /** A tile's name, system and bounds in its own coordinates. */
  public record Footprint(String name, Crs crs, double[] min, double[] max) {
    private double centre(int axis) {
      return (min[axis] + max[axis]) / 2;
    }

    private Horizontal system() {
      return crs.horizontal();
    }
  }

  public SurveyFrame {
    crs = shiftedAt(place, crs);
    warnings = List.copyOf(warnings);
  }

  /**
   * The frame for these tiles, the first epoch's first. Leave out tiles without points.
   *
   * @throws InputException if tiles without a system seem to be in degrees
   */
  public static SurveyFrame of(List<Footprint> tiles) {
    Map<Crs, Footprint> firstOfEach = new LinkedHashMap<>();
    tiles.forEach(tile -> firstOfEach.putIfAbsent(tile.crs, tile));
    List<Footprint> stated = new ArrayList<>(firstOfEach.values());
    stated.removeIf(tile -> tile.system().kind() == Kind.UNSTATED);
    List<String> warnings = new ArrayList<>();
    Horizontal grid = grid(stated, warnings);
    Heights heights =
        stated.stream()
            .map(tile -> tile.crs.heights())
            .filter(Heights::isNamed)
            .findFirst()
            .orElse(Heights.UNSTATED);
    Crs crs = new Crs(grid, heights.isNamed() ? heights.in(LengthUnit.METRE).upwards() : heights);
    Crs assumed = assumed(tiles, crs, warnings);
    warnings.addAll(Differences.among(List.copyOf(firstOfEach.values()), grid));
    Projection projection = grid.projection();
    if (projection != null && projection.method().geoKey == 0 && grid.epsg() == 0) {
      warnings.add(
          "GeoTIFF can state %s only by a code, so the rasters name no system. Pass --crs with its EPSG code."
              .formatted(grid.label()));
    }
    return new SurveyFrame(crs, assumed, warnings, place(stated));
  }

  /**
   * A new conversion, for one thread, between the frame and a tile's system or any other.
   *
   * @throws InputException if that system is in degrees and the frame has no place on the Earth
   */
  public Conversion conversion(Crs tile) {
    if (tile.isGeographic() && !crs.isKnown()) {
      throw new InputException(
          "Longitudes and latitudes cannot be brought to a survey that has no place on the Earth."
              + " Pass --crs, or give them in the survey's own coordinates.");
    }
    return new Conversion(shiftedAt(place, systemOf(tile)), crs);
  }

  /** The system in which a tile is read: its own, or the one assumed if it states none. */
  public Crs systemOf(Crs tile) {
    if (tile.horizontal().equals(Horizontal.UNSTATED)) {
      Crs system = tile.heights().unit() == null ? assumed : assumed.with(tile.heights());
      return tile.heights().down() ? system.ofDepths() : system;
    }
    return tile;
  }

  /** Turns the frame's metres into WGS 84 longitude and latitude, if {@code crs().isKnown()}. */
  public void toLonLat(double[] x, double[] y) {
    if (!crs.isKnown()) {
      throw new IllegalStateException("The frame has no place on the Earth");
    }
    new Conversion(crs, Crs.UNKNOWN.with(Horizontal.degrees(Datum.WGS84)))
        .toFrame(x, y, new double[x.length]);
  }

  private static Crs shiftedAt(double[] place, Crs system) {
    Horizontal horizontal = system.horizontal();
    return place.length == 0
        ? system
        : system.with(horizontal.on(Epsg.at(horizontal.datum(), place[0], place[1])));
  }

  /** That of the first tile that has one, or nothing. */
  private static double[] place(List<Footprint> stated) {
    try {
      return stated.stream()
          .filter(tile -> tile.crs.isKnown())
          .findFirst()
          .map(SurveyFrame::degrees)
          .orElse(new double[0]);
    } catch (InputException e) {
      return new double[0]; // it lies outside its grid, which has earned a warning
    }
  }

  /** The longitude and latitude of a tile's centre, on its own datum. */
  private static double[] degrees(Footprint tile) {
    return new Conversion(tile.crs, Crs.UNKNOWN.with(Horizontal.degrees(tile.system().datum())))
        .toFrame(tile.centre(0), tile.centre(1), tile.centre(2));
  }

  private static Horizontal grid(List<Footprint> stated, List<String> warnings) {
    for (Footprint tile : stated) {
      if (tile.system().projection() != null && isTrueToScale(tile, warnings)) {
        return tile.system().in(LengthUnit.METRE);
      }
    }
    Optional<Footprint> placed = stated.stream().filter(tile -> tile.crs.isKnown()).findFirst();
    if (placed.isPresent()) {
      return localZone(placed.get());
    }
    return stated.isEmpty() ? Horizontal.UNSTATED : stated.get(0).system().in(LengthUnit.METRE);
  }

  private static boolean isTrueToScale(Footprint tile, List<String> warnings) {
    Horizontal system = tile.system();
    Projection projection = Objects.requireNonNull(system.projection());
    double metres = system.unitOrMetre().metres();
    double error =
        new Projector(projection, system.datum())
            .scaleError(tile.centre(0) * metres, tile.centre(1) * metres);
    if (error <= LARGEST_SCALE_ERROR) {
      return true;
    }
    boolean worldMap = projection.method().proj.equals("merc") && Double.isFinite(error);
    if (error > Plausibility.OUTSIDE_ANY_GRID && !worldMap) {
      warnings.add(
          "%s lies far outside the area of %s. Its coordinates are used as they are; pass --crs if the system is wrong."
              .formatted(tile.name, system.label()));
      return true;
    }
    warnings.add(
        Figures.text(
            "Lengths in %s are %.1f%% off the ground's at %s, so results are not in that grid.",
            system.label(), 100 * error, tile.name));
    return false;
  }

  /** The UTM zone of a tile, on its own datum; near a pole, the polar stereographic grid. */
  private static Horizontal localZone(Footprint tile) {
    Datum datum = tile.system().datum();
    double[] place = degrees(tile);
    boolean south = place[1] < 0;
    int zone = Math.floorMod((int) Math.floor(place[0] / 6) + 30, 60) + 1;
    boolean polar = place[1] > 84 || place[1] < -80;
    int code = polar ? (south ? 5042 : 5041) : (south ? 32700 : 32600) + zone;
    Horizontal onWgs84 = Epsg.system(code).orElseThrow().horizontal();
    return datum.isSameAs(Datum.WGS84)
        ? onWgs84
        : new Horizontal(
            Kind.PROJECTED,
            onWgs84.name().replace(Datum.WGS84.name(), datum.name()),
            0,
            datum,
            onWgs84.projection(),
            LengthUnit.METRE);
  }

  /** The system of tiles that state none: that of the tile whose coordinates are most alike. */
  private static Crs assumed(List<Footprint> tiles, Crs frame, List<String> warnings) {
    List<Footprint> silent =
        tiles.stream().filter(tile -> tile.system().equals(Horizontal.UNSTATED)).toList();
    if (silent.isEmpty()) {
      return frame;
    }
    Footprint first = silent.get(0);
    List<String> names = silent.stream().map(Footprint::name).toList();
    String subject = Figures.firstOf(names) + (names.size() == 1 ? " states" : " state");
    boolean degrees = Plausibility.fitsDegrees(first.min, first.max);
    Optional<Footprint> nearest =
        tiles.stream()
            .filter(tile -> !tile.system().equals(Horizontal.UNSTATED))
            .filter(tile -> degrees || !tile.crs.isGeographic())
            .min(
                Comparator.comparingDouble(
                    tile ->
                        Math.hypot(
                            tile.centre(0) - first.centre(0), tile.centre(1) - first.centre(1))));
    double width = Math.max(first.max[0] - first.min[0], first.max[1] - first.min[1]);
    boolean needle = width > 0 && width < 1 && first.max[2] - first.min[2] > 20 * width;
    if (degrees && needle && nearest.filter(tile -> tile.crs.isGeographic()).isEmpty()) {
      throw new InputException(
          subject
              + " no coordinate system, and x and y look like degrees. Pass --crs EPSG:4326 if they"
              + " are longitude and latitude, or --units m if they are metres.");
    }
    Crs assumed = nearest.map(Footprint::crs).orElse(frame);
    warnings.add(
        "%s no coordinate system. Assumed: %s. Pass --crs or --units if that is wrong."
            .formatted(subject, assumed.equals(Crs.UNKNOWN) ? "metres" : assumed.describe()));
    return assumed;
  }
}
