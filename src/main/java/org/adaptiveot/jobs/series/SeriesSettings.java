package org.adaptiveot.jobs.series;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Input;
import org.adaptiveot.sources.Storage;

/**
 * All that decides the result of a {@code series} run.
 *
 * @param epochs files or folders in time order, or one glob
 * @param comparison whose paths are not used. What it says of "before" holds for the first epoch,
 *     and of "after" for all others
 */
public record SeriesSettings(List<String> epochs, ChangeSettings comparison, BadEpochs badEpochs) {
  /** What is done about an epoch that cannot be read or registered. */
  public enum BadEpochs {
    REPORT,
    SKIP
  }

  /** The settings of a pair that a series decides for itself. */
  static final List<String> UNUSED = List.of("before", "after", "format", "align");

  public SeriesSettings {
    epochs = List.copyOf(epochs);
    if (!comparison.options().dates().isEmpty()) {
      throw new InputException(
          "A series takes its dates from the epochs' names or GPS times, not from --before-date and --after-date.");
    }
  }

  /** For the first epoch and a later one. */
  ChangeSettings fromFirst(EpochFiles first, EpochFiles later) {
    return comparison.between(new Input(first.path(), comparison.before().crs()), later(later));
  }

  /** For a later epoch and the second of a pair. */
  ChangeSettings between(EpochFiles earlier, ChangeSettings pair) {
    return comparison.between(later(earlier), pair.after());
  }

  /**
   * What a stored comparison must share with a new one. Flags that are not set stay out, so that a
   * release which adds one can go on with an older series. A file counts by its content.
   */
  Map<String, String> identity(Storage storage) {
    Map<String, String> identity = new TreeMap<>();
    comparison
        .byName()
        .forEach(
            (name, value) -> {
              boolean unset = value == null || List.of(false, List.of()).contains(value);
              if (!unset && !UNUSED.contains(name)) {
                identity.put("--" + name.replace('_', '-'), value.toString());
              }
            });
    identity.putAll(comparison.fingerprints(storage));
    if (comparison.options().align() != null) {
      identity.put("--align", comparison.options().align().toString());
    }
    return identity;
  }

  private Input later(EpochFiles epoch) {
    return new Input(epoch.path(), comparison.after().crs());
  }
}
