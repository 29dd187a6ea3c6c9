package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Version;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.EpochDate;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * What a series keeps between runs: a folder for each comparison, whose record is written last. Its
 * name is a digest of the method's version, the settings and the files of every epoch up to its
 * own, so no comparison is used with other inputs than it was made from, and none of an older
 * method while its scans are there.
 */
record SeriesStore(Folder folder) {
  static final int VERSION = 2;
  static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  private static final String INDEX = "series.json";
  private static final String RECORD = "comparison.json";
  private static final String EPOCHS = "epochs";
  private static final String WORK = "work";
  private static final String SCANS = "scans";

  /** The settings and the epochs of the last complete run. */
  record Index(int version, Map<String, String> settings, List<Entry> epochs) {
    /** The flags in which a run differs. How the first method aligned was no setting. */
    Set<String> differences(Map<String, String> other) {
      Set<String> changed = new TreeSet<>(other.keySet());
      changed.addAll(settings.keySet());
      changed.removeIf(
          name ->
              Objects.equals(other.get(name), settings.get(name))
                  || (version == 1 && name.equals("--align")));
      return changed;
    }
  }

  /** An epoch that took part, and the name of its folder. */
  record Entry(String path, String fingerprint, String key) {
    /** Its files may have been changed or moved, but not both. */
    boolean isOf(EpochFiles epoch) {
      return epoch.shown().equals(path) || epoch.fingerprint().equals(fingerprint);
    }
  }

  /** The name of an epoch's folder, from the name of the one before or from the settings. */
  static String key(String earlier, String fingerprint) {
    byte[] text = (earlier + "\n" + fingerprint).getBytes(StandardCharsets.UTF_8);
    return UUID.nameUUIDFromBytes(text).toString();
  }

  Index index() {
    return folder.has(INDEX)
        ? read(folder, INDEX, Index.class)
        : new Index(VERSION, Map.of(), List.of());
  }

  /**
   * The epochs, with those of the last run put back whose scans are gone.
   *
   * @param unnamedToo whether that also holds for one that is no longer among them
   */
  List<EpochFiles> withGone(List<EpochFiles> given, boolean unnamedToo) {
    List<EpochFiles> epochs = new ArrayList<>(given);
    int next = 0;
    for (Entry entry : index().epochs()) {
      int at = ListUtils.indexOf(epochs, entry::isOf);
      boolean gone =
          at >= 0
              ? epochs.get(at).files().isEmpty()
              : unnamedToo && EpochFiles.of(folder.storage(), entry.path()).files().isEmpty();
      if (gone && next == 0) {
        throw new InputException(
            "The scans of the first epoch, %s, are gone, and every other epoch is compared with them. The series in %s is kept as it is. Restore them, or start a series in another folder."
                .formatted(entry.path(), Storage.shown(folder.root().getParent())));
      }
      if (gone) {
        if (at >= 0) {
          epochs.remove(at);
        }
        at = at >= 0 ? at : next;
        epochs.add(at, EpochFiles.gone(entry.path(), entry.fingerprint(), dateOf(entry)));
      }
      next = Math.max(1, Math.max(next, at + 1));
    }
    return EpochFiles.named(epochs);
  }

  /** The date that the last run's summary gave an epoch. */
  private @Nullable EpochDate dateOf(Entry entry) {
    Folder result = new Folder(folder.storage(), folder.root().getParent(), folder.drafts());
    if (result.has(Summary.NAME)) {
      for (JsonNode epoch : read(result, Summary.NAME, JsonNode.class).path("epochs")) {
        if (epoch.path("path").asText().equals(entry.path())
            && epoch.path("date_source").asText().equals(EpochDate.Source.GPS_TIME.label())) {
          return EpochDate.scannedAt(Instant.parse(epoch.path("date").asText() + "Z"));
        }
      }
    }
    return null;
  }

  /**
   * Refuses a run that would throw away an earlier one's work unasked.
   *
   * @return what the user should know of the epochs that are compared again
   */
  Optional<String> check(Map<String, String> settings, List<EpochFiles> epochs) {
    Index index = index();
    String series = Storage.shown(folder.root().getParent());
    Set<String> changed = index.differences(settings);
    if (!index.epochs().isEmpty() && !changed.isEmpty()) {
      throw new InputException(
          "The series in %s was made with other settings (%s). Pass the same, or --overwrite to compare every epoch again."
              .formatted(series, String.join(", ", changed)));
    }
    for (Entry entry : index.epochs()) {
      if (epochs.stream().noneMatch(entry::isOf)) {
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
        } else if (epoch.shown().equals(entry.path())) {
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

  /** Where an epoch's {@link KeptScan} lies. It too is of one release, and of one frame. */
  Checkpoints scan(String key, Crs frame) {
    return new Checkpoints(
        folder.child(SCANS + "/" + key + "/" + key(Version.current(), frame.describe())));
  }

  void keepScansOf(List<String> keys) {
    others(SCANS, keys).forEach(folder.child(SCANS)::delete);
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
    others(EPOCHS, keys).forEach(this::discard);
    folder.delete(WORK);
  }

  /** The keys in a folder, but for some. */
  private Stream<String> others(String parent, Collection<String> keys) {
    return folder.child(parent).names().stream()
        .map(name -> name.split("/", 2)[0])
        .distinct()
        .filter(key -> !keys.contains(key));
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
    return Uncheck.get(() -> JSON.writerWithDefaultPrettyPrinter().writeValueAsString(value))
        + "\n";
  }

  private static <T> T read(Folder folder, String name, Class<T> type) {
    String text = folder.readText(name);
    try {
      JsonNode stored = JSON.readTree(text);
      JsonNode version = stored.path("version");
      if (version.asInt() > VERSION) {
        throw new InputException(
            "%s has version %s, and this release reads up to %d. Use a newer adaptive-ot."
                .formatted(Storage.shown(folder.path(name)), version, VERSION));
      }
      if (type == Index.class && version.asInt() == 1) {
        addKeys(stored);
      }
      return JSON.treeToValue(stored, type);
    } catch (JsonProcessingException e) {
      throw damaged(folder, name, e);
    }
  }

  /** Version 1 did not record the folders' names, and made them without the method's version. */
  private static void addKeys(JsonNode index) throws JsonProcessingException {
    String key = String.valueOf(JSON.treeToValue(index.path("settings"), TreeMap.class));
    for (JsonNode entry : index.path("epochs")) {
      key = key(key, entry.path("fingerprint").asText());
      if (entry instanceof ObjectNode fields) {
        fields.put("key", key);
      }
    }
  }
}
