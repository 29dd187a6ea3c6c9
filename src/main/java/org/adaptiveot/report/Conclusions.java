package org.adaptiveot.report;

import java.util.ArrayList;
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
    List<String> howMuch,
    List<String> trust,
    List<String> advice) {
  public static final Conclusions NONE =
      new Conclusions("", List.of(), List.of(), List.of(), List.of());

  private static final int COLUMNS = 100;

  /** The questions that have an answer, in order. */
  List<Map.Entry<String, List<String>>> answers() {
    return List.of(
            Map.entry("What changed", what),
            Map.entry("How much", howMuch),
            Map.entry("How far to trust it", trust))
        .stream()
        .filter(answer -> !answer.getValue().isEmpty())
        .toList();
  }

  /** For a terminal. */
  public String text() {
    List<String> lines = new ArrayList<>(List.of(wrapped(headline, "")));
    for (var answer : answers()) {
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
