package org.adaptiveot.jobs.transport.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.transport.files.PlannedFile.Joiner;
import org.adaptiveot.jobs.transport.files.PlannedFile.Piece;
import org.adaptiveot.jobs.transport.files.Tasks.Task;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.OutputFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableCopy.Counts;

/** Puts planned files at the user's path, whole or not at all. */
public record Publisher(Storage storage, String path, Output.Policy policy, List<String> inputs) {
  /** Checks the place, before any long work, and writes nothing yet. */
  public Publisher {
    if (Form.of(path).isOneFile()) {
      OutputFile.at(storage, path, policy, inputs).close();
    } else {
      Output.at(storage, path, policy, inputs).close();
    }
  }

  public Form form() {
    return Form.of(path);
  }

  public Counts write(List<PlannedFile> files, Tasks tasks) {
    return form().isOneFile() ? writeFile(files.get(0), tasks) : writeFolder(files, tasks);
  }

  private Counts writeFile(PlannedFile file, Tasks tasks) {
    try (OutputFile output = OutputFile.at(storage, path, policy, inputs)) {
      List<Task<Counts>> writes = new ArrayList<>();
      List<String> names = addPieces(file, output.work(), writes);
      Counts counts = total(tasks.run("Writing " + path, writes));
      output.commit(out -> file.joiner().join(output.work(), names, out));
      return counts;
    }
  }

  private Counts writeFolder(List<PlannedFile> files, Tasks tasks) {
    try (Output output = Output.at(storage, path, policy, inputs)) {
      output.begin(Map.of());
      try {
        List<Task<Counts>> writes = new ArrayList<>();
        List<Task<Counts>> joins = new ArrayList<>();
        for (PlannedFile file : files) {
          if (file.pieces().size() == 1) {
            writes.add(writing(file.pieces().get(0), output.result(), file.name()));
          } else {
            List<String> names = addPieces(file, output.work(), writes);
            Piece whole = joined(file.joiner(), output.work(), names);
            joins.add(writing(whole, output.result(), file.name()));
          }
        }
        Counts counts = total(tasks.run("Writing " + path, writes));
        if (!joins.isEmpty()) {
          tasks.run("Joining large tiles", joins);
        }
        output.commit();
        return counts;
      } finally {
        output.work().delete(""); // nothing goes on from these pieces
      }
    }
  }

  private static List<String> addPieces(PlannedFile file, Folder work, List<Task<Counts>> writes) {
    List<String> names = new ArrayList<>();
    for (Piece piece : file.pieces()) {
      String name = "piece-" + writes.size();
      writes.add(writing(piece, work, name));
      names.add(name);
    }
    return names;
  }

  private static Piece joined(Joiner joiner, Folder work, List<String> names) {
    return out -> {
      joiner.join(work, names, out);
      return Counts.NONE;
    };
  }

  private static Task<Counts> writing(Piece piece, Folder folder, String name) {
    return () -> {
      Counts[] counts = {Counts.NONE};
      folder.write(name, out -> counts[0] = piece.writeTo(out));
      return counts[0];
    };
  }

  private static Counts total(List<Counts> counts) {
    return counts.stream().reduce(Counts.NONE, Counts::plus);
  }
}
