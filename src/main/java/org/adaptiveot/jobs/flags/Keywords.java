package org.adaptiveot.jobs.flags;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adaptiveot.core.InputException;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command's flags as Python and the library name them: {@code max_shift} for --max-shift. */
public record Keywords(CommandSpec command) {
  /** A flag in a sentence, with the value that follows it if that is no ordinary word. */
  private static final Pattern MENTION =
      Pattern.compile(
          "(?<![\\w/-])--(no-)?([a-z][a-z-]*[a-z])"
              + "(?: ((?:EPSG:)?\\d(?:[\\d,.+]*\\d)?|none|all|m|comma|point|paper)\\b)?");

  /** The command-line word for a keyword and its value, which is true or false for a switch. */
  public String argument(String keyword, String value) {
    String flag = "--" + keyword.replace('_', '-');
    OptionSpec option = command.optionsMap().get(flag);
    if (option == null) {
      List<String> known = command.options().stream().map(Keywords::keyword).sorted().toList();
      throw new InputException(
          "There is no option '%s'.%s There are %s."
              .formatted(keyword, suggestion(keyword, known), String.join(", ", known)));
    }
    return option.negatable() && value.equals("false")
        ? command.negatableOptionTransformer().makeNegative(flag, command)
        : flag + "=" + value;
  }

  /** " Did you mean X?" for the nearest known word, or nothing if none is near. */
  public static String suggestion(String word, Collection<String> known) {
    ToIntFunction<String> edits =
        name -> LevenshteinDistance.getDefaultInstance().apply(word, name);
    return known.stream()
        .filter(name -> name.length() > 2)
        .filter(
            name ->
                edits.applyAsInt(name) <= Math.max(2, name.length() / 3)
                    || name.startsWith(word)
                    || word.startsWith(name))
        .min(Comparator.comparingInt(edits))
        .map(name -> " Did you mean " + name + "?")
        .orElse("");
  }

  /** A message of the command line, with keywords in place of its flags. */
  public String reworded(String message) {
    return MENTION.matcher(message).replaceAll(found -> Matcher.quoteReplacement(reworded(found)));
  }

  private String reworded(MatchResult mention) {
    OptionSpec option = command.optionsMap().get("--" + mention.group(2));
    String value = mention.group(3);
    if (option == null) {
      return mention.group();
    }
    if (option.typeInfo().isBoolean()) {
      String state = mention.group(1) == null ? "=True" : "=False";
      return keyword(option) + state + (value == null ? "" : " " + value);
    }
    return keyword(option) + (value == null ? "" : "=\"" + value + "\"");
  }

  private static String keyword(OptionSpec option) {
    return option.longestName().substring(2).replace('-', '_');
  }
}
