package org.adaptiveot.jobs.transport;

import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.model.ComparisonReport;
import org.adaptiveot.jobs.transport.model.ComparisonSummary;
import org.adaptiveot.jobs.transport.model.FitReport;
import org.adaptiveot.sources.Output;

/** Compares two inputs, and writes the adversary with its summary and report. */
public record CompareJob(
    String source,
    String target,
    Sampling sampling,
    long seed,
    String model,
    Output.Policy policy) {
  public ComparisonSummary run(Machinery machinery) {
    Notes notes = new Notes(machinery.progress());
    List<String> paths = List.of(source, target);
    try (Output output = Output.at(machinery.storage(), model, policy, paths)) {
      List<Selection> selections = machinery.select(paths, sampling, notes);
      List<String> columns = selections.get(0).columns();
      Choices.NONE.requireFor(columns);
      output.begin(Map.of());
      try (Loader loader =
          new Loader(machinery, machinery.placement(columns.size(), Compared.COPIES), notes)) {
        List<Loaded> samples = loader.load(selections);
        Compared compared = Compared.between(samples.get(0), samples.get(1), columns, seed, notes);
        notes.stage("Writing the model and its report");
        compared.model().write(output.result());
        compared.summary().write(output.result());
        output
            .result()
            .writeText(
                FitReport.FILE,
                new ComparisonReport(
                        compared.summary(),
                        compared.model(),
                        samples.get(0).sample(),
                        samples.get(1).sample())
                    .html());
        output.commit();
        return compared.summary();
      }
    }
  }
}
