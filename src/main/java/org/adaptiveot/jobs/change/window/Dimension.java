package org.adaptiveot.jobs.change.window;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;

/**
 * The values that every point gains, in the order of the output. A later run knows a dimension as
 * ours by its name and description, so neither may change.
 */
public enum Dimension {
  DX("Motion along x, m"),
  DY("Motion along y, m"),
  DZ("Motion along z, m"),
  DISTANCE("Distance along the normal, m"),
  LOD("95% level of detection, m"),
  CHANGE("Class of change, 0 to 4"),
  DXY_UNCERTAINTY("95% uncertainty of dx, dy, m"),
  DZ_UNCERTAINTY("95% uncertainty of dz, m");

  private final String description;

  Dimension(String description) {
    this.description = description;
  }

  @SuppressWarnings("EnumOrdinal") // the order is the output's
  public int index() {
    return ordinal();
  }

  public static List<ExtraDimension> extras() {
    return Stream.of(values())
        .map(
            one ->
                new ExtraDimension(
                    one.name().toLowerCase(Locale.ROOT),
                    one == CHANGE ? DataType.UINT8 : DataType.FLOAT32,
                    one.description))
        .toList();
  }

  /**
   * Whether neighbouring windows share in the value, which is then never NaN. The rest come from
   * the point's own window.
   */
  boolean isBlended() {
    return this != DISTANCE && this != LOD && this != CHANGE;
  }
}
