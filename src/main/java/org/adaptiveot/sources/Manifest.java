package org.adaptiveot.sources;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.adaptiveot.core.InputException;
import org.apache.commons.io.IOUtils;

/**
 * Our mark on an output folder: what the run was, and which files it wrote.
 *
 * @param identity the inputs and settings that decide the result, by names that the user knows
 * @param checksums of the files whose edits a later run must notice
 */
record Manifest(Map<String, String> identity, List<String> files, Map<String, Long> checksums) {
  static final String NAME = ".aot-output";
  private static final int VERSION = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  /** The dates of a folder's files may differ by this much merely because it was copied. */
  private static final long COPYING_MILLIS = 1000;

  Manifest(Map<String, String> identity, List<String> files) {
    this(identity, files, Map.of());
  }

  static Manifest read(Folder folder) {
    String where = Storage.shown(folder.path(NAME));
    try {
      JsonNode stored = JSON.readTree(folder.readText(NAME));
      if (stored.path("version").asInt() != VERSION) {
        throw new InputException(
            where + " is damaged or from a newer adaptive-ot. Upgrade, or choose another folder.");
      }
      ((ObjectNode) stored).withObjectProperty("checksums");
      return JSON.treeToValue(((ObjectNode) stored).without("version"), Manifest.class);
    } catch (JsonProcessingException e) {
      throw new InputException(where + " is damaged. Remove its folder, or choose another.", e);
    }
  }

  void write(Folder folder) {
    ObjectNode stored = JSON.valueToTree(this);
    folder.writeText(NAME, stored.put("version", VERSION).toString());
  }

  /** The same with the checksums of the files at the folder's top, which are what people edit. */
  Manifest withChecksums(Folder folder) {
    Map<String, Long> sums = new TreeMap<>();
    files.stream()
        .filter(name -> !name.contains("/"))
        .forEach(name -> sums.put(name, checksum(folder, name)));
    return new Manifest(identity, files, sums);
  }

  /** A file that has changed since. Where there are no checksums, its date must tell. */
  Optional<String> editedIn(Folder folder) {
    Map<String, Long> dates = folder.dates();
    long finished = dates.getOrDefault(Output.SUCCESS, Long.MAX_VALUE);
    return files.stream()
        .filter(dates::containsKey)
        .filter(
            name ->
                checksums.containsKey(name)
                    ? checksums.get(name) != checksum(folder, name)
                    : dates.getOrDefault(name, 0L) - COPYING_MILLIS > finished)
        .findFirst();
  }

  private static long checksum(Folder folder, String name) {
    try (CheckedInputStream in = new CheckedInputStream(folder.open(name), new CRC32C())) {
      IOUtils.consume(in);
      return in.getChecksum().getValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the parts in which another run differs. */
  List<String> differences(Map<String, String> other) {
    var names = new TreeSet<>(identity.keySet());
    names.addAll(other.keySet());
    names.removeIf(name -> Objects.equals(identity.get(name), other.get(name)));
    return List.copyOf(names);
  }
}
