package org.adaptiveot.jobs.change.settings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.survey.PointClass;
import org.apache.commons.lang3.StringUtils;

/** The ASPRS classes that take part, and how --classes spells them. */
public final class ClassList {
  public static final List<Integer> ALL = IntStream.range(0, 256).boxed().toList();

  /** The default. A water level is no ground, and rises by itself. */
  public static final List<Integer> LAND =
      ALL.stream().filter(one -> one != PointClass.WATER).toList();

  private ClassList() {}

  /** Reads {@code 2,9} or {@code all}. */
  static List<Integer> parse(String text) {
    if (text.strip().equalsIgnoreCase("all")) {
      return ALL;
    }
    List<String> words = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (!words.stream()
        .allMatch(word -> word.matches("\\d{1,3}") && Integer.parseInt(word) < 256)) {
      throw new InputException(
          "--classes must be numbers from 0 to 255, as in 2,9, or all, not '" + text + "'.");
    }
    return words.stream().map(Integer::valueOf).distinct().sorted().toList();
  }

  public static String label(List<Integer> classes) {
    return classes.containsAll(LAND) ? "all" : StringUtils.join(classes, ",");
  }
}
