package org.adaptiveot.cli;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import org.adaptiveot.cli.ConsoleProgress.Level;
import org.adaptiveot.cli.ConsoleProgress.Medium;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Text;
import org.adaptiveot.math.Kernel;
import org.apache.hadoop.fs.FSError;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command shares: the common flags, the two output streams and the Spark session. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
abstract class Job implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = ConfigFile.FLAG,
      paramLabel = "FILE",
      description = "Take flags from a file of 'name = value' lines. Flags given here win.")
  String config; // Main has read it before picocli parses

  @Option(
      names = {"-q", "--quiet"},
      description = "Show no progress. Warnings and results still appear.")
  private boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      description = "Show each step, Spark's warnings, and a stack trace if the fault is ours.")
  private boolean verbose;

  @Option(
      names = "--refusal",
      paramLabel = "FILE",
      description = "If the input is refused, also write why to this local file, for a scheduler.")
  private @Nullable File refusal;

  private Runnable endBar = () -> {};

  /** Does the work and returns an {@link ExitStatus}. */
  abstract int run(Progress progress) throws Exception;

  boolean usesKernel() {
    return true;
  }

  @Override
  public final Integer call() {
    Level level = quiet ? Level.QUIET : verbose ? Level.VERBOSE : Level.NORMAL;
    if (level == Level.VERBOSE) {
      System.getProperties().putIfAbsent("aot.log", "warn");
    }
    Sessions.quietSparksLog();
    PrintWriter err = spec.commandLine().getErr();
    try (var progress =
        new ConsoleProgress(err, level, Medium.ofStandardError(), System::currentTimeMillis)) {
      endBar = progress::close;
      if (Sessions.insideYarn()) {
        spark(); // YARN fails an application that has no session after 100 s, or at its end
      }
      return start(progress);
    } catch (Exception | FSError | VirtualMachineError | LinkageError failure) {
      InputException.behind(failure).ifPresent(fault -> record(fault, err));
      return Failures.ofRun(failure, err, level);
    }
  }

  private void record(InputException fault, PrintWriter err) {
    try {
      if (refusal != null) {
        Files.writeString(refusal.toPath(), fault.getMessage() + "\n");
      }
    } catch (IOException e) {
      err.println("warning: Cannot write " + refusal + ".");
    }
  }

  final int start(Progress progress) throws Exception {
    if (usesKernel() && !Kernel.chosen().isVector()) {
      progress.warn("Running on the slower scalar kernel. " + Kernel.reason());
    }
    return run(progress);
  }

  /** Standard output, for results. Asking for it ends the progress bar. */
  final PrintWriter out() {
    endBar.run();
    return spec.commandLine().getOut();
  }

  /** Ends the results with the file that the user should look at. */
  final void pointTo(String folder, String file) {
    out().println("Open " + Text.redacted(folder).replaceFirst("/*$", "/") + file);
  }

  /** The session, started on first use. Check what can be checked before calling this. */
  final SparkSession spark() {
    return Sessions.session(spec.name());
  }
}
