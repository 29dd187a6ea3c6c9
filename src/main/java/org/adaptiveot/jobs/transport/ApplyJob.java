package org.adaptiveot.jobs.transport;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.transport.files.Input;
import org.adaptiveot.jobs.transport.files.Publisher;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.model.ModelFile;
import org.adaptiveot.jobs.transport.model.StoredComparison;
import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.TableCopy.Computation;
import org.adaptiveot.sources.tables.TableCopy.Counts;

/**
 * Copies an input, with the images of its points under a stored map, or their scores under a
 * comparison, in added columns.
 *
 * @param columns the input's columns in the order of the model's; empty for the model's own names
 */
public record ApplyJob(
    String model,
    double time,
    boolean inverse,
    String input,
    List<String> columns,
    Input.Options options,
    String output,
    Formulas formulas,
    Output.Policy policy) {

  /** How many points were written, and under which names their images stand. */
  public record Result(long points, List<String> added) {}

  public Result run(Machinery machinery) {
    Notes progress = new Notes(machinery.progress());
    Use use = use(ModelFile.read(machinery.storage(), model), progress);
    // The output may lie in the model's folder, but must not replace it.
    String modelFile = model.endsWith(StoredModel.FILE) ? model : model + "/" + StoredModel.FILE;
    Publisher delivery =
        new Publisher(machinery.storage(), output, policy, List.of(input, modelFile));
    Input points = machinery.open(List.of(input), options, progress).get(0);
    List<String> own = Selection.spelled(points, coordinates(use.columns, points));
    List<String> added = use.added.apply(columns.isEmpty() ? use.columns : own);
    added.stream()
        .filter(points::has)
        .forEach(name -> progress.warn(input + " has a column " + name + ", which is replaced."));
    Counts counts =
        delivery.write(
            points.copy(new Input.Addition(own, added, use.computation), delivery.form(), formulas),
            machinery.copying(points, own.size()));
    progress.skipped(counts.skipped(), input);
    return new Result(counts.rows(), added);
  }

  /** What a model takes, the names that it adds to those, and how it computes them. */
  private record Use(
      List<String> columns, UnaryOperator<List<String>> added, Computation computation) {}

  private Use use(ModelFile file, Progress progress) {
    if (file.isComparison()) {
      if (inverse || time != Mapping.WHOLE_WAY) {
        throw new InputException(
            model + " is a comparison, which moves no point. Leave out --inverse and --time.");
      }
      StoredComparison stored = file.as(StoredComparison.class);
      return new Use(
          stored.columns(), names -> List.of(StoredComparison.LOG_RATIO), stored::ofColumns);
    }
    StoredModel stored = file.as(StoredModel.class);
    if (!stored.converged()) {
      progress.warn("The fit of " + model + " did not converge. See its report.");
    }
    List<String> kept = stored.overlap() == null ? List.of() : List.of(Mapping.KEPT);
    return new Use(
        stored.columns(),
        names ->
            Stream.concat(names.stream().map(name -> Mapping.PREFIX + name), kept.stream())
                .toList(),
        new Mapping(stored.map(), time, inverse, stored.overlap())::ofColumns);
  }

  private List<String> coordinates(List<String> wanted, Input points) {
    String takes = "The map in %s takes %s".formatted(model, String.join(", ", wanted));
    if (columns.isEmpty()) {
      List<String> missing = wanted.stream().filter(name -> !points.has(name)).toList();
      if (!missing.isEmpty()) {
        throw new InputException(
            "%s, but %s has no column %s. Name the columns that stand for them with --columns."
                .formatted(takes, input, String.join(", ", missing)));
      }
      return wanted;
    }
    if (columns.size() != wanted.size()) {
      throw new InputException(
          "%s, but --columns names %d. Name one for each.".formatted(takes, columns.size()));
    }
    return columns;
  }
}
