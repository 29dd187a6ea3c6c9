package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeSet;
import java.util.zip.CRC32;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The file {@code model.json}: a map or a comparison, with a format's version and a checksum. */
public record ModelFile(Path file, ObjectNode content) {
  public static final String FILE = "model.json";

  private static final String FORMAT = "adaptive-ot model";

  /** Version 2 added the overlap, and 3 the layer of soft maxima and comparisons. */
  private static final int VERSION = 3;

  /** The largest map of 256 columns takes a quarter of this. */
  private static final long MOST_BYTES = 256L << 20;

  static void write(Record model, Folder folder) {
    ObjectNode content = Json.MAPPER.valueToTree(model);
    ObjectNode file = Json.MAPPER.createObjectNode().put("format", FORMAT).put("version", VERSION);
    folder.writeText(FILE, Json.text(file.put("checksum", checksum(content)).setAll(content)));
  }

  public boolean isComparison() {
    return content.has("adversary");
  }

  /** The content as a {@link StoredModel} or a {@link StoredComparison}. */
  public <M> M as(Class<M> kind) {
    if (isComparison() != (kind == StoredComparison.class)) {
      throw new InputException(
          Storage.shown(file)
              + (isComparison()
                  ? " holds a comparison, and no map. Make one with 'aot fit'."
                  : " holds a map, and no comparison. Make one with 'aot compare'."));
    }
    try {
      return Json.MAPPER.treeToValue(content, kind);
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw damaged(file, "its map is not one that this adaptive-ot can build");
    }
  }

  /** Reads a model's folder, or the file in it. */
  public static ModelFile read(Storage storage, String path) {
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

  private static ModelFile parsed(Path file, JsonNode tree) {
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
    return new ModelFile(file, content);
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
