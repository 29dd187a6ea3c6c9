package org.adaptiveot.survey.raster;

import java.io.Serializable;

/** Cut and fill of all that was scanned, and of the ground alone. */
public record Volumes(CutAndFill total, CutAndFill ground) implements Serializable {
  public static final Volumes NONE = new Volumes(CutAndFill.blank(0), CutAndFill.blank(0));

  public Volumes plus(Volumes other) {
    return new Volumes(total.plus(other.total), ground.plus(other.ground));
  }
}
