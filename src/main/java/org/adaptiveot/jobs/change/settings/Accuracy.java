package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the surveyor knows of the errors, in metres. Null leaves one to the data.
 *
 * @param registrationError one standard deviation of an error that all places share
 * @param beforeError with {@code afterError}, one standard deviation of that epoch's heights: a
 *     number, or the path of a grid
 * @param minLod a floor for the level of detection
 */
public record Accuracy(
    @Nullable Double registrationError,
    @Nullable String beforeError,
    @Nullable String afterError,
    @Nullable Double minLod)
    implements Serializable {
  public static final Accuracy UNKNOWN = new Accuracy(null, null, null, null);

  public Accuracy {
    ChangeOptions.require("--registration-error", registrationError, 0, 10_000);
    ChangeOptions.require("--before-error", number(beforeError), 0, 10_000);
    ChangeOptions.require("--after-error", number(afterError), 0, 10_000);
    ChangeOptions.require("--min-lod", minLod, 0, 10_000);
  }

  /** An epoch's error, if it is given as a number. */
  public @Nullable Double deviation(Side epoch) {
    return number(epoch == Side.BEFORE ? beforeError : afterError);
  }

  /** An epoch's error, if it is given as a grid. */
  public @Nullable String grid(Side epoch) {
    return deviation(epoch) != null ? null : epoch == Side.BEFORE ? beforeError : afterError;
  }

  private static @Nullable Double number(@Nullable String text) {
    return text != null && text.matches(ChangeOptions.NUMBER) ? Double.valueOf(text) : null;
  }
}
