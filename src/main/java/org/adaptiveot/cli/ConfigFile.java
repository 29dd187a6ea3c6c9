package org.adaptiveot.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.jobs.flags.Keywords;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A file of {@code name = value} lines that stand for flags. The command line's own flags win. */
record ConfigFile(String file, CommandSpec command, List<String> given) {
  static final String FLAG = "--config";

  /** The arguments, with the settings of the file that they name put after the command's name. */
  static List<String> expand(CommandLine root, List<String> arguments) {
    List<String> expanded = new ArrayList<>(arguments);
    CommandLine command = arguments.isEmpty() ? null : root.getSubcommands().get(arguments.get(0));
    for (int k = 1; command != null && k < arguments.size(); k++) {
      String word = arguments.get(k);
      if (word.startsWith(FLAG + "=") || (word.equals(FLAG) && k + 1 < arguments.size())) {
        String file = word.equals(FLAG) ? arguments.get(k + 1) : word.substring(FLAG.length() + 1);
        expanded.addAll(1, new ConfigFile(file, command.getCommandSpec(), arguments).flags());
      }
    }
    return expanded;
  }

  private List<String> flags() {
    List<String> flags = new ArrayList<>();
    List<String> lines =
        Text.ofLocalFile(file, "settings file")
            .lines()
            .map(line -> line.replace('\u00a0', ' ').strip())
            .toList();
    if (lines.stream().allMatch(String::isEmpty)) {
      throw new InputException(file + " is empty. Restore it, or leave out " + FLAG + ".");
    }
    for (int k = 0; k < lines.size(); k++) {
      if (!lines.get(k).isEmpty() && !lines.get(k).startsWith("#")) {
        flags.addAll(flags(lines.get(k), file + ", line " + (k + 1) + ": "));
      }
    }
    return flags;
  }

  private List<String> flags(String line, String place) {
    String[] parts = line.split("\\s*=\\s*", 2);
    if (parts.length < 2) {
      throw new InputException(place + "expected 'name = value', such as 'max-shift = 5'.");
    }
    String name = parts[0].replaceFirst("^--", "").replace('_', '-').toLowerCase(Locale.ROOT);
    String value = value(parts[1]);
    if (Text.isGarbled(name + value)) {
      throw new InputException(place + "this is in an unknown encoding. Save the file as UTF-8.");
    }
    OptionSpec option = option("--" + name);
    if (option == null || option.longestName().equals(FLAG)) {
      List<String> known =
          command.options().stream().map(one -> one.longestName().substring(2)).toList();
      throw new InputException(
          place
              + command.name()
              + " has no setting '"
              + name
              + "'."
              + Keywords.suggestion(name, known));
    }
    if (given.stream().anyMatch(word -> option.equals(option(word.split("=", 2)[0])))) {
      return List.of();
    }
    if (!option.typeInfo().isBoolean()) {
      return List.of("--" + name + "=" + value);
    }
    if (!value.matches("(?i)true|false")) {
      throw new InputException(place + name + " is true or false, not '" + value + "'.");
    }
    if (Boolean.parseBoolean(value)) {
      return List.of("--" + name);
    }
    String opposite = name.startsWith("no-") ? "--" + name.substring(3) : "--no-" + name;
    return option.negatable() ? List.of(opposite) : List.of();
  }

  private @Nullable OptionSpec option(String flag) {
    return command.optionsMap().getOrDefault(flag, command.negatedOptionsMap().get(flag));
  }

  /** What stands between quotes, or else before a comment. */
  private static String value(String written) {
    return written.matches("([\"']).*?\\1\\s*(#.*)?")
        ? written.substring(1, written.indexOf(written.charAt(0), 1))
        : written.replaceFirst("\\s+#.*", "");
  }
}
