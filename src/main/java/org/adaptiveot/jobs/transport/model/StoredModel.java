package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeSet;
import java.util.zip.CRC32;
import org.adaptiveot.core.InputException;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * All that applying a map needs: the file {@code model.json}.
 *
 * @param columns the names of the map's coordinates, in order
 * @param overlap null unless the map is partial
 */
public record StoredModel(
    List<String> columns, boolean converged, TransportMap map, @Nullable Overlap overlap)
    implements Serializable {
  public static final String FILE = "model.json";

  private static final String FORMAT = "adaptive-ot model";

  /**
   * Version 2 adds the overlap. A model without one is written as version 1, which more can read.
   */
  private static final int VERSION = 2;

  /** A hundred layers of a hundred Gaussians in sixteen dimensions take a twentieth of this. */
  private static final long MOST_BYTES = 256L << 20;

  public StoredModel {
    columns = List.copyOf(columns);
    if (columns.size() != map.dimension()) {
      throw new IllegalArgumentException("The columns and the map differ in dimension");
    }
  }

  public void write(Folder folder) {
    ObjectNode content = Json.MAPPER.valueToTree(this);
    if (overlap == null) {
      content.remove("overlap");
    }
    ObjectNode file =
        Json.MAPPER
            .createObjectNode()
            .put("format", FORMAT)
            .put("version", overlap == null ? 1 : VERSION);
    folder.writeText(FILE, Json.text(file.put("checksum", checksum(content)).setAll(content)));
  }

  /** Reads a model's folder, or the file in it. */
  public static StoredModel read(Storage storage, String path) {
    Path given = storage.qualified(path);
    FileSystem files = storage.fileSystem(given);
    Path file = given;
    try {
      if (!files.exists(given)) {
        throw new InputException(Storage.shown(given) + " does not exist. Check the model's path.");
      }
      file = files.getFileStatus(given).isDirectory() ? new Path(given, FILE) : given;
      if (!files.exists(file)) {
        throw new InputException(
            "%s holds no %s. Name a folder that 'aot fit' has finished, or finish it with --resume."
                .formatted(Storage.shown(given), FILE));
      }
      if (files.getFileStatus(file).getLen() > MOST_BYTES) {
        throw damaged(file, "it is larger than any model");
      }
      try (InputStream in = files.open(file)) {
        return parsed(file, Json.MAPPER.readTree(in));
      }
    } catch (JsonProcessingException e) {
      throw damaged(file, "it is cut short or no JSON");
    } catch (IOException e) {
      throw new InputException("Cannot read " + Storage.shown(file) + ": " + e.getMessage(), e);
    }
  }

  private static StoredModel parsed(Path file, JsonNode tree) {
    if (!(tree instanceof ObjectNode content) || !FORMAT.equals(tree.path("format").asText())) {
      throw damaged(file, "it does not begin as one does");
    }
    int version = content.path("version").asInt();
    if (version > VERSION) {
      throw new InputException(
          "%s is a model of version %d, from a newer adaptive-ot. This one reads version %d. Upgrade it."
              .formatted(Storage.shown(file), version, VERSION));
    }
    String checksum = content.path("checksum").asText();
    content.remove(List.of("format", "version", "checksum"));
    if (version < 1 || !checksum.equals(checksum(content))) {
      throw damaged(file, "it has changed since it was saved");
    }
    if (version == 1) {
      content.putNull("overlap");
    }
    try {
      return Json.MAPPER.treeToValue(content, StoredModel.class);
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw damaged(file, "its map is not one that this adaptive-ot can build");
    }
  }

  private static InputException damaged(Path file, String cause) {
    return new InputException(
        "%s is damaged or not a model: %s. Copy it again, or fit again."
            .formatted(Storage.shown(file), cause));
  }

  /** Of the values, not the text: new line ends or another JSON printer do no damage. */
  private static String checksum(JsonNode content) {
    CRC32 sum = new CRC32();
    add(content, sum);
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }

  private static void add(JsonNode node, CRC32 sum) {
    if (node.isObject()) {
      TreeSet<String> names = new TreeSet<>();
      node.fieldNames().forEachRemaining(names::add);
      for (String name : names) {
        sum.update(name.getBytes(StandardCharsets.UTF_8));
        add(node.get(name), sum);
      }
    } else if (node.isArray()) {
      node.forEach(element -> add(element, sum));
    } else if (node.isNumber()) {
      // Adding zero turns −0 into 0, which some printers write for it.
      sum.update(ByteBuffer.allocate(Double.BYTES).putDouble(node.asDouble() + 0.0).array());
    } else {
      sum.update(node.asText().getBytes(StandardCharsets.UTF_8));
    }
    sum.update(0);
  }
}
