package org.adaptiveot.ml;

import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;

/**
 * The choices of a fit on arrays, by the names and with the values of {@link
 * AdaptiveTransportParams} from {@code preset} on. It is immutable.
 *
 * <pre>{@code
 * FitOptions.defaults().with("preset", "paper").with("layers", 20).with("cost", "power:1.5")
 * }</pre>
 */
public final class FitOptions {
  private final Choices choices;

  private FitOptions(Choices choices) {
    this.choices = choices;
  }

  /** The solver that needs no tuning, under the squared distance. */
  public static FitOptions defaults() {
    return new FitOptions(Choices.NONE);
  }

  /**
   * These options with one changed.
   *
   * @param value a string, a number or a boolean
   * @throws IllegalArgumentException if there is no such option, or it does not take the value
   */
  public FitOptions with(String name, Object value) {
    return new FitOptions(choices.with(Choice.named(name), value.toString()));
  }

  Choices choices() {
    return choices;
  }
}
