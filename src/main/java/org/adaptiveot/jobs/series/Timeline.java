package org.adaptiveot.jobs.series;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.series.EpochDate.Source;
import org.jspecify.annotations.Nullable;

/**
 * The times of some epochs: days since the first if all have dates, and else their numbers.
 *
 * @param dates one for each epoch, or none
 */
record Timeline(List<EpochDate> dates) {
  static final double MILLIS_PER_DAY = Duration.ofDays(1).toMillis();

  /** Refuses names whose dates contradict the order of the epochs. */
  static void requireOrder(List<EpochFiles> epochs) {
    List<Optional<EpochDate>> named = named(epochs);
    for (int k = 1; k < epochs.size() && named.stream().allMatch(Optional::isPresent); k++) {
      EpochDate earlier = named.get(k - 1).orElseThrow();
      EpochDate later = named.get(k).orElseThrow();
      if (later.instant().isBefore(earlier.instant()) && !later.holds(earlier)) {
        throw new InputException(
            "%s (%s) comes after %s (%s), but is older. Pass the epochs in time order."
                .formatted(
                    epochs.get(k).name(), later.text(), epochs.get(k - 1).name(), earlier.text()));
      }
    }
  }

  /**
   * Takes the first kind of date that puts every epoch after the one before.
   *
   * @param inFiles asked only if the names will not do
   */
  static Timeline of(
      List<EpochFiles> epochs,
      Function<EpochFiles, List<EpochDate>> inFiles,
      Consumer<String> warn) {
    List<Optional<EpochDate>> named = named(epochs);
    if (rises(named) && named.stream().noneMatch(date -> date.orElseThrow().isCoarse())) {
      return timeline(named);
    }
    List<Optional<EpochDate>> best = new ArrayList<>();
    List<Optional<EpochDate>> scanned = new ArrayList<>();
    List<Optional<EpochDate>> written = new ArrayList<>();
    for (int k = 0; k < epochs.size(); k++) {
      List<EpochDate> found = inFiles.apply(epochs.get(k));
      Optional<EpochDate> name = named.get(k);
      Optional<EpochDate> gps = found.stream().filter(d -> d.source() == Source.GPS_TIME).findAny();
      Optional<EpochDate> header =
          found.stream().filter(d -> d.source() == Source.HEADER).findAny();
      scanned.add(gps);
      written.add(header);
      best.add(
          gps.filter(time -> name.isEmpty() || name.get().holds(time))
              .or(() -> name)
              .or(() -> header));
    }
    for (List<Optional<EpochDate>> dates : List.of(best, named, scanned, written)) {
      if (rises(dates)) {
        if (dates.stream().anyMatch(date -> date.orElseThrow().source() == Source.HEADER)) {
          warn.accept(
              "Dates are taken from the files' headers, which say when a file was written. If that"
                  + " is not when it was scanned, put dates such as 2024-05-17 in the names.");
        }
        return timeline(dates);
      }
    }
    if (named.stream().anyMatch(Optional::isPresent)) {
      int odd = firstFault(named);
      warn.accept(
          "Rates are per epoch, not per day, since the name %s holds %s. Put a date such as 2024-05-17 or 2024-05-17T0930 in every name."
              .formatted(
                  epochs.get(odd).name(),
                  named.get(odd).isEmpty() ? "no date" : "no later date than the one before"));
    }
    return new Timeline(List.of());
  }

  boolean isDated() {
    return !dates.isEmpty();
  }

  /** Of rates and onsets. */
  String unit() {
    return isDated() ? "day" : "epoch";
  }

  /**
   * The time of each epoch.
   *
   * @param numbers their places in the user's list
   */
  double[] times(int[] numbers) {
    return IntStream.range(0, numbers.length)
        .mapToDouble(k -> isDated() ? (millis(k) - millis(0)) / MILLIS_PER_DAY : numbers[k])
        .toArray();
  }

  long millis(int epoch) {
    return dates.get(epoch).instant().toEpochMilli();
  }

  @Nullable String text(int epoch) {
    return isDated() ? dates.get(epoch).text() : null;
  }

  String source(int epoch) {
    return isDated() ? dates.get(epoch).source().label() : "order";
  }

  /** A name may lack the year or month that the folder of all epochs gives, as in 2024/05/17. */
  private static List<Optional<EpochDate>> named(List<EpochFiles> epochs) {
    return epochs.stream()
        .map(
            epoch ->
                EpochDate.inName(epoch.name())
                    .or(() -> EpochDate.inName(epoch.path()).filter(date -> isOwn(date, epoch))))
        .toList();
  }

  private static boolean isOwn(EpochDate date, EpochFiles epoch) {
    String folder = epoch.path().substring(0, epoch.path().length() - epoch.name().length());
    return !EpochDate.inName(folder).equals(Optional.of(date));
  }

  private static boolean rises(List<Optional<EpochDate>> dates) {
    return firstFault(dates) == dates.size();
  }

  private static int firstFault(List<Optional<EpochDate>> dates) {
    int k = 0;
    while (k < dates.size()
        && dates.get(k).isPresent()
        && (k == 0
            || dates.get(k).get().instant().isAfter(dates.get(k - 1).orElseThrow().instant()))) {
      k++;
    }
    return k;
  }

  private static Timeline timeline(List<Optional<EpochDate>> dates) {
    return new Timeline(dates.stream().map(Optional::orElseThrow).toList());
  }
}
