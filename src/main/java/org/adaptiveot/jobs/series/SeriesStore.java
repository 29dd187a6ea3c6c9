package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;

/**
 * What a series keeps between runs: a folder for each comparison, whose record is written last. Its
 * name is a digest of the settings and of the files of every epoch up to its own, so no comparison
 * is ever used with other inputs than it was made from.
 */
record SeriesStore(Folder folder) {
  static final int VERSION = 1;
  static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  private static final String INDEX = "series.json";
  private static final String RECORD = "comparison.json";
  private static final String EPOCHS = "epochs";
  private static final String WORK = "work";

  /** The settings and the epochs of the last complete run. */
  record Index(int version, Map<String, String> settings, List<Entry> epochs) {}

  /** An epoch that took part. */
  record Entry(String path, String fingerprint) {
    static Entry of(EpochFiles epoch) {
      return new Entry(epoch.path(), epoch.fingerprint());
    }
  }

  /** The name of an epoch's folder, from the name of the one before or from the settings. */
  static String key(Object earlier, EpochFiles epoch) {
    byte[] text = (earlier + "\n" + epoch.fingerprint()).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(text).toString();
  }

  /**
   * Refuses a run that would throw away an earlier one's work unasked.
   *
   * @return what the user should know of the epochs that are compared again
   */
  Optional<String> check(Map<String, String> settings, List<EpochFiles> epochs) {
    if (!folder.has(INDEX)) {
      return Optional.empty();
    }
    Index index = read(folder, INDEX, Index.class);
    String series = Storage.shown(folder.root().getParent());
    Set<String> changed = new TreeSet<>(settings.keySet());
    changed.addAll(index.settings().keySet());
    changed.removeIf(name -> Objects.equals(settings.get(name), index.settings().get(name)));
    if (!changed.isEmpty()) {
      throw new InputException(
          "The series in %s was made with other settings (%s). Pass the same, or --overwrite to compare every epoch again."
              .formatted(series, String.join(", ", changed)));
    }
    for (Entry entry : index.epochs()) {
      if (epochs.stream()
          .noneMatch(
              one ->
                  one.path().equals(entry.path())
                      || one.fingerprint().equals(entry.fingerprint()))) {
        throw new InputException(
            "The series in %s has the epoch %s, which --epochs lacks. Pass all epochs, or --overwrite to go on without it."
                .formatted(series, entry.path()));
      }
    }
    int next = 0;
    for (EpochFiles epoch : epochs) {
      if (next < index.epochs().size()) {
        Entry entry = index.epochs().get(next);
        if (epoch.fingerprint().equals(entry.fingerprint())) {
          next++;
        } else if (epoch.path().equals(entry.path())) {
          return Optional.of(
              "The files of %s have changed, so the epochs from it on are compared again."
                  .formatted(epoch.name()));
        }
      }
    }
    return Optional.empty();
  }

  Folder epoch(String key) {
    return folder.child(EPOCHS + "/" + key);
  }

  /** Where an interrupted comparison goes on from. Only its own release can read that. */
  Checkpoints work(String key) {
    return new Checkpoints(folder.child(WORK + "/" + key + "-" + Version.current()));
  }

  Optional<Comparison> load(String key) {
    return epoch(key).has(RECORD)
        ? Optional.of(read(epoch(key), RECORD, Comparison.class))
        : Optional.empty();
  }

  /** Makes a comparison complete, and returns it as any later run will read it. */
  Comparison save(String key, Comparison comparison) {
    epoch(key).writeText(RECORD, text(comparison));
    work(key).folder().delete("");
    return read(epoch(key), RECORD, Comparison.class);
  }

  /** Records a complete run, and deletes every comparison but these. */
  void keepOnly(Index index, Set<String> keys) {
    folder.writeText(INDEX, text(index));
    Set<String> stored =
        folder.child(EPOCHS).names().stream()
            .map(name -> name.split("/", 2)[0])
            .collect(Collectors.toSet());
    stored.removeAll(keys);
    stored.forEach(this::discard);
    folder.delete(WORK);
  }

  /** The record goes first, so that what a kill leaves is not taken for complete. */
  void discard(String key) {
    epoch(key).delete(RECORD);
    epoch(key).delete("");
  }

  /** A stored file that cannot be used, and how to have it made again. */
  static InputException damaged(Folder folder, String name, Exception cause) {
    return new InputException(
        "%s is missing or damaged. Delete %s and run again, which makes it anew."
            .formatted(
                Storage.shown(folder.path(name)),
                Storage.shown(name.equals(INDEX) ? folder.path(name) : folder.root())),
        cause);
  }

  static String text(Object value) {
    try {
      return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T read(Folder folder, String name, Class<T> type) {
    String text = folder.readText(name);
    try {
      JsonNode version = JSON.readTree(text).path("version");
      if (version.asInt() > VERSION) {
        throw new InputException(
            "%s has version %s, and this release reads up to %d. Use a newer adaptive-ot."
                .formatted(Storage.shown(folder.path(name)), version, VERSION));
      }
      return JSON.readValue(text, type);
    } catch (JsonProcessingException e) {
      throw damaged(folder, name, e);
    }
  }
}
