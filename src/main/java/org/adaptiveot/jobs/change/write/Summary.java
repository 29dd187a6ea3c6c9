package org.adaptiveot.jobs.change.write;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.sources.Folder;
import org.apache.commons.lang3.stream.Streams;

/**
 * The content of summary.json, as {@link SummaryBuilder} writes it and docs/results.md lists it.
 * Later releases may add keys; a change of meaning takes a new version.
 */
public record Summary(@JsonValue ObjectNode tree) {
  public static final String NAME = "summary.json";
  static final int VERSION = 1;
  static final String DONE = "done";
  static final ObjectMapper JSON = new ObjectMapper();

  /**
   * Reads a summary of this or an earlier version.
   *
   * @param source the file's name, for messages
   */
  public static Summary parse(String text, String source) {
    String damaged = source + " is damaged. Run again with --overwrite.";
    try {
      JsonNode tree = JSON.readTree(text);
      if (tree.path("version").asInt() > VERSION) {
        throw new InputException(
            "%s has version %s, and this release reads up to %d. Use a newer adaptive-ot."
                .formatted(source, tree.get("version"), VERSION));
      }
      if (!Stream.of("status", "offset", "volumes", "settings").allMatch(tree::hasNonNull)) {
        throw new InputException(damaged);
      }
      return new Summary((ObjectNode) tree);
    } catch (JsonProcessingException e) {
      throw new InputException(damaged, e);
    }
  }

  public boolean converged() {
    return tree.path("status").asText().equals(DONE);
  }

  public List<String> warnings() {
    return Streams.of(tree.path("warnings")).map(JsonNode::asText).toList();
  }

  /** Of a run of this release. */
  public Conclusions findings() {
    return Conclusions.of(tree);
  }

  /** Writes it, and the files that repeat parts of it for other programs. */
  public void writeTo(Folder result) {
    RegistrationSummary.writeMatrices(tree.path("registration"), result);
    new ZoneTable(tree.path("zones")).writeTo(result);
    result.writeText(NAME, tree.toPrettyString() + "\n");
  }
}
