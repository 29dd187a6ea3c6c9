package org.adaptiveot.las.crs;

import java.util.Optional;
import java.util.function.Supplier;
import org.adaptiveot.las.crs.Horizontal.Kind;

/**
 * The records in which a LAS file states its coordinate system. Absent ones are empty.
 *
 * @param wktFlag whether the header says that the WKT is the one that counts
 */
public record CrsRecords(
    byte[] directory, byte[] doubles, byte[] ascii, String wkt, boolean wktFlag) {

  /** The system that they state. What is damaged or contradictory becomes a warning. */
  public Crs read() {
    GeoKeyReader reader = new GeoKeyReader(directory, doubles, ascii);
    Crs keys = orWarning("GeoKeys", reader::read);
    String text = wkt.replaceFirst("(?s)\\x00.*", "").strip();
    boolean blank = text.chars().noneMatch(Character::isLetterOrDigit);
    Crs described = blank ? Crs.UNKNOWN : orWarning("WKT", () -> WktReader.read(text));
    return merge(keys, described, reader);
  }

  static String unitConflict(String witness, LengthUnit unit, Horizontal listed) {
    return "%s that x and y are in %s, but %s is defined in %s. They are read as %s; pass --units if that is wrong."
        .formatted(
            witness, unit.plural(), listed.label(), listed.unitOrMetre().plural(), unit.plural());
  }

  private Crs merge(Crs keys, Crs described, GeoKeyReader reader) {
    Horizontal byKeys = keys.horizontal();
    Horizontal byWkt = described.horizontal();
    if (keys.isKnown() && described.isKnown() && !byKeys.hasGridOf(byWkt)) {
      return (wktFlag ? described : keys)
          .warning(
              "The GeoKeys say %s and the WKT says %s. The header prefers the %s; pass --crs if that is wrong."
                  .formatted(byKeys.label(), byWkt.label(), wktFlag ? "WKT" : "GeoKeys"));
    }
    boolean wktSaysMore =
        byWkt.kind() != Kind.UNSTATED
            ? !keys.isKnown() || (described.isKnown() && byKeys.epsg() == 0)
            : byKeys.equals(Horizontal.UNSTATED);
    Crs crs =
        new Crs(
            wktSaysMore ? byWkt : byKeys,
            described.heights().unit() != null ? described.heights() : keys.heights());
    if (keys.heights().down() || described.heights().down()) {
      crs = crs.with(crs.heights().downwards());
    }
    crs = crs.warning(keys.contradictions()).warning(described.contradictions());
    Optional<LengthUnit> across =
        reader.horizontalUnit().filter(unit -> !byWkt.in(unit).equals(byWkt));
    if (across.isPresent() && byWkt.unit() != null) {
      crs =
          crs.with(crs.horizontal().in(across.get()))
              .warning(unitConflict("The unit key says", across.get(), byWkt));
    }
    LengthUnit up = reader.verticalUnit().orElse(crs.verticalUnit());
    if (!up.equals(crs.verticalUnit())) {
      crs =
          crs.with(crs.heights().in(up))
              .warning(
                  "The unit key says that z is in %s, but the WKT says %s. The key is used."
                      .formatted(up.plural(), crs.verticalUnit().plural()));
    }
    return crs;
  }

  private static Crs orWarning(String what, Supplier<Crs> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      return Crs.UNKNOWN.warning(
          "The %s record is ignored, because %s. Pass --crs to state the system."
              .formatted(what, e.getMessage()));
    }
  }
}
