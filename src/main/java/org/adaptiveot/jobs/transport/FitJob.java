package org.adaptiveot.jobs.transport;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.model.FitReport;
import org.adaptiveot.jobs.transport.model.FitSummary;
import org.adaptiveot.jobs.transport.model.SavedStates;
import org.adaptiveot.sources.Output;

/** Fits a map between two inputs, and writes the model with its summary and report. */
public record FitJob(
    String source,
    String target,
    Sampling sampling,
    Choices choices,
    String model,
    Output.Policy policy) {

  public FitSummary run(Machinery machinery) {
    Notes notes = new Notes(machinery.progress());
    List<String> paths = List.of(source, target);
    try (Output output = Output.at(machinery.storage(), model, policy, paths)) {
      List<Selection> selections = machinery.select(paths, sampling, notes);
      List<String> columns = selections.get(0).columns();
      choices.requireFor(columns);
      if (output.begin(identity(selections))) {
        notes.stage("Resuming the interrupted fit");
      }
      Placement placement = machinery.placement(columns.size(), choices.copies());
      try (Loader loader = new Loader(machinery, placement, notes)) {
        List<Loaded> samples = loader.load(selections);
        Loaded from = samples.get(0);
        Loaded to = samples.get(1);
        Fitted fitted;
        try {
          fitted =
              Fitted.between(from, to, columns, choices, notes, new SavedStates(output.work()));
        } catch (InputException e) {
          throw new InputException(
              "Cannot fit " + source + " to " + target + ". " + e.getMessage(), e);
        }
        notes.stage("Writing the model and its report");
        FitReport report =
            new FitReport(fitted.summary(), fitted.model(), from.sample(), to.sample());
        fitted.model().write(output.result());
        fitted.summary().write(output.result());
        output.result().writeText(FitReport.FILE, report.html());
        output.commit();
        return fitted.summary();
      }
    }
  }

  /** All that decides the model. A resumed run must agree in every part. */
  private Map<String, String> identity(List<Selection> selections) {
    Map<String, String> identity = new HashMap<>();
    choices.inEffect().forEach((name, value) -> identity.put("--" + name, value));
    identity.put("adaptive-ot's version", Version.current());
    identity.put("the source", selections.get(0).input().fingerprint());
    identity.put("the target", selections.get(1).input().fingerprint());
    identity.put("--columns", selections.get(0).columns().toString());
    identity.put("--weight", sampling.weight().orElse(""));
    identity.put("the flags for reading", sampling.options().toString());
    return identity;
  }
}
