package org.adaptiveot.core;

import java.util.Optional;

/**
 * A fault in what the user gave us. The message is all that the user sees, so it names the file,
 * the place, the cause and the way out.
 */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(Text.redacted(message));
  }

  public InputException(String message, Throwable cause) {
    super(Text.redacted(message), cause);
  }

  /** The outermost input fault among a failure's causes: Spark wraps what a task throws. */
  public static Optional<InputException> behind(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException input) {
        return Optional.of(input);
      }
    }
    return Optional.empty();
  }
}
