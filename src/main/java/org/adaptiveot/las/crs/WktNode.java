package org.adaptiveot.las.crs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * One {@code KEYWORD[...]} of well-known text, version 1 or 2.
 *
 * @param values its quoted texts, numbers and bare words, in order
 */
record WktNode(String keyword, List<String> values, List<WktNode> children) {
  static final int MAX_LENGTH = 1 << 20;
  private static final int MAX_DEPTH = 32;
  private static final List<String> MARKS = List.of("[", "]", "(", ")", ",", "\"");

  /** A quoted text, a bare word or a mark. */
  private static final Pattern TOKEN =
      Pattern.compile("(?:\"[^\"]*+\")++|[^\\[\\](),\"\\s][^\\[\\](),\"]*+|\\S");

  /** Parses the first node of the text, or throws IllegalArgumentException. */
  static WktNode parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("it is longer than " + MAX_LENGTH + " characters");
    }
    Deque<String> tokens = new ArrayDeque<>();
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group().strip()));
    return read(Objects.requireNonNullElse(tokens.poll(), ""), tokens, 0);
  }

  /** A name without case, blanks or punctuation. */
  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  String name() {
    return value(0);
  }

  String value(int index) {
    return index < values.size() ? values.get(index) : "";
  }

  double number(int index) {
    double number = NumberUtils.toDouble(value(index), Double.NaN);
    if (!Double.isFinite(number)) {
      throw new IllegalArgumentException(keyword + " lacks a finite number");
    }
    return number;
  }

  Stream<WktNode> all(String... keywords) {
    return children.stream().filter(child -> List.of(keywords).contains(child.keyword));
  }

  Optional<WktNode> child(String... keywords) {
    return all(keywords).findFirst();
  }

  WktNode required(String... keywords) {
    return child(keywords)
        .orElseThrow(() -> new IllegalArgumentException(keyword + " lacks " + keywords[0]));
  }

  /** Its EPSG code, or 0. */
  int code() {
    return all("AUTHORITY", "ID")
        .filter(id -> id.name().equalsIgnoreCase("EPSG") && id.value(1).matches("\\d{1,6}"))
        .map(id -> Integer.parseInt(id.value(1)))
        .filter(code -> code != GeoKeys.USER_DEFINED)
        .findFirst()
        .orElse(0);
  }

  /** Reads from after a keyword to its closing bracket. */
  private static WktNode read(String keyword, Deque<String> tokens, int depth) {
    if (depth > MAX_DEPTH) {
      throw new IllegalArgumentException("it is nested too deeply");
    }
    take(tokens, "[(");
    WktNode node =
        new WktNode(keyword.toUpperCase(Locale.ROOT), new ArrayList<>(), new ArrayList<>());
    do {
      String word = tokens.isEmpty() || MARKS.contains(tokens.peek()) ? "" : tokens.remove();
      if (word.startsWith("\"")) {
        node.values.add(word.substring(1, word.length() - 1).replace("\"\"", "\""));
      } else if ("[".equals(tokens.peek()) || "(".equals(tokens.peek())) {
        node.children.add(read(word, tokens, depth + 1));
      } else {
        node.values.add(word);
      }
    } while (take(tokens, ",])").equals(","));
    return node;
  }

  private static String take(Deque<String> tokens, String allowed) {
    String token = tokens.poll();
    if (token == null || !allowed.contains(token)) {
      throw new IllegalArgumentException(
          token == null ? "it ends too early" : "a bracket, a comma or a quote is out of place");
    }
    return token;
  }
}
