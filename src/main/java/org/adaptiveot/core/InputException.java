package org.adaptiveot.core;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.exception.ExceptionUtils;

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
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, InputException.class));
  }

  /** Runs work on Spark, and throws an input fault in it as itself, in other words. */
  public static <T> T unwrapping(Supplier<T> work, UnaryOperator<String> wording) {
    try {
      return work.get();
    } catch (Exception failure) { // Spark throws its checked exception undeclared
      throw behind(failure)
          .<RuntimeException>map(
              fault -> new InputException(wording.apply("" + fault.getMessage()), fault))
          .orElseGet(() -> ExceptionUtils.asRuntimeException(failure));
    }
  }
}
