package org.adaptiveot.jobs.transport;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Moments;
import org.adaptiveot.jobs.transport.files.CloudInput;
import org.adaptiveot.jobs.transport.files.Form;
import org.adaptiveot.jobs.transport.files.Input;
import org.adaptiveot.jobs.transport.files.NewTile;
import org.adaptiveot.jobs.transport.files.NumberTable;
import org.adaptiveot.jobs.transport.files.Part;
import org.adaptiveot.jobs.transport.files.PlannedFile;
import org.adaptiveot.jobs.transport.files.Publisher;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.solver.BarycenterMap;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;

/** Writes the Wasserstein barycenter of some inputs, with a point for each point of one of them. */
public record BarycenterJob(
    List<String> inputs,
    Shares shares,
    Sampling sampling,
    Choices choices,
    String output,
    Formulas formulas,
    Output.Policy policy) {

  /** How many points were written, and which input they are the images of. */
  public record Result(long points, String reference, int rounds, boolean converged) {}

  public Result run(Machinery machinery) {
    Notes notes = new Notes(machinery.progress());
    Publisher delivery = new Publisher(machinery.storage(), output, policy, inputs);
    List<Selection> selections = machinery.select(inputs, sampling, notes);
    List<String> columns = selections.get(0).columns();
    choices.requireFor(columns);
    if (delivery.form() == Form.COPC) {
      throw new InputException("A barycenter has no COPC index. End " + output + " in .laz alone.");
    }
    boolean asTile = delivery.form() == Form.LAS || delivery.form() == Form.LAZ;
    if (asTile && !selections.stream().allMatch(BarycenterJob::isBareCloud)) {
      throw new InputException(
          "%s can hold only the unweighted x, y and z of point clouds. Write .csv or .parquet instead."
              .formatted(output));
    }
    Placement placement = machinery.placement(columns.size(), choices.copies());
    try (Loader loader = new Loader(machinery, placement, notes)) {
      List<Loaded> samples = loader.load(selections);
      BarycenterMap found = shares.barycenter(samples, choices, notes);
      Selection reference = selections.get(found.reference());
      List<Part> parts = moved(reference, found.map());
      List<PlannedFile> files;
      if (asTile) {
        double[] centre =
            Moments.of(samples.get(found.reference()).sample().push(found.map())).mean();
        files = NewTile.like((CloudInput) reference.input(), centre, delivery.form()).plan(parts);
      } else {
        List<NumberTable.Column> header = new ArrayList<>();
        columns.forEach(name -> header.add(new NumberTable.Column(name, false)));
        reference.weight().ifPresent(name -> header.add(new NumberTable.Column(name, false)));
        files = new NumberTable(header, formulas).plan(parts, delivery.form());
      }
      long points =
          delivery.write(files, machinery.copying(reference.input(), columns.size())).rows();
      return new Result(points, reference.input().name(), found.rounds(), found.converged());
    }
  }

  private static boolean isBareCloud(Selection selection) {
    List<String> names =
        selection.columns().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    return selection.input() instanceof CloudInput
        && names.equals(Input.COORDINATES)
        && selection.weight().isEmpty();
  }

  /** The images of the coordinates, and the weights if the input has any. */
  private static List<Part> moved(Selection selection, BlockFunction map) {
    int dimension = selection.columns().size();
    int width = dimension + (selection.weight().isPresent() ? 1 : 0);
    List<Part> parts = new ArrayList<>();
    for (Part part : selection.parts()) {
      parts.add(
          part.through(
              batch -> {
                Block points = new Block(Arrays.copyOf(batch, dimension), batch[dimension], 0);
                double[][] moved = Arrays.copyOf(batch, width);
                System.arraycopy(map.apply(points).columns(), 0, moved, 0, dimension);
                return moved;
              }));
    }
    return parts;
  }
}
