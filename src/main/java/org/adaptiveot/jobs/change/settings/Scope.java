package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Which points are compared, and where volumes are summed.
 *
 * @param classes the ASPRS classes that take part; null leaves it to the data
 * @param zones the path of a file of polygons, if any
 */
public record Scope(@Nullable List<Integer> classes, @Nullable String zones)
    implements Serializable {
  public static final Scope DEFAULTS = new Scope(null, null);
  public static final List<Integer> ALL_CLASSES = IntStream.range(0, 256).boxed().toList();
  private static final String ALL = "all";

  /** Reads {@code 2,9} or {@code all}. */
  public static List<Integer> parseClasses(String text) {
    if (text.strip().equalsIgnoreCase(ALL)) {
      return ALL_CLASSES;
    }
    List<String> words = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (!words.stream()
        .allMatch(word -> word.matches("\\d{1,3}") && Integer.parseInt(word) < 256)) {
      throw new InputException(
          "--classes must be numbers from 0 to 255, as in 2,9, or all, not '" + text + "'.");
    }
    return words.stream().map(Integer::valueOf).distinct().sorted().toList();
  }

  /** Classes as the flag takes them. */
  public static String label(List<Integer> classes) {
    return classes.equals(ALL_CLASSES)
        ? ALL
        : String.join(",", classes.stream().map(String::valueOf).toList());
  }
}
