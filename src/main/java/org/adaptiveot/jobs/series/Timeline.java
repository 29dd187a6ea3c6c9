package org.adaptiveot.jobs.series;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.EpochDate;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.time.DateUtils;
import org.jspecify.annotations.Nullable;

/**
 * The times of some epochs: days since the first if all have dates, and else their numbers.
 *
 * @param dates one for each epoch, or none
 */
record Timeline(List<EpochDate> dates) {

  /** The matches of a glob in time order. Where they have no dates, they stay as they are. */
  static List<EpochFiles> sorted(List<EpochFiles> epochs, Storage storage) {
    List<EpochDate> dates = dates(epochs, storage);
    List<List<Optional<EpochDate>>> readings =
        dates.isEmpty()
            ? EpochDate.inNames(paths(epochs))
            : List.of(dates.stream().map(Optional::of).toList());
    if (dates.isEmpty() && readings.size() == 1) {
      return epochs;
    }
    List<List<EpochFiles>> orders = new ArrayList<>();
    for (List<Optional<EpochDate>> reading : readings) {
      Function<EpochFiles, Instant> time =
          one -> reading.get(epochs.indexOf(one)).orElseThrow().instant();
      orders.add(epochs.stream().sorted(Comparator.comparing(time)).toList());
    }

    if (!orders.get(0).equals(orders.get(orders.size() - 1))) {
      throw new InputException(
          "The order of the epochs depends on whether the day or the month comes first in %s. Pass them one by one in time order, or put the year first."
              .formatted(epochs.get(0).name()));
    }
    return orders.get(0);
  }

  /** Refuses epochs whose dates contradict their order, even if only some have one. */
  static void requireOrder(List<EpochFiles> epochs, Storage storage) {
    List<EpochDate> dates = dates(epochs, storage);
    List<List<Optional<EpochDate>>> names = EpochDate.inNames(paths(epochs));
    if (!dates.isEmpty()) {
      requireRising(epochs, dates.stream().map(Optional::of).toList());
    } else if (names.size() == 1) {
      boolean all = !names.get(0).contains(Optional.empty());
      requireRising(
          epochs,
          names.get(0).stream().map(date -> date.filter(one -> all || !one.isCoarse())).toList());
      requireRising(epochs, epochs.stream().map(epoch -> epoch.scanned(storage)).toList());
    }
  }

  private static void requireRising(List<EpochFiles> epochs, List<Optional<EpochDate>> dates) {
    int[] dated = IntStream.range(0, dates.size()).filter(k -> dates.get(k).isPresent()).toArray();
    for (int k = 1; k < dated.length; k++) {
      EpochDate earlier = dates.get(dated[k - 1]).orElseThrow();
      EpochDate later = dates.get(dated[k]).orElseThrow();
      if (later.instant().isBefore(earlier.instant()) && !later.holds(earlier)) {
        throw new InputException(
            "%s (%s) comes after %s (%s), but is older. Pass the epochs in time order, or put the right dates in their names."
                .formatted(
                    epochs.get(dated[k]).name(),
                    later.text(),
                    epochs.get(dated[k - 1]).name(),
                    earlier.text()));
      }
    }
  }

  static Timeline of(List<EpochFiles> epochs, Storage storage, Consumer<String> warn) {
    List<EpochDate> dates = dates(epochs, storage);
    if (!dates.isEmpty()
        && ArrayUtils.isSorted(dates.stream().map(EpochDate::instant).toArray(Instant[]::new))) {
      return new Timeline(dates);
    }
    List<Optional<EpochDate>> named = EpochDate.inNames(paths(epochs)).get(0);
    int odd = named.indexOf(Optional.empty());
    if (named.stream().anyMatch(Optional::isPresent)) {
      warn.accept(
          "Rates are per epoch, not per day, since %s. Put a date such as 2024-05-17 or 2024-05-17T0930 in every name."
              .formatted(
                  odd < 0
                      ? "the names' dates are alike, or can be read in two ways"
                      : "the name " + epochs.get(odd).name() + " holds no date"));
    }
    return new Timeline(List.of());
  }

  private static List<EpochDate> dates(List<EpochFiles> epochs, Storage storage) {
    return EpochDate.ofAll(paths(epochs), k -> epochs.get(k).scanned(storage));
  }

  private static List<String> paths(List<EpochFiles> epochs) {
    return epochs.stream().map(EpochFiles::shown).toList();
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
    long[] millis = millis();
    return isDated()
        ? Arrays.stream(millis)
            .mapToDouble(at -> (double) (at - millis[0]) / DateUtils.MILLIS_PER_DAY)
            .toArray()
        : Arrays.stream(numbers).asDoubleStream().toArray();
  }

  /** The dates since 1970, or none. */
  long[] millis() {
    return dates.stream().mapToLong(date -> date.instant().toEpochMilli()).toArray();
  }

  @Nullable String text(int epoch) {
    return isDated() ? dates.get(epoch).text() : null;
  }

  String source(int epoch) {
    return isDated() ? dates.get(epoch).source().label() : "order";
  }
}
