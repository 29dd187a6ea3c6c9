package org.adaptiveot.sources.tiles;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.e57.E57File;
import org.adaptiveot.sources.tables.TableOptions;
import org.apache.commons.collections4.IterableUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * When an epoch was scanned, by its name or its points. The day on which a file was written says
 * nothing of that.
 *
 * @param instant the start of the year, month or day, if no more is known
 * @param text in ISO 8601, as far as it is known: "2024", "2024-05-17" or "2024-05-17T09:30:00"
 */
public record EpochDate(Instant instant, String text, Source source) {
  /** Where a date was found. */
  public enum Source {
    NAME,
    GPS_TIME;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final String YEAR = "(?<year>(?:19[7-9]|20\\d)\\d)";
  private static final String MONTH_NAME =
      Arrays.stream(Month.values())
          .map(month -> month.name() + "|" + month.name().substring(0, 3))
          .collect(Collectors.joining("|", "(?<![a-z])(?<month>", "|sept)(?![a-z])"));
  private static final String CLOCK =
      "(?<hour>\\d\\d)[-:.h_]?(?<minute>\\d\\d)(?:[-:.m_]?(?<second>\\d\\d))?";
  private static final String GAP = "[-_. ]?";

  /** Tried in turn. A day before its month is taken only where the order is beyond doubt. */
  private static final List<Pattern> FORMS =
      List.of(
              YEAR + "(?<gap>[-_./]?)(?<month>\\d\\d)\\k<gap>(?<day>\\d\\d)[-_T ]?" + CLOCK,
              YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)",
              YEAR + "(?<gap>[-_./])(?<month>\\d\\d?)\\k<gap>(?<day>\\d\\d?)",
              "(?<year>\\d\\d)(?<month>\\d\\d)(?<day>\\d\\d)_(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)",
              "(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\." + YEAR,
              "(?<day>\\d\\d?)" + GAP + MONTH_NAME + GAP + YEAR,
              YEAR + GAP + MONTH_NAME + GAP + "(?<day>\\d\\d?)",
              MONTH_NAME + GAP + "(?<day>\\d\\d?),?[-_. ]" + YEAR,
              MONTH_NAME + GAP + YEAR,
              YEAR + GAP + MONTH_NAME,
              YEAR + "-(?<month>\\d\\d)(?![-_.]\\d)",
              "(?<!\\d[-_.])" + YEAR + "(?![-_.]\\d)")
          .stream()
          .map(form -> Pattern.compile("(?i)(?<!\\d)" + form + "(?!\\d)"))
          .toList();

  /** A day and a month in either order, before the year. */
  private static final Pattern EITHER_WAY =
      Pattern.compile(
          "(?<!\\d)(?:(\\d\\d?)([-_./])(\\d\\d?)\\2|(\\d\\d)(\\d\\d))" + YEAR + "(?!\\d)");

  /** Leap seconds are left out. */
  private static final Instant GPS_ZERO = Instant.parse("1980-01-06T00:00:00Z");

  private static final double GPS_WEEK = Duration.ofDays(7).toSeconds();
  private static final int PROBED_POINTS = 1001;

