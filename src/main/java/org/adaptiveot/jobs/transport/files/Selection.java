package org.adaptiveot.jobs.transport.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.math.Dense;
import org.apache.commons.lang3.ArrayUtils;

/** The columns of an input that are a sample's coordinates and its weights, in its own spelling. */
public record Selection(Input input, List<String> columns, Optional<String> weight) {
  /** How the warning begins that names the columns which are not used. */
  public static final String LEFT_OUT = "Left out of ";

  /**
   * Chooses the same coordinates in every input.
   *
   * @param columns the user's choice; if empty, x, y and z beside a point cloud, and otherwise
   *     every numeric column but {@code id} and the weight
   */
  public static List<Selection> of(
      List<Input> inputs, List<String> columns, Optional<String> weight, Progress progress) {
    if (weight.isPresent() && inputs.stream().noneMatch(input -> input.has(weight.get()))) {
      inputs.get(0).column(weight.get()); // refuses, and lists the columns that there are
    }
    boolean clouds = inputs.stream().anyMatch(Input::isCloud);
    List<String> named = columns.isEmpty() && clouds ? Input.COORDINATES : columns;
    List<Selection> chosen = new ArrayList<>();
    for (Input input : inputs) {
      Optional<String> own = weight.filter(input::has).map(input::column);
      if (weight.isPresent() && own.isEmpty()) {
        progress.warn(
            "%s has no column '%s', so its points weigh the same."
                .formatted(input.name(), weight.get()));
      }
      Selection one =
          new Selection(input, named.isEmpty() ? numeric(input, own) : spelled(input, named), own);
      chosen.add(named.isEmpty() && !chosen.isEmpty() ? one.like(chosen.get(0), progress) : one);
    }
    if (chosen.get(0).columns.stream().anyMatch(name -> name.matches("(?i)[xyz]"))) {
      refuseOtherSystems(inputs);
    }
    if (named.isEmpty()) {
      chosen.forEach(one -> one.nameLeftOut(progress));
    }
    return chosen;
  }

  /** An input's own spelling of some columns, of which none may be named twice. */
  public static List<String> spelled(Input input, List<String> names) {
    List<String> own = names.stream().map(input::column).toList();
    if (new HashSet<>(own).size() < own.size()) {
      throw new InputException(
          "The columns " + String.join(", ", names) + " name one twice. Name each once.");
    }
    return own;
  }

  /** Batches of the coordinates, with the weights as a last column. */
  public List<Part> parts() {
    if (weight.isEmpty()) {
      return input.parts(columns).stream().map(part -> part.through(Selection::equal)).toList();
    }
    String name = weight.get();
    List<String> read = new ArrayList<>(columns);
    read.add(name);
    List<Part> parts = new ArrayList<>();
    for (Part part : input.parts(read)) {
      String file = part.file();
      parts.add(part.through(batch -> checked(batch, file, name)));
    }
    return parts;
  }

  private static double[][] equal(double[][] batch) {
    return ArrayUtils.add(batch, Dense.filled(batch[0].length, 1));
  }

  private static double[][] checked(double[][] batch, String file, String column) {
    for (double weight : batch[batch.length - 1]) {
      if (weight < 0) {
        throw new InputException(
            "%s, column %s: the weight %s is negative. Weights must be zero or more."
                .formatted(file, column, weight));
      }
    }
    return batch;
  }

  private static List<String> numeric(Input input, Optional<String> weight) {
    List<String> names =
        input.numericColumns().stream()
            .filter(name -> !name.equalsIgnoreCase("id") && !weight.equals(Optional.of(name)))
            .toList();
    if (names.isEmpty()) {
      throw new InputException(
          input.name() + " has no numeric column to use. Check the file, or pass --columns.");
    }
    return spelled(input, names);
  }

  /**
   * Pairs columns by name, or by position if the two share no name and nothing else can be meant.
   */
  private Selection like(Selection first, Progress progress) {
    List<String> shared = first.columns.stream().filter(input::has).map(input::column).toList();
    String both =
        "%s has the columns %s, and %s has %s"
            .formatted(
                first.input.name(),
                String.join(", ", first.columns),
                input.name(),
                String.join(", ", columns));
    if (columns.size() != first.columns.size()) {
      throw new InputException(
          "The samples differ in dimension, %d against %d: %s. Choose common ones with --columns."
              .formatted(first.columns.size(), columns.size(), both));
    }
    if (shared.isEmpty()) {
      progress.warn(both + ". They are paired in this order.");
      return this;
    }
    if (!shared.containsAll(columns)) {
      throw new InputException(both + ". Rename them alike, or choose common ones with --columns.");
    }
    return new Selection(input, shared, weight);
  }

  private void nameLeftOut(Progress progress) {
    if (!(input instanceof TableInput table)) {
      return;
    }
    List<String> others =
        table.table().columns().stream()
            .filter(
                name ->
                    !columns.contains(name)
                        && !weight.equals(Optional.of(name))
                        && !name.equalsIgnoreCase("id"))
            .toList();
    if (!others.isEmpty()) {
      progress.warn(
          LEFT_OUT + "%s, as not numeric: %s.".formatted(input.name(), String.join(", ", others)));
    }
  }

  private static void refuseOtherSystems(List<Input> inputs) {
    List<String> systems =
        inputs.stream()
            .filter(CloudInput.class::isInstance)
            .flatMap(input -> ((CloudInput) input).catalogue().tiles().stream())
            .filter(tile -> tile.crs().isKnown())
            .map(tile -> tile.crs().describe())
            .distinct()
            .toList();
    if (systems.size() > 1) {
      throw new InputException(
          "The tiles are in different coordinate systems (%s), so their coordinates cannot be compared. Convert them to one system first."
              .formatted(String.join("; ", systems)));
    }
  }
}
