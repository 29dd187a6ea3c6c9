package org.adaptiveot.report;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Text for a page that leaves the office: with no folder of the user's disk, and no word of flags.
 */
public final class ClientText {
  private static final Pattern FOLDERS = Pattern.compile("(?<=^|[\\s('])(\\w+:/*)?(/[^\\s/]+)+/");
  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z]");

  private ClientText() {}

  /** The last step of a path that is no pattern. */
  public static String name(String path) {
    List<String> steps = steps(path);
    return steps.isEmpty() ? path : steps.get(steps.size() - 1);
  }

  /** A name that tells a path from another: its own, with the folder's if that alone differs. */
  public static String name(String path, String other) {
    List<String> steps = steps(path);
    List<String> others = steps(other);
    for (int back = 1; back <= Math.min(steps.size(), others.size()); back++) {
      String step = steps.get(steps.size() - back);
      if (!step.equals(others.get(others.size() - back))) {
        return back == 1 ? step : step + "/" + name(path);
      }
    }
    return new File(path).getName();
  }

  /**
   * A warning without its folders, and without the clauses that name a flag.
   *
   * @param paths those that the user gave, whose folders may hold spaces
   */
  static String of(String warning, List<String> paths) {
    String text = warning;
    for (String path : paths) {
      String whole =
          path.contains("://") ? path : Path.of(path).toAbsolutePath().normalize().toString();
      for (int end = whole.lastIndexOf('/'); end > 0; end = whole.lastIndexOf('/', end - 1)) {
        String folder = Pattern.quote(whole.substring(0, end + 1));
        text = text.replaceAll("(?<=^|[\\s('])(file:)?" + folder, "");
      }
    }
    return Arrays.stream(FOLDERS.matcher(text).replaceAll("").split("(?<=[.;])\\s+", -1))
        .filter(clause -> !FLAG.matcher(clause).find())
        .collect(Collectors.joining(" "))
        .replaceFirst(";$", ".");
  }

  private static List<String> steps(String path) {
    return Arrays.stream(path.split("/", -1))
        .filter(step -> !step.isEmpty() && !step.matches(".*[*?].*"))
        .toList();
  }
}
