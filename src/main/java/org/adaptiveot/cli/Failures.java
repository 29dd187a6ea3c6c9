package org.adaptiveot.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.jobs.flags.Keywords;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns whatever stopped a command into a few lines and an exit status. */
final class Failures {
  private static final String FULL_DISK =
      "Make room for the output and for Spark's scratch folder (spark.local.dir), and run again.";

  private Failures() {}

  static int ofArguments(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    // A mistyped flag is the better news, even when picocli first misses the one that was meant.
    Optional<String> unknown =
        command.getUnmatchedArguments().stream()
            .filter(word -> word.matches("--?[A-Za-z].*") || command.getParent() == null)
            .findFirst();
    if (unknown.isPresent()) {
      String word = unknown.get().split("=", 2)[0];
      boolean flag = word.startsWith("-");
      Collection<String> known =
          flag ? command.getCommandSpec().optionsMap().keySet() : command.getSubcommands().keySet();
      err.println(
          "error: There is no "
              + (flag ? "flag " : "command ")
              + word
              + "."
              + Keywords.suggestion(word, known));
    } else {
      err.println("error: " + Text.redacted("" + failure.getMessage()));
    }
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  static int ofRun(Throwable failure, PrintWriter err, ConsoleProgress.Level level) {
    Optional<InputException> input = InputException.behind(failure);
    if (input.isPresent()) {
      err.println("error: " + input.get().getMessage());
      return ExitStatus.BAD_INPUT;
    }
    err.println("error: " + Text.redacted(explanation(failure)));
    if (level == ConsoleProgress.Level.VERBOSE) {
      err.print(Text.redacted(ExceptionUtils.getStackTrace(failure)));
      err.flush();
    }
    return ExitStatus.OUR_FAULT;
  }

  static String explanation(Throwable failure) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    for (Throwable cause : causes) {
      if (cause instanceof OutOfMemoryError
          || firstLine(cause.getMessage()).contains("INVALID_DRIVER_MEMORY")) {
        return "Out of memory. Give the job more: AOT_MEMORY=8g for scripts/aot, or --driver-memory"
            + " and --executor-memory for spark-submit.";
      }
      if (cause instanceof UnsupportedOperationException
          && firstLine(cause.getMessage()).contains("getSubject")) {
        return "This Spark's Hadoop cannot start on Java 23 or newer. Point JAVA_HOME at Java 17 or 21, or install a newer Spark.";
      }
      if (cause instanceof UncheckedIOException || cause instanceof IOException) {
        String line = firstLine(cause.getMessage());
        return line.contains("No space left") ? line + ". " + FULL_DISK : line;
      }
    }
    return "The run failed: "
        + firstLine(causes.get(causes.size() - 1).toString())
        + "\nUnless the cluster is at fault, we are. --verbose shows where it happened.";
  }

  private static String firstLine(@Nullable String text) {
    return String.valueOf(text).lines().findFirst().orElse("");
  }
}
