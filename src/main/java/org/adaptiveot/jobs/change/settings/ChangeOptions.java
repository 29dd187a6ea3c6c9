package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.apache.commons.lang3.Validate;
import org.apache.commons.lang3.function.Failable;
import org.jspecify.annotations.Nullable;

/** How the epochs are compared. Lengths are in metres, and null leaves an option to the data. */
public record ChangeOptions(
    @Flag(
            label = "N,N|all",
            help =
                "The classes of points to compare, as in 2,9. The ground filter finds class 2 in unclassified data. Default: all but water (9), or 2 if one epoch is bare earth.")
        @Nullable String classes,
    @Flag(
            label = "FILE",
            help =
                "Polygons (GeoJSON, .shp or .gpkg), such as stockpiles, for cut and fill in each.")
        @Nullable String zones,
    @Flag(
            label = "M",
            help = "The longest motion to look for, in metres. Default: from the point spacing.")
        @Nullable Double maxShift,
    @Flag(
            label = "",
            help =
                "Take the survey-wide transform out of distances and volumes, or leave it in. Default: out, unless it is a shift in height alone.")
        @Nullable Boolean align,
    @Flag(
            label = "FILE",
            help =
                "A 4 by 4 matrix, as in registration.txt, from which registration starts. With --register none it is the transform.")
        @Nullable String initial,
    @Flag(label = "FILE", help = "Polygons that take no part in anything, such as water.")
        @Nullable String exclude,
    @Flag(
            label = "FILE",
            help = "A table of name, x, y and z on unchanged ground, for each epoch's residuals.")
        @Nullable String checkPoints,
    @Flag(
            label = "DATE",
            help =
                "When a pair's first epoch was scanned, as in 2019-05-17. Default: from names or GPS times.")
        @Nullable String beforeDate,
    @Flag(label = "DATE", help = "The same for the second.") @Nullable String afterDate,
    @Flag(
            label = "M|GRID",
            help =
                "One standard deviation of the first epoch's heights, in metres or as a grid. Default: estimated.")
        @Nullable String beforeError,
    @Flag(
            label = "M|GRID",
            help = "The same for the second. With both, each cell is tested against them alone.")
        @Nullable String afterError,
    @Flag(label = "M", help = "A floor for the level of detection, in metres.")
        @Nullable Double minLod,
    @Flag(
            label = "MODEL",
            help =
                "The survey-wide transform: auto, none, shift, rigid, scale or dome. auto takes the simplest that fits, and never a dome.")
        RegistrationModel register,
    @Flag(label = "FILE", help = "Polygons around the ground to register on. Default: it is found.")
        @Nullable String stable,
    @Flag(
            label = "X,Y,Z",
            help =
                "Where a scanner stood, in the first epoch's coordinates: the side of a surface that faces it is air. Repeat it for each. Default: from the files' poses and the shape.")
        List<String> scanner,
    @Flag(
            label = "M",
            help =
                "One standard deviation of the error that all places share, in metres. Default: estimated.")
        @Nullable Double registrationError,
    @Flag(
            label = "M",
            help =
                "The narrowest lens, in metres. A wider one gives smoother motion. Default: from the point spacing.")
        @Nullable Double lens,
    @Flag(label = "M", help = "The raster cell, in metres. Default: from the point spacing.")
        @Nullable Double cell,
    @Flag(
            label = "N",
            help = "The points that one task compares at a time. Lower it to use less memory.")
        int windowPoints)
    implements Serializable {
  public static final String NUMBER = "[-+]?(\\d{1,15}(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?";

  /** The components, by their names in snake case. */
  public static final Map<String, RecordComponent> PARTS = parts();

  public static final ChangeOptions DEFAULTS =
      of(
          Map.of(
              "register",
              RegistrationModel.AUTO,
              "scanner",
              List.of(),
              "window_points",
              1_500_000));

  public ChangeOptions {
    require("--registration-error", registrationError, 0, 10_000);
    require("--before-error", number(beforeError), 0, 10_000);
    require("--after-error", number(afterError), 0, 10_000);
    require("--min-lod", minLod, 0, 10_000);
    require("--max-shift", maxShift, 1e-4, 100_000);
    require("--lens", lens, 1e-5, 10_000);
    require("--cell", cell, 1e-5, 10_000);
    if (windowPoints < 10_000 || windowPoints > 20_000_000) {
      throw new InputException(
          "--window-points must be from 10000 to 20000000, not " + windowPoints + ".");
    }
    scanner.forEach(ChangeOptions::place);
    Optional.ofNullable(classes).ifPresent(ClassList::parse);
    if ((beforeDate == null) != (afterDate == null)) {
      throw new InputException("Pass both --before-date and --after-date, or neither.");
    }
    if (beforeDate != null
        && afterDate != null
        && !date(beforeDate).instant().isBefore(date(afterDate).instant())) {
      throw new InputException("--after-date must be later than --before-date.");
    }
  }

  /** From values as {@link #values} has them. */
  public static ChangeOptions of(Map<String, ?> values) {
    Object[] all = PARTS.keySet().stream().map(values::get).toArray();
    try {
      return (ChangeOptions) ChangeOptions.class.getConstructors()[0].newInstance(all);
    } catch (ReflectiveOperationException e) {
      throw InputException.behind(e).orElseThrow(() -> new IllegalStateException(e));
    }
  }

  /** A new map of the components' values, by the names of {@link #PARTS}. */
  public Map<String, Object> values() {
    Map<String, Object> values = new LinkedHashMap<>();
    PARTS.forEach(
        (name, part) -> values.put(name, Failable.get(() -> part.getAccessor().invoke(this))));
    return values;
  }

  /** The same with another value for one of the {@link #PARTS}. */
  public ChangeOptions with(String name, Object value) {
    Validate.isTrue(PARTS.containsKey(name), "There is no option %s", name);
    Map<String, Object> values = values();
    values.put(name, value);
    return of(values);
  }

  public @Nullable List<Integer> chosenClasses() {
    return classes == null ? null : ClassList.parse(classes);
  }

  /** In the coordinates and units of the first epoch's files. */
  public List<List<Double>> scanners() {
    return scanner.stream().map(ChangeOptions::place).toList();
  }

  /** Both epochs' dates, or none. */
  public List<EpochDate> dates() {
    return Stream.of(beforeDate, afterDate)
        .filter(Objects::nonNull)
        .map(ChangeOptions::date)
        .toList();
  }

  /** An epoch's error, if it is given as a number. */
  public @Nullable Double deviation(Side epoch) {
    return number(epoch == Side.BEFORE ? beforeError : afterError);
  }

  /** An epoch's error, if it is given as a grid. */
  public @Nullable String grid(Side epoch) {
    return deviation(epoch) != null ? null : epoch == Side.BEFORE ? beforeError : afterError;
  }

  public Scales applyTo(Scales found) {
    Scales scales = lens == null ? found : found.withLens(lens);
    return maxShift == null ? scales : scales.withMaxShift(maxShift);
  }

  private static Map<String, RecordComponent> parts() {
    Map<String, RecordComponent> parts = new LinkedHashMap<>();
    for (RecordComponent part : ChangeOptions.class.getRecordComponents()) {
      parts.put(part.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT), part);
    }
    return Collections.unmodifiableMap(parts);
  }

  private static @Nullable Double number(@Nullable String text) {
    return text != null && text.matches(NUMBER) ? Double.valueOf(text) : null;
  }

  private static List<Double> place(String text) {
    List<String> words = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (words.size() != 3 || !words.stream().allMatch(word -> word.matches(NUMBER))) {
      throw new InputException(
          "--scanner must be three numbers, as in 512300.5,4650100,212, not '" + text + "'.");
    }
    return words.stream().map(Double::valueOf).toList();
  }

  private static EpochDate date(String text) {
    return EpochDate.inName(text)
        .filter(date -> text.startsWith(date.text()))
        .orElseThrow(
            () -> new InputException("'" + text + "' is no date. Write it as 2024-05-17."));
  }

  private static void require(String flag, @Nullable Double length, double least, double most) {
    if (length != null && !(length >= least && length <= most)) {
      throw new InputException(
          "%s must be from %s to %s metres, not %s."
              .formatted(flag, Figures.rounded(least), (int) most, length));
    }
  }
}
