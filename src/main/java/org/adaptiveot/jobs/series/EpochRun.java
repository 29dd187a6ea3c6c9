package org.adaptiveot.jobs.series;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.series.SeriesSettings.BadEpochs;
import org.adaptiveot.jobs.series.SeriesStore.Entry;
import org.adaptiveot.sources.Output;

/** One pass through the epochs in time order, which compares those that the store lacks. */
final class EpochRun {
  /** Why an epoch takes no part, and its status in the summary. */
  record LeftOut(String status, String reason) {}

  final SeriesSettings settings;
  final List<EpochFiles> epochs = new ArrayList<>();
  final List<UsedEpoch> used = new ArrayList<>();

  /** By place in the user's list. */
  final Map<Integer, LeftOut> leftOut = new TreeMap<>();

  /** The names of the epochs that this run has compared. */
  final List<String> compared = new ArrayList<>();

  private final SeriesJob job;
  private final Stages stages;
  private final SeriesStore store;
  private final Output.Policy policy;
  private final Consumer<String> warn;
  private final Map<String, String> identity;
  private final Set<String> keys = new HashSet<>();

  EpochRun(
      SeriesJob job,
      Stages stages,
      SeriesSettings settings,
      SeriesStore store,
      Output.Policy policy,
      Consumer<String> warn) {
    this.job = job;
    this.stages = stages;
    this.settings = settings;
    this.store = store;
    this.policy = policy;
    this.warn = warn;
    identity = settings.identity(job.storage());
  }

  void through(List<EpochFiles> all) {
    epochs.addAll(all);
    if (!first().fault().isEmpty()) {
      throw badFirst(new InputException(first().fault()));
    }
    for (int k = 1; k < all.size(); k++) {
      if (!all.get(k).fault().isEmpty()) {
        unreadable(k, new InputException(all.get(k).fault()));
      }
    }
    String earlier = SeriesStore.key(identity, first());
    for (int k = 1; k < all.size(); k++) {
      String key = SeriesStore.key(earlier, all.get(k));
      if (!leftOut.containsKey(k) && add(k, key)) {
        earlier = key;
      }
    }
    if (used.isEmpty()) {
      throw new InputException(
          "No epoch could be compared with the first, %s. %s"
              .formatted(first().name(), leftOut.values().iterator().next().reason()));
    }
  }

  EpochFiles first() {
    return epochs.get(0);
  }

  /** Deletes the comparisons that this series no longer has. */
  void prune() {
    List<Entry> entries = new ArrayList<>(List.of(Entry.of(first())));
    used.forEach(epoch -> entries.add(Entry.of(epoch.files())));
    store.keepOnly(new SeriesStore.Index(SeriesStore.VERSION, identity, entries), keys);
  }

  /** Tells whether the epoch takes part. */
  private boolean add(int number, String key) {
    Optional<Comparison> found =
        store
            .load(key)
            .filter(stored -> !policy.overwrite() || stored.release().equals(Version.current()))
            .or(() -> compare(number, key));
    if (found.isEmpty()) {
      return false;
    }
    keys.add(key);
    EpochFiles epoch = epochs.get(number);
    Comparison.Measured measured = found.get().measured();
    if (measured == null) {
      boolean skip = settings.badEpochs() == BadEpochs.SKIP;
      leaveOut(
          number,
          skip ? SeriesSummary.SKIPPED : SeriesSummary.NOT_CONVERGED,
          "It cannot be registered to any earlier epoch. " + found.get().fault());
      return false;
    }
    used.add(new UsedEpoch(number, epoch, store.epoch(key), found.get().links(), measured));
    return true;
  }

  private Optional<Comparison> compare(int number, String key) {
    EpochFiles epoch = epochs.get(number);
    job.progress()
        .stage("Comparing %s (%d of %d)".formatted(epoch.name(), number + 1, epochs.size()));
    store.discard(key);
    try {
      EpochJob work = new EpochJob(job, stages, settings, first(), used, epoch);
      Comparison comparison = store.save(key, work.run(store.epoch(key), store.work(key)));
      compared.add(epoch.name());
      return Optional.of(comparison);
    } catch (RuntimeException e) {
      InputException fault = InputException.behind(e).orElseThrow(() -> e);
      store.work(key).folder().delete("");
      if (used.isEmpty()) {
        requireSoundStart(store.work(key));
      }
      unreadable(number, fault);
      return Optional.empty();
    }
  }

  /** So that no later epoch is blamed for a fault of the first, or of a file of polygons. */
  private void requireSoundStart(Checkpoints scratch) {
    ChangeSettings.Input input = settings.fromFirst(first(), first()).before();
    ChangeSettings alone = settings.comparison().between(input, input);
    Survey survey;
    try {
      survey = Survey.open(job.storage(), alone, job.engines().workers());
      try (Engine engine = job.engines().forSurvey(survey.points(), stages)) {
        Intake.of(engine, survey, alone, scratch);
      }
    } catch (RuntimeException e) {
      throw badFirst(InputException.behind(e).orElseThrow(() -> e));
    } finally {
      scratch.folder().delete("");
    }
    Stream.of(alone.options().stable(), alone.scope().zones())
        .filter(Objects::nonNull)
        .forEach(survey::polygons);
  }

  private InputException badFirst(InputException fault) {
    return new InputException(
        "The first epoch, %s, cannot be used: %s".formatted(first().name(), fault.getMessage()),
        fault);
  }

  private void unreadable(int number, InputException fault) {
    if (settings.badEpochs() != BadEpochs.SKIP) {
      throw new InputException(
          "The epoch %s cannot be used: %s%nTo go on without it, pass --skip-bad-epochs."
              .formatted(epochs.get(number).name(), fault.getMessage()),
          fault);
    }
    leaveOut(number, SeriesSummary.SKIPPED, String.valueOf(fault.getMessage()));
  }

  private void leaveOut(int number, String status, String reason) {
    leftOut.put(number, new LeftOut(status, reason));
    warn.accept("The epoch %s is left out. %s".formatted(epochs.get(number).name(), reason));
  }
}
