package org.adaptiveot.jobs.series;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileFile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;

/**
 * When an epoch was scanned.
 *
 * @param instant the start of the year, month or day, if no more is known
 * @param text in ISO 8601, as far as it is known: "2024", "2024-05-17" or "2024-05-17T09:30:00"
 */
record EpochDate(Instant instant, String text, Source source) {
  /** Where a date was found. */
  enum Source {
    NAME,
    GPS_TIME,
    HEADER;

    String label() {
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

  /** LAS counts adjusted standard GPS time from here. Leap seconds are left out. */
  private static final Instant GPS_ZERO =
      Instant.parse("1980-01-06T00:00:00Z").plusSeconds(1_000_000_000);

  private static final double GPS_WEEK = Duration.ofDays(7).toSeconds();
  private static final int PROBED_POINTS = 1001;

  /** The date in a name, if it holds one. */
  static Optional<EpochDate> inName(String name) {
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

  /** What an epoch's first LAS file says: its GPS time, and then its header's date. */
  static List<EpochDate> inFiles(Storage storage, EpochFiles epoch) {
    Optional<TileFile> file = epoch.files().stream().filter(TileFile::isLas).findFirst();
    if (file.isEmpty()) {
      return Stream.ofNullable(epoch.storedDate()).toList();
    }
    try {
      Listing one = new Listing(List.of(file.get()), List.of());
      Tile tile =
          Catalogue.of(storage, one, TableOptions.DEFAULTS, Catalogue.BadTiles.REFUSE, Workers.HERE)
              .tiles()
              .get(0);
      LasHeader header = tile.header(storage);
      Optional<EpochDate> written =
          header.created().map(day -> new EpochDate(start(day), day.toString(), Source.HEADER));
      return List.of(scanned(storage, tile, header), written).stream()
          .flatMap(Optional::stream)
          .toList();
    } catch (InputException e) {
      return List.of(); // the comparison names the damage
    }
  }

  /** Whether it holds no more than a year or a month. */
  boolean isCoarse() {
    return text.length() < "2024-05-17".length();
  }

  /** Whether another date falls within this one's year, month or day. */
  boolean holds(EpochDate other) {
    return other.text.startsWith(text);
  }

  private static Optional<EpochDate> scanned(Storage storage, Tile tile, LasHeader header) {
    if (tile.points() == 0 || header.attribute("gps_time").isEmpty()) {
      return Optional.empty();
    }
    double[] times =
        new TileSplit(tile, 0, (int) Math.min(tile.points(), PROBED_POINTS))
            .columns(storage, List.of("gps_time"))[0];
    Arrays.sort(times);
    double seconds = times[times.length / 2];
    // Seconds of an unknown week date nothing, whatever the header claims them to be.
    if (!header.hasStandardGpsTime()
        || (seconds >= 0 && seconds <= GPS_WEEK)
        || !(Math.abs(seconds) < 2e9)) {
      return Optional.empty();
    }
    // Some writers forget to take off the billion.
    return Optional.of(
        scannedAt(GPS_ZERO.plusSeconds((long) (seconds > 1e9 ? seconds - 1e9 : seconds))));
  }

  static EpochDate scannedAt(Instant instant) {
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

  private static Instant start(LocalDate day) {
    return day.atStartOfDay().toInstant(ZoneOffset.UTC);
  }
}
