package org.adaptiveot.sources;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.UUID;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ThreadUtils;

/** Keeps a second run out of a folder. The lock of a run that was killed ends by itself. */
sealed interface FolderLock {
  /** The lock, unless another run holds it. */
  static Optional<FolderLock> take(Folder folder) throws IOException {
    return "file".equals(folder.root().toUri().getScheme())
        ? Local.take(folder)
        : Lease.take(folder.child("leases"));
  }

  /** False if another run has taken this one for dead. */
  boolean isHeld();

  /** Ends the lock, after a last step that may delete its folder. */
  void release(Runnable lastStep);

  /** The operating system's. */
  record Local(FileChannel channel) implements FolderLock {
    static Optional<FolderLock> take(Folder folder) throws IOException {
      folder.files().mkdirs(folder.root());
      FileChannel channel =
          FileChannel.open(
              java.nio.file.Path.of(folder.path("lock").toUri().getPath()),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      if (isHeldElsewhere(channel)) {
        channel.close();
        return Optional.empty();
      }
      return Optional.of(new Local(channel));
    }

    private static boolean isHeldElsewhere(FileChannel channel) {
      try {
        return channel.tryLock() == null;
      } catch (OverlappingFileLockException e) {
        return true;
      } catch (IOException e) {
        return false; // some network file systems have no locks
      }
    }

    @Override
    public boolean isHeld() {
      return true;
    }

    @Override
    public void release(Runnable lastStep) {
      try {
        lastStep.run();
      } finally {
        IOUtils.closeQuietly(channel);
      }
    }
  }

  /**
   * A file that its run writes again every few seconds. Each run writes its own before it looks for
   * others, so the store need only list what was written, and only the store's clock counts.
   */
  final class Lease extends TimerTask implements FolderLock {
    private static final long RENEWAL_MILLIS = 3000;
    private static final long LIFE_MILLIS = 45_000;

    private final Folder leases;
    private final String name = UUID.randomUUID().toString();
    private final Timer timer = new Timer("aot-lease", true);
    private boolean released;

    private Lease(Folder leases) {
      this.leases = leases;
    }

    /** Watches any other lease until it is renewed, or has lapsed. */
    static Optional<FolderLock> take(Folder leases) throws IOException {
      Lease own = new Lease(leases);
      own.write();
      own.timer.schedule(own, RENEWAL_MILLIS, RENEWAL_MILLIS);
      Map<String, Long> first = leases.dates();
      for (Map<String, Long> dates = first; ; dates = leases.dates()) {
        Long now = dates.get(own.name);
        Map<String, Long> others = new HashMap<>(dates);
        others.remove(own.name);
        if (now == null || !first.entrySet().containsAll(others.entrySet())) {
          own.release(() -> {});
          return Optional.empty();
        }
        if (others.values().stream().allMatch(date -> now - date > LIFE_MILLIS)) {
          others.keySet().forEach(leases::delete);
          return Optional.of(own);
        }
        ThreadUtils.sleepQuietly(Duration.ofMillis(RENEWAL_MILLIS / 3));
      }
    }

    private void write() throws IOException {
      leases.files().create(leases.path(name), true).close();
    }

    @Override
    public synchronized void run() {
      try {
        if (isHeld()) {
          write();
        }
      } catch (IOException | UncheckedIOException e) {
        // The next renewal may get through before the lease lapses.
      }
    }

    @Override
    public synchronized boolean isHeld() {
      return !released && leases.has(name);
    }

    @Override
    public synchronized void release(Runnable lastStep) {
      released = true;
      timer.cancel();
      try {
        lastStep.run();
      } finally {
        leases.delete(name);
      }
    }
  }
}
