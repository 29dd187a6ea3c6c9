package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;

/** Follows a site over many epochs. Run again on the same folder, it compares only what is new. */
public record SeriesJob(Engines engines, Storage storage, Progress progress) {

  /**
   * Brings a folder up to date. Its earlier result stays until the new one is whole.
   *
   * @param policy whose {@code overwrite} lets other settings or epochs replace the folder's own
   */
  public Summary run(SeriesSettings settings, String out, Output.Policy policy) {
    Set<String> warnings = new LinkedHashSet<>();
    Consumer<String> warn =
        message -> {
          if (warnings.add(message)) {
            progress.warn(message);
          }
        };
    List<EpochFiles> given = EpochFiles.list(storage, settings.epochs(), warn);
    List<String> inputs = new ArrayList<>(settings.comparison().withPaths(unused -> "").files());
    given.forEach(epoch -> inputs.add(epoch.path()));
    try (Output output = Output.at(storage, out, Output.Policy.OVERWRITE, inputs)) {
      SeriesStore store = new SeriesStore(output.kept());
      List<EpochFiles> epochs = store.withGone(given, !policy.overwrite());
      if (epochs.size() < 2) {
        throw new InputException(
            "A series needs two epochs or more, and %s stands for %s. Pass each epoch's file or folder, or one quoted glob such as 'site/*'."
                .formatted(settings.epochs().get(0), epochs.isEmpty() ? "none" : "one"));
      }
      Timeline.requireOrder(epochs, storage);
      if (!policy.overwrite()) {
        requireSeries(output);
        store.check(settings.identity(storage), epochs).ifPresent(progress::warn);
      }
      output.watchEdits(!policy.overwrite());
      output.begin(Map.of());
      EpochRun compared = new EpochRun(this, new Stages(quietly()), settings, store, warn);
      compared.through(epochs);
      progress.stage("Writing the histories");
      Summary summary = Assembly.write(compared, warnings, output.result());
      compared.prune();
      output.commit();
      return summary;
    }
  }

  private void requireSeries(Output output) {
    Folder folder = new Folder(storage, output.path(), output.path());
    if (folder.has(Output.SUCCESS) && !folder.has(HistoryTables.PLACES)) {
      throw new InputException(
          Storage.shown(output.path())
              + " holds a result that is no series. Pass --overwrite to replace it, or choose another place.");
    }
  }

  /** The stages of each comparison are details of a series. */
  private Progress quietly() {
    return new Progress() {
      @Override
      public void stage(String name) {
        progress.detail(name);
      }
    };
  }
}
