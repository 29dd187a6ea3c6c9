package org.adaptiveot.cli;

import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code scripts/aot} and {@code spark-submit}. */
@Command(
    name = "aot",
    description = "Change detection between LiDAR surveys, and optimal transport maps, on Spark.",
    footer = {
      "",
      "Exit status: 0 done, 1 our fault, 2 bad arguments or input, 3 finished without converging.",
      "",
      "Example:",
      "  aot demo"
    },
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    scope = ScopeType.INHERIT)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ChangeCommand.class,
          SeriesCommand.class,
          PaperCommand.class,
          InfoCommand.class,
          FitCommand.class,
          ApplyCommand.class,
          BarycenterCommand.class,
          CompareCommand.class,
          CompletionCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    avoidNativeAlgebra();
    var err = new ErrorStream(standardError());
    int status = run(arguments, new PrintWriter(System.out, true, StandardCharsets.UTF_8), err);
    Sessions.stop();
    if (status != ExitStatus.DONE && Sessions.insideYarn()) {
      throw new FailedRun("Exit status " + status + ". " + err.lastError);
    }
    // YARN takes any call of exit for a failure.
    if (status != ExitStatus.DONE || !Sessions.underSparkSubmit()) {
      System.exit(status);
    }
  }

  /** Runs one command and returns its exit status. */
  public static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    CommandLine root = parser(arguments.length == 0 ? "" : arguments[0]).setOut(out).setErr(err);
    if (arguments.length == 0) {
      root.usage(err);
      return ExitStatus.BAD_INPUT;
    }
    try {
      return root.execute(ConfigFile.expand(root, List.of(arguments)).toArray(String[]::new));
    } catch (InputException failure) {
      return Failures.ofRun(failure, err, ConsoleProgress.Level.NORMAL);
    }
  }

  /** Knows only the job that a word names, if it names one: each takes a while to describe. */
  static CommandLine parser(String word) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    Job.class.isAssignableFrom(type)
                        && type.getAnnotation(Command.class).name().equals(word))
            .toList();
    CommandLine root = new CommandLine(new Main());
    root.getCommandSpec().version("adaptive-ot " + Version.current());
    (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
    return root.setExpandAtFiles(false) // a folder may be called @2024
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((failure, words) -> Failures.ofArguments(failure));
  }

  /** Breeze's search for a native LAPACK prints when it fails, and small systems gain nothing. */
  static void avoidNativeAlgebra() {
    System.getProperties().putIfAbsent("dev.ludovic.netlib.lapack.allowNative", "false");
    System.getProperties().putIfAbsent("dev.ludovic.netlib.blas.allowNative", "false");
  }

  /** scripts/aot filters standard error; a progress bar goes round that to keep its place. */
  private static OutputStream standardError() {
    String terminal = System.getProperty(ConsoleProgress.TERMINAL_PROPERTY);
    try {
      return terminal == null ? System.err : new FileOutputStream(terminal, true);
    } catch (FileNotFoundException e) {
      return System.err;
    }
  }

  private static final class ErrorStream extends PrintWriter {
    private String lastError = "See the driver's log.";

    ErrorStream(OutputStream stream) {
      super(stream, true, StandardCharsets.UTF_8);
    }

    @Override
    public void println(String line) {
      if (line.startsWith("error: ")) {
        lastError = line;
      }
      super.println(line);
    }
  }

  /** Of all that a driver on YARN says, only what it throws reaches whoever submitted it. */
  private static final class FailedRun extends RuntimeException {
    private static final long serialVersionUID = 1L;

    FailedRun(String message) {
      super(message, null, false, false);
    }
  }
}
