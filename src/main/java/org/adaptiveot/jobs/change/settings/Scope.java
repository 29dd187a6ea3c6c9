package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.PointClass;
import org.jspecify.annotations.Nullable;

/**
 * Which points are compared, and over which ground and time volumes are summed.
 *
 * @param classes the ASPRS classes that take part; null leaves it to the data
 * @param zones the path of a file of polygons, if any
 * @param exclude the same for ground that takes no part
 * @param checkPoints the same for a table of known heights
 * @param beforeDate with {@code afterDate}, null if it is left to the files
 */
public record Scope(
    @Nullable List<Integer> classes,
    @Nullable String zones,
    @Nullable String exclude,
    @Nullable String checkPoints,
    @Nullable String beforeDate,
    @Nullable String afterDate)
    implements Serializable {
  public static final Scope DEFAULTS = new Scope(null, null, null, null, null, null);
  public static final List<Integer> ALL_CLASSES = IntStream.range(0, 256).boxed().toList();

  /** The default. A water level is no ground, and rises by itself. */
  public static final List<Integer> LAND_CLASSES =
      ALL_CLASSES.stream().filter(one -> one != PointClass.WATER).toList();

  private static final String ALL = "all";

  public Scope {
    if ((beforeDate == null) != (afterDate == null)) {
      throw new InputException("Pass both --before-date and --after-date, or neither.");
    }
    if (beforeDate != null
        && afterDate != null
        && !date(beforeDate).instant().isBefore(date(afterDate).instant())) {
      throw new InputException("--after-date must be later than --before-date.");
    }
  }

  /** Both epochs' dates, or none. */
  public List<EpochDate> dates() {
    return beforeDate == null || afterDate == null
        ? List.of()
        : List.of(date(beforeDate), date(afterDate));
  }

  private static EpochDate date(String text) {
    return EpochDate.inName(text)
        .filter(date -> text.startsWith(date.text()))
        .orElseThrow(
            () -> new InputException("'" + text + "' is no date. Write it as 2024-05-17."));
  }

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
    return classes.containsAll(LAND_CLASSES)
        ? ALL
        : String.join(",", classes.stream().map(String::valueOf).toList());
  }
}
