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
import java.util.stream.IntStream;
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
import org.adaptiveot.survey.series.Chain;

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

  final SeriesJob job;
  final Stages stages;
  final SeriesStore store;

  final Consumer<String> warn;
  private final Map<String, String> identity;
  private final Set<String> keys = new HashSet<>();
  private final List<Entry> entries = new ArrayList<>();

  EpochRun(
      SeriesJob job,
      Stages stages,
      SeriesSettings settings,
      SeriesStore store,
      Consumer<String> warn) {
    this.job = job;
    this.stages = stages;
    this.settings = settings;
    this.store = store;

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
    String start = SeriesStore.key(identity.toString(), first().fingerprint());
    entries.add(new Entry(first().shown(), first().fingerprint(), start));
    for (int k = 1; k < all.size(); k++) {
      if (!leftOut.containsKey(k)) {
        String earlier = entries.get(entries.size() - 1).key();
        String key = SeriesStore.key(earlier + " " + Version.METHOD, all.get(k).fingerprint());
        add(k, all.get(k).isGone() ? kept(all.get(k), key) : key);
      }
    }
    if (used.isEmpty()) {
      throw new InputException(
          "No epoch could be compared with the first, %s. %s"
              .formatted(first().name(), leftOut.values().iterator().next().reason()));
    }
  }

  /** The places in the user's list of the epochs that take part, the first included. */
  int[] numbers() {
    return IntStream.concat(IntStream.of(0), used.stream().mapToInt(UsedEpoch::number)).toArray();
  }

  EpochFiles first() {
    return epochs.get(0);
  }

  Survey open(ChangeSettings pair) {
    return stages.run(
        "Checking the tiles", () -> Survey.open(job.storage(), pair, job.engines().workers()));
  }

  /** Deletes the comparisons that this series no longer has. */
  void prune() {
    store.keepOnly(new SeriesStore.Index(SeriesStore.VERSION, identity, entries), keys);
    store.keepScansOf(partners());
  }

  /** The keys of the later epochs to which the next one is linked. */
  private List<String> partners() {
    return IntStream.of(Chain.partners(used.size() + 1))
        .filter(k -> k > 0)
        .mapToObj(k -> used.get(k - 1).key())
        .toList();
  }

  /** The stored comparison of an epoch whose scans are gone, whichever method made it. */
  private String kept(EpochFiles epoch, String current) {
    SeriesStore.Index index = store.index();
    List<String> stored = index.epochs().stream().map(Entry::fingerprint).toList();
    int place = stored.indexOf(epoch.fingerprint());
    String key = index.epochs().get(place).key();
    if (!stored.subList(0, place).equals(entries.stream().map(Entry::fingerprint).toList())
        || !index.differences(identity).isEmpty()
        || store.load(key).isEmpty()) {
      throw new InputException(
          "The scans of %s are gone, and no stored comparison of them fits these settings and earlier epochs. Restore them, or leave the epoch out and pass --overwrite."
              .formatted(epoch.path()));
    }
    warn.accept(
        "The scans of %s are gone, so its stored comparison is kept%s. To drop the epoch, leave it out and pass --overwrite."
            .formatted(
                epoch.name(), key.equals(current) ? "" : ", although an older method made it"));
    return key;
  }

  private void add(int number, String key) {
    Optional<Comparison> found = store.load(key).or(() -> compare(number, key));
    if (found.isEmpty()) {
      return;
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
      return;
    }
    used.add(new UsedEpoch(number, epoch, key, store.epoch(key), found.get().links(), measured));
    entries.add(new Entry(epoch.shown(), epoch.fingerprint(), key));
  }

  private Optional<Comparison> compare(int number, String key) {
    EpochFiles epoch = epochs.get(number);
    job.progress()
        .stage("Comparing %s (%d of %d)".formatted(epoch.name(), number + 1, epochs.size()));
    store.discard(key);
    store.keepScansOf(partners());
    try {
      Comparison comparison = store.save(key, new EpochJob(this, epoch).run(key));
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
      survey = open(alone);
      try (Engine engine = job.engines().forSurvey(survey.points(), stages)) {
        Intake.of(engine, survey, alone, scratch);
      }
    } catch (RuntimeException e) {
      throw badFirst(InputException.behind(e).orElseThrow(() -> e));
    } finally {
      scratch.folder().delete("");
    }
    Stream.of(alone.options().stable(), alone.options().zones())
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
