package org.adaptiveot.report;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.WordUtils;

/**
 * What a run found, in sentences that the terminal, the summary and the report all give.
 *
 * @param advice about flags, which a report leaves out
 */
public record Conclusions(
    String headline,
    List<String> what,
    @JsonProperty("how_much") List<String> howMuch,
    List<String> trust,
    List<String> advice) {
  public static final Conclusions NONE =
      new Conclusions("", List.of(), List.of(), List.of(), List.of());

  private static final int COLUMNS = 100;

  /** Those of a summary of this release. */
  public static Conclusions of(JsonNode summary) {
    return new ObjectMapper().convertValue(summary.path("findings"), Conclusions.class);
  }

  /** The questions that have an answer, in order. */
  Map<String, List<String>> answers() {
    Map<String, List<String>> answers = new LinkedHashMap<>();
    answers.put("What changed", what);
    answers.put("How much", howMuch);
    answers.put("How far to trust it", trust);
    answers.values().removeIf(List::isEmpty);
    return answers;
  }

  /** For a terminal. */
  public String text() {
    List<String> lines = new ArrayList<>(List.of(wrapped(headline, "")));
    for (var answer : answers().entrySet()) {
      lines.add("\n" + answer.getKey());
      answer.getValue().forEach(one -> lines.add(wrapped(one, "  ")));
    }
    advice.forEach(one -> lines.add("\n" + wrapped(one, "")));
    return String.join("\n", lines) + "\n";
  }

  /** Keeps each number on one line with its ± and its unit. */
  static String glued(String text) {
    return text.replaceAll("(?<=±|no\\.) | (?=±)|(?<=\\d) (?=mm?[²³]?(?![a-z]))", "\u00a0");
  }

  private static String wrapped(String text, String indent) {
    return indent
        + WordUtils.wrap(glued(text), COLUMNS - indent.length(), "\n" + indent, false)
            .replace('\u00a0', ' ');
  }
}
