package org.adaptiveot.las.crs;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Horizontal.Kind;
import org.apache.commons.collections4.ListUtils;

/**
 * What a file's x, y and z mean, and what is doubtful about that.
 *
 * @param contradictions the warnings about how it was stated, without those that follow from what
 *     it is
 */
public record Crs(Horizontal horizontal, Heights heights, List<String> contradictions)
    implements Serializable {

  /** The system of a file that says nothing. */
  public static final Crs UNKNOWN = new Crs(Horizontal.UNSTATED, Heights.UNSTATED);

  Crs(Horizontal horizontal, Heights heights) {
    this(horizontal, heights, List.of());
  }

  public Crs {
    contradictions = List.copyOf(contradictions);
  }

  /**
   * Reads {@code EPSG:26917}, {@code EPSG:26917+5703}, a name such as {@code
   * urn:ogc:def:crs:OGC:1.3:CRS84}, WKT or a PROJ string.
   *
   * @throws InputException if it is none of these
   */
  public static Crs parse(String definition) {
    String text = definition.strip();
    try {
      if (text.startsWith("+")) {
        return ProjString.read(text);
      }
      if (text.matches("(?is)projection\\s.*")) {
        return ArcInfoPrj.read(text);
      }
      return text.contains("[") ? WktReader.read(text) : Epsg.parse(text);
    } catch (IllegalArgumentException e) {
      String shown = text.length() > 60 ? text.substring(0, 60) + "..." : text;
      throw new InputException(
          "'%s' is not a usable coordinate system: %s. Give a code such as EPSG:26917 or"
                  .formatted(shown, e.getMessage())
              + " EPSG:26917+5703, a .prj file, WKT or a PROJ string.",
          e);
    }
  }

  /** The same for what a file states, where a fault is no reason to stop. */
  public static Crs parseOr(String definition, Function<String, Crs> onFault) {
    try {
      return parse(definition);
    } catch (InputException e) {
      return onFault.apply(e.getMessage());
    }
  }

  /** Whether its coordinates can be placed on the Earth. */
  public boolean isKnown() {
    return horizontal.isPlaced();
  }

  /** Whether x and y are longitude and latitude in degrees. */
  public boolean isGeographic() {
    return horizontal.kind() == Kind.GEOGRAPHIC;
  }

  /** The code of the horizontal system, or 0 if no code fits it and its unit. */
  public int epsg() {
    return horizontal.epsg();
  }

  /** The unit of x and y, or the metre if they have none or are degrees. */
  public LengthUnit horizontalUnit() {
    return horizontal.unitOrMetre();
  }

  /** The unit of z. Unless the file states one, it is that of x and y, or else the metre. */
  public LengthUnit verticalUnit() {
    return Objects.requireNonNullElse(heights.unit(), horizontal.unitOrMetre());
  }

  /** Whether both name a datum, or both a height system, and these differ. */
  public boolean hasOtherDatumThan(Crs other) {
    return (isKnown() && other.isKnown() && !horizontal.datum().isSameAs(other.horizontal.datum()))
        || (heights.isNamed() && other.heights.isNamed() && !heights.hasDatumOf(other.heights));
  }

  /** Sentences without a subject file, to follow its name and a colon. */
  public List<String> warnings() {
    return Stream.concat(contradictions.stream(), Doubts.about(horizontal, heights).stream())
        .toList();
  }

  /** This system, given the bounds of the points: it warns where they contradict it. */
  public Crs checkedAgainst(double[] min, double[] max) {
    return Plausibility.check(this, min, max);
  }

  /** Why points within these bounds cannot be as it says, unless the user has said so too. */
  public Optional<String> refusal(double[] min, double[] max, CrsOverride given) {
    return Plausibility.refusal(this, min, max, given);
  }

  /** One line for people, or "none". */
  public String describe() {
    if (horizontal.equals(Horizontal.UNSTATED) && heights.equals(Heights.UNSTATED)) {
      return "none";
    }
    String across = isGeographic() ? "degrees" : horizontal.unitOrMetre().plural();
    String up = verticalUnit().plural();
    return (horizontal.kind() == Kind.UNSTATED ? "local coordinates" : horizontal.label())
        + (heights.isNamed() ? " + " + heights.name() : "")
        + (across.equals(up) ? ", in " + up : ", x and y in " + across + ", z in " + up);
  }

  /** WKT1, as LAS 1.4 stores it. Empty if there is nothing to state. */
  public String wkt() {
    return WktWriter.write(this);
  }

  /** The keys for a GeoTIFF or a LAS file. */
  public GeoKeys geoKeys() {
    return GeoKeyWriter.write(this);
  }

  Crs with(Horizontal other) {
    return new Crs(other, heights, contradictions);
  }

  Crs with(Heights other) {
    return new Crs(horizontal, other, contradictions);
  }

  /** With z as a depth. */
  public Crs ofDepths() {
    return with(heights.downwards());
  }

  /** With z in this unit. */
  public Crs withVerticalUnit(LengthUnit unit) {
    return with(heights().in(unit));
  }

  /** With one more warning. */
  public Crs warning(String message) {
    return warning(List.of(message));
  }

  Crs warning(List<String> messages) {
    return new Crs(
        horizontal,
        heights,
        ListUtils.union(contradictions, messages).stream().distinct().toList());
  }

  @Override
  public String toString() {
    return describe();
  }
}
