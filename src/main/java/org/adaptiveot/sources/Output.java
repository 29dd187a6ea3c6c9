package org.adaptiveot.sources;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.adaptiveot.core.InputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * An output folder that is complete or visibly not. The run writes into a hidden folder inside it;
 * {@link #commit} moves the result up and writes {@code _SUCCESS} last. An older result stays until
 * then, and only files that an earlier run listed in its manifest are ever deleted.
 *
 * <pre>{@code
 * try (Output output = Output.at(storage, path, policy, inputs)) {
 *   boolean resumed = output.begin(identity);
 *   output.result().writeText("summary.json", summary);
 *   output.commit();
 * }
 * }</pre>
 */
public final class Output implements AutoCloseable {
  public static final String SUCCESS = "_SUCCESS";
  static final String WORK = ".aot-work";
  private static final String KEPT = ".aot-kept";

  /** Steps of a commit, recorded so that the next run can finish one that was interrupted. */
  private static final String WHOLE = "whole";

  private static final String CLEARED = "cleared";

  /** What file browsers and GIS programs leave beside the files that they open. */
  private static final Pattern LITTER =
      Pattern.compile(
          "(?is)(.*/)?(\\.DS_Store|Thumbs\\.db|desktop\\.ini|\\._.*|\\..*\\.crc|.*\\.aux\\.xml)");

  /** The user's {@code --overwrite} and {@code --resume}. */
  public record Policy(boolean overwrite, boolean resume) {
    public static final Policy NEW = new Policy(false, false);
    public static final Policy OVERWRITE = new Policy(true, false);
    public static final Policy RESUME = new Policy(false, true);
  }

  private final Destination destination;
  private final Policy policy;
  private final Folder folder;
  private final Folder hidden;
  private final boolean existed;
  private Map<String, String> identity = Map.of();
  private @Nullable FolderLock lock;
  private boolean checksummed;
  private boolean keepsEdits;
  private boolean begun;

  private Output(Destination destination, Policy policy) {
    this.destination = destination;
    this.policy = policy;
    Path root = destination.path();
    this.folder = new Folder(destination.storage(), root, new Path(root, WORK + "/drafts"));
    this.hidden = folder.child(WORK);
    this.existed = destination.existing().isPresent();
  }

  /**
   * Checks the place, before any long work, and writes nothing yet.
   *
   * @param inputs the run's input paths as the user gave them
   */
  public static Output at(Storage storage, String path, Policy policy, List<String> inputs) {
    Destination destination = Destination.of(storage, path);
    destination.keepApartFrom(inputs);
    if (destination.existing().filter(FileStatus::isFile).isPresent()) {
      throw new InputException(destination + " is a file. Name a folder instead.");
    }
    Output output = new Output(destination, policy);
    if (!output.hidden.has(WHOLE)
        && output.holdsOurResult()
        && !policy.overwrite()
        && !policy.resume()) {
      throw destination.taken();
    }
    return output;
  }

  /**
   * Starts the run and tells whether it goes on from an earlier one's {@link #work} and {@link
   * #result}.
   *
   * @param identity all that decides the result, under the names that a refusal should show
   */
  public boolean begin(Map<String, String> identity) {
    this.identity = Map.copyOf(identity);
    takeLock();
    if (hidden.has(WHOLE)) {
      publish();
      takeLock();
    }
    if (holdsOurResult() && !policy.overwrite()) {
      if (!policy.resume()) {
        throw destination.taken();
      }
      requireSameRun(folder, "Pass --overwrite to replace it.");
    }
    boolean resumed = policy.resume() && hidden.has(Manifest.NAME);
    if (resumed) {
      requireSameRun(hidden, "Leave out --resume to start again.");
    } else {
      List.of(Manifest.NAME, "result", "work").forEach(hidden::delete);
      new Manifest(identity, List.of()).write(hidden);
    }
    begun = true;
    return resumed;
  }

  /**
   * For a result that later runs replace unasked: lets them notice a user's edits.
   *
   * @param keep whether this run is refused if the earlier result has any
   */
  public void watchEdits(boolean keep) {
    checksummed = true;
    keepsEdits = keep;
  }

  /** Where the result will be. */
  public Path path() {
    return folder.root();
  }

  /** Where the run writes its result. */
  public Folder result() {
    return hidden.child("result");
  }

  /** Where the run keeps parts and checkpoints. It outlives a failed run, for {@code --resume}. */
  public Folder work() {
    return hidden.child("work");
  }

  /** Where a run keeps what later runs build on. It outlives a commit too. */
  public Folder kept() {
    return folder.child(KEPT);
  }

  /** Puts the result in place of any older one. */
  public void commit() {
    if (lock != null && !lock.isHeld()) {
      throw new InputException(
          "This run stood still so long that another has taken over " + destination + ".");
    }
    holdsOurResult(); // refuses if the user has put files there since the run began
    result().delete(SUCCESS);
    Manifest manifest = new Manifest(identity, result().names());
    (checksummed ? manifest.withChecksums(result()) : manifest).write(result());
    hidden.writeText(WHOLE, "");
    publish();
    begun = false;
  }

  /** After a failure, removes what the run wrote unless a later one could go on from it. */
  @Override
  public void close() {
    boolean ours = lock != null && lock.isHeld() && (begun || !hidden.has(Manifest.NAME));
    releaseLock(
        () -> {
          if (ours && !hidden.has(WHOLE) && work().entries().isEmpty()) {
            hidden.delete("");
            if (!existed && folder.entries().isEmpty()) {
              folder.delete("");
            }
          }
        });
  }

  private void publish() {
    if (!hidden.has(CLEARED)) {
      folder.delete(SUCCESS);
      if (folder.has(Manifest.NAME)) {
        Manifest.read(folder).files().stream()
            .map(name -> name.split("/", 2)[0])
            .distinct()
            .filter(name -> !Set.of("", ".", "..", WORK, KEPT).contains(name))
            .forEach(folder::delete);
      }
      hidden.writeText(CLEARED, "");
    }
    result().moveInto(folder);
    folder.writeText(SUCCESS, "");
    hidden.delete(Manifest.NAME);
    hidden.delete(WHOLE);
    releaseLock(() -> hidden.delete(""));
  }

  /** Whether an earlier result lies there. Refuses a folder that holds anything else. */
  private boolean holdsOurResult() {
    boolean marked = folder.has(Manifest.NAME);
    Set<String> ours = new HashSet<>(marked ? Manifest.read(folder).files() : List.of());
    ours.addAll(marked ? List.of(Manifest.NAME, SUCCESS) : List.of());
    for (FileStatus entry : folder.entries()) {
      String name = entry.getPath().getName();
      if (name.equals(WORK) || name.equals(KEPT)) {
        continue;
      }
      List<String> below = entry.isDirectory() && marked ? folder.child(name).names() : List.of("");
      for (String rest : below) {
        String file = rest.isEmpty() ? name : name + "/" + rest;
        if (!ours.contains(file) && !LITTER.matcher(file).matches()) {
          throw new InputException(
              destination
                  + " holds "
                  + file
                  + ", which adaptive-ot did not write, so not even --overwrite"
                  + " will replace it. Choose a new or empty folder, or move that away.");
        }
      }
    }
    Optional<String> edited =
        marked && keepsEdits ? Manifest.read(folder).editedIn(folder) : Optional.empty();
    if (edited.isPresent()) {
      throw new InputException(
          "%s has been edited since adaptive-ot wrote it, and would be replaced. Move it out of that folder."
              .formatted(Storage.shown(folder.path(edited.get()))));
    }
    return marked;
  }

  private void requireSameRun(Folder earlier, String wayOut) {
    List<String> changed = Manifest.read(earlier).differences(identity);
    if (!changed.isEmpty()) {
      throw new InputException(
          "Cannot resume "
              + destination
              + ": it was started with other inputs or settings ("
              + String.join(", ", changed)
              + "). "
              + wayOut);
    }
  }

  private void takeLock() {
    try {
      lock = FolderLock.take(hidden).orElse(null);
    } catch (IOException e) {
      throw new InputException(
          "Cannot write to %s. Check that its parent is a folder where you may write."
              .formatted(destination),
          e);
    }
    if (lock == null) {
      throw new InputException(
          "Another run is writing to " + destination + ". Wait for it, or choose another folder.");
    }
  }

  private void releaseLock(Runnable lastStep) {
    FolderLock held = lock;
    lock = null;
    if (held != null) {
      held.release(lastStep);
    }
  }
}
