package org.adaptiveot.sources;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.adaptiveot.core.InputException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** An output that is one file. An older one stays until the new one is whole. */
public final class OutputFile implements AutoCloseable {
  private final Folder parent;
  private final String name;
  private final String workName = Output.WORK + "-" + UUID.randomUUID();

  private OutputFile(Destination destination) {
    Path folder = destination.path().getParent();
    this.parent = new Folder(destination.storage(), folder, new Path(folder, workName));
    this.name = destination.path().getName();
  }

  /** Checks the place, before any long work, and writes nothing yet. */
  public static OutputFile at(
      Storage storage, String path, Output.Policy policy, List<String> inputs) {
    Destination destination = Destination.of(storage, path);
    destination.keepApartFrom(inputs);
    Optional<FileStatus> existing = destination.existing();
    if (existing.filter(FileStatus::isDirectory).isPresent()) {
      throw new InputException(destination + " is a folder. Name a file instead.");
    }
    if (existing.isPresent() && !policy.overwrite()) {
      throw destination.taken();
    }
    return new OutputFile(destination);
  }

  public Path path() {
    return parent.path(name);
  }

  /** Room for the parts that tasks write. It is deleted on closing. */
  public Folder work() {
    return parent.child(workName);
  }

  /** Writes the file and puts it in its place. */
  public void commit(Folder.Content content) {
    parent.write(name, content);
  }

  @Override
  public void close() {
    parent.delete(workName);
  }
}
