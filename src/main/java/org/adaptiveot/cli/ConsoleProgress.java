package org.adaptiveot.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Progress;

/** Progress on standard error: a bar that redraws on a terminal, plain lines in a log. */
final class ConsoleProgress implements Progress, AutoCloseable {
  /** How much is shown. Warnings always are. */
  enum Level {
    QUIET,
    NORMAL,
    VERBOSE
  }

  /** Where it is shown. */
  enum Medium {
    TERMINAL,
    LOG;

    /** Java cannot ask whether standard error is a terminal: scripts/aot says so, or Linux does. */
    static Medium ofStandardError() {
      if (System.getProperty(TERMINAL_PROPERTY) != null) {
        return TERMINAL;
      }
      try {
        return Path.of("/proc/self/fd/2").toRealPath().startsWith("/dev/pts") ? TERMINAL : LOG;
      } catch (IOException e) {
        return LOG;
      }
    }
  }

  /** Set by scripts/aot to the device that standard error is, if it is a terminal. */
  static final String TERMINAL_PROPERTY = "aot.terminal";

  private static final int BAR_WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final Level level;
  private final Medium medium;
  private final LongSupplier millis;
  private final Set<String> warned = new HashSet<>();
  private String stage = "";
  private long began;
  private long shown;

  ConsoleProgress(PrintWriter err, Level level, Medium medium, LongSupplier millis) {
    this.err = err;
    this.level = level;
    this.medium = medium;
    this.millis = millis;
  }

  @Override
  public synchronized void stage(String name) {
    if (level == Level.QUIET) {
      return;
    }
    close();
    stage = name;
    began = millis.getAsLong();
    shown = began;
    show(name + " ...");
  }

  @Override
  public synchronized void done(double share) {
    long now = millis.getAsLong();
    long pause = medium == Medium.TERMINAL ? 100 : 10_000;
    if (stage.isEmpty() || !(share > 0) || now - shown < pause) {
      return;
    }
    shown = now;
    double part = Math.min(share, 1);
    int filled = (int) (part * BAR_WIDTH);
    String bar = " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
    String left = duration((now - began) * (1 - part) / part);
    String lead = stage + (medium == Medium.TERMINAL ? bar : ":");
    show(Figures.text("%s %d%%, about %s left", lead, (int) (100 * part), left));
  }

  @Override
  public synchronized void warn(String message) {
    if (warned.add(message)) {
      line("warning: " + message);
    }
  }

  @Override
  public synchronized void detail(String message) {
    if (level == Level.VERBOSE) {
      line("  " + message);
    }
  }

  /** Ends the current stage, so that what is printed next starts on a clean line. */
  @Override
  public synchronized void close() {
    if (!stage.isEmpty() && medium == Medium.TERMINAL) {
      line(stage + " (" + duration((double) (millis.getAsLong() - began)) + ")");
    }
    stage = "";
  }

  private void show(String text) {
    if (medium == Medium.TERMINAL) {
      err.print(ERASE_LINE + text);
      err.flush();
    } else {
      err.println(text);
    }
  }

  private void line(String text) {
    err.println(medium == Medium.TERMINAL ? ERASE_LINE + text : text);
  }

  private static String duration(double millis) {
    long seconds = (long) Math.ceil(millis / 1000);
    if (seconds < 120) {
      return seconds + " s";
    }
    long minutes = Math.round(seconds / 60.0);
    return minutes < 120 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }
}
