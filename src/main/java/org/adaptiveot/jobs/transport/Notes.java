package org.adaptiveot.jobs.transport;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Progress;

/** Passes progress on, and keeps what a summary tells of the run: its warnings and its length. */
public final class Notes implements Progress {
  private final Progress progress;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final long began = System.nanoTime();

  public Notes(Progress progress) {
    this.progress = progress;
  }

  @Override
  public void stage(String name) {
    progress.stage(name);
  }

  @Override
  public void done(double share) {
    progress.done(share);
  }

  @Override
  public synchronized void warn(String message) {
    if (warnings.add(message)) {
      progress.warn(message);
    }
  }

  @Override
  public void detail(String message) {
    progress.detail(message);
  }

  /** Warns of an input's bad rows, if it had any. */
  void skipped(long rows, String input) {
    if (rows > 0) {
      warn("Skipped " + Figures.counted(rows, "bad row") + " of " + input + ".");
    }
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  double seconds() {
    return Math.round((System.nanoTime() - began) / 1e6) / 1e3;
  }
}
