package org.adaptiveot.survey.detect;

import java.io.Serializable;
import org.adaptiveot.survey.error.StatedError;

/**
 * What is known of how one epoch was made.
 *
 * @param cell the side of its cells if it is an elevation grid, and otherwise zero
 * @param step to which its heights were rounded, or zero
 */
public record Source(double cell, double step, StatedError error) implements Serializable {
  public boolean isGrid() {
    return cell > 0;
  }
}