  /** The date in a name, if it holds one. */
  public static Optional<EpochDate> inName(String name) {
    for (Pattern form : FORMS) {
      for (Matcher match = form.matcher(name); match.find(); ) {
        Optional<EpochDate> date = parsed(match);
        if (date.isPresent()) {
          return date;
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The readings of some epochs' names. There are two where every name, as 05-06-2024 does, makes
   * sense with the day first and with the month first. The folder that holds all epochs dates none.
   */
  public static List<List<Optional<EpochDate>>> inNames(List<String> paths) {
    String shared = StringUtils.getCommonPrefix(paths.toArray(String[]::new));
    String folder = shared.substring(0, shared.lastIndexOf('/') + 1);
    List<List<Optional<EpochDate>>> readings = new ArrayList<>();
    List<String> names = paths.stream().map(path -> path.substring(folder.length())).toList();
    List<Optional<EpochDate>> plain = names.stream().map(name -> inName(folder, name)).toList();
    for (String order : List.of("${year}-$3$5-$1$4", "${year}-$1$4-$3$5")) {
      readings.add(
          names.stream()
              .map(
                  name ->
                      inName(folder, name)
                          .or(() -> inName(EITHER_WAY.matcher(name).replaceAll(order))))
              .toList());
    }
    readings.removeIf(dates -> dates.contains(Optional.empty()));
    return readings.isEmpty() ? List.of(plain) : readings.stream().distinct().toList();
  }

  /** A name may lack the year or month that its folder gives, as in 2024/05/17. */
  private static Optional<EpochDate> inName(String folder, String name) {
    return inName(name)
        .or(() -> inName(folder + name).filter(date -> !inName(folder).equals(Optional.of(date))));
  }

  /**
   * A date for each epoch, no two alike, or none. Names that give the day come first, and then GPS
   * times.
   *
   * @param scanned by an epoch's place in the list; asked only if the names will not do
   */
  public static List<EpochDate> ofAll(
      List<String> paths, IntFunction<Optional<EpochDate>> scanned) {
    List<List<Optional<EpochDate>>> readings = inNames(paths);
    List<Optional<EpochDate>> named =
        readings.size() == 1
            ? readings.get(0)
            : Collections.nCopies(paths.size(), Optional.empty());
    List<EpochDate> found = distinct(named);
    if (!found.isEmpty() && found.stream().noneMatch(EpochDate::isCoarse)) {
      return found;
    }
    List<Optional<EpochDate>> timed = IntStream.range(0, paths.size()).mapToObj(scanned).toList();
    List<Optional<EpochDate>> best = new ArrayList<>();
    for (int k = 0; k < paths.size(); k++) {
      Optional<EpochDate> name = named.get(k);
      best.add(
          timed.get(k).filter(time -> name.isEmpty() || name.get().holds(time)).or(() -> name));
    }
    return Stream.of(best, named, timed)
        .map(EpochDate::distinct)
        .filter(dates -> !dates.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static List<EpochDate> distinct(List<Optional<EpochDate>> dates) {
    List<EpochDate> known = dates.stream().flatMap(Optional::stream).toList();
    return known.stream().map(EpochDate::instant).distinct().count() == dates.size()
        ? known
        : List.of();
  }

  /** The GPS time at the start of an epoch's first LAS or E57 file. */
  public static Optional<EpochDate> scanned(Storage storage, List<TileFile> files) {
    TileFile first =
        IterableUtils.find(
            files,
            file ->
                TileKind.of(file.name())
                    .map(Set.of(TileKind.LAS, TileKind.E57)::contains)
                    .orElse(true));
    try {
      double seconds = first == null ? Double.NaN : gpsTime(storage, first);
      return seconds > GPS_WEEK && seconds < 3e9
          ? Optional.of(scannedAt(GPS_ZERO.plusSeconds((long) seconds)))
          : Optional.empty();
    } catch (InputException | IOException e) {
      return Optional.empty(); // the comparison names the damage
    }
  }

  /** Whether it holds no more than a year or a month. */
  public boolean isCoarse() {
    return text.length() < "2024-05-17".length();
  }

  /** Whether another date falls within this one's year, month or day. */
  public boolean holds(EpochDate other) {
    return other.text.startsWith(text);
  }

  /** In seconds since 1980, or NaN. */
  private static double gpsTime(Storage storage, TileFile file) throws IOException {
    if (!file.isLas()) {
      return E57File.acquisitionStart(file.in(storage));
    }
    Tile tile = Tile.inspect(storage, file, TableOptions.DEFAULTS);
    LasHeader header = tile.header(storage);
    if (tile.points() == 0 || header.attribute("gps_time").isEmpty()) {
      return Double.NaN;
    }
    double[] times =
        new TileSplit(tile, 0, (int) Math.min(tile.points(), PROBED_POINTS))
            .columns(storage, List.of("gps_time"))[0];
    double seconds = new Median().evaluate(times);
    // Seconds of an unknown week date nothing, whatever the header claims them to be.
    if (seconds >= 0 && seconds <= GPS_WEEK) {
      return Double.NaN;
    }
    // Some writers forget to take the offset off.
    return seconds > 1e9 ? seconds : seconds + header.gpsTimeOffset();
  }

  public static EpochDate scannedAt(Instant instant) {
    return new EpochDate(instant, instant.toString().replace("Z", ""), Source.GPS_TIME);
  }

  private static Optional<EpochDate> parsed(Matcher match) {
    int year = part(match, "year", 0);
    try {
      Instant instant =
          LocalDateTime.of(
                  year < 100 ? 2000 + year : year,
                  part(match, "month", 1),
                  part(match, "day", 1),
                  part(match, "hour", 0),
                  part(match, "minute", 0),
                  part(match, "second", 0))
              .toInstant(ZoneOffset.UTC);
      int length = has(match, "hour") ? 19 : has(match, "day") ? 10 : has(match, "month") ? 7 : 4;
      return Optional.of(
          new EpochDate(instant, instant.toString().substring(0, length), Source.NAME));
    } catch (DateTimeException e) {
      return Optional.empty(); // digits that only look like a date
    }
  }

  private static boolean has(Matcher match, String group) {
    return match.pattern().pattern().contains("?<" + group + ">") && match.group(group) != null;
  }

  private static int part(Matcher match, String group, int otherwise) {
    if (!has(match, group)) {
      return otherwise;
    }
    String text = match.group(group).toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(text))
        .findFirst()
        .map(Month::getValue)
        .orElseGet(() -> Integer.parseInt(text));
  }
}
