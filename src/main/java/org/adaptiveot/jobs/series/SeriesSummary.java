package org.adaptiveot.jobs.series;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adaptiveot.report.Page.Fact;
import org.adaptiveot.survey.series.Trend.Kind;
import org.jspecify.annotations.Nullable;

/**
 * The content of a series' summary.json, whose keys are these names in snake case. Lengths are in
 * metres. Later releases may add keys; a change of meaning takes a new version.
 *
 * @param timeUnit of rates and onsets: "day", or "epoch" if there are no dates
 * @param places of the first epoch, by their trend
 * @param objects by kind
 * @param compared the epochs that this run has compared; the others were stored
 */
public record SeriesSummary(
    int version,
    String release,
    String status,
    String crs,
    String timeUnit,
    List<Epoch> epochs,
    Map<String, Long> places,
    Rates latestRate,
    Map<String, Long> objects,
    Map<String, Object> settings,
    List<String> warnings,
    List<String> compared,
    Map<String, Double> timings) {
  static final int VERSION = 1;
  static final String DONE = "done";
  static final String DOUBTFUL = "doubtful";
  static final String NOT_CONVERGED = "not_converged";
  static final String SKIPPED = "skipped";

  /**
   * One epoch. What it does not have is null.
   *
   * @param dateSource "name", "gps_time", "header" or "order"
   * @param reason why it takes no part
   * @param sinceFirst what {@code change} would say of it and the first epoch
   */
  public record Epoch(
      String name,
      String path,
      @Nullable String date,
      @Nullable String dateSource,
      String status,
      @Nullable String reason,
      @Nullable Registration registration,
      @Nullable JsonNode sinceFirst,
      @Nullable News news) {}

  /**
   * An epoch's place in the adjusted chain.
   *
   * @param matrix row by row, from the first epoch's coordinates to this one's
   * @param dome the height gained for each square metre of distance from {@code centre}, in plan
   */
  public record Registration(
      double[] matrix,
      String model,
      double[] centre,
      double dome,
      double horizontalUncertainty,
      double verticalUncertainty,
      double stableShare,
      double residual,
      List<Tie> links) {}

  /**
   * A registration to an earlier epoch.
   *
   * @param misclosure how far it lies from the adjusted chain, at a typical place
   * @param agrees whether that is within its error
   */
  public record Tie(int from, double stableShare, double misclosure, boolean agrees) {}

  /**
   * What an epoch is the first to show.
   *
   * @param onsets places that have begun to change
   * @param volume of the objects, moving ground aside, in cubic metres
   */
  public record News(long onsets, long objects, double volume) {}

  /** Of the places that change gradually, without sign: the median, and the 99th percentile. */
  public record Rates(double median, double high) {}

  /** An epoch's place in the user's list, its name, and its date if there are dates. */
  record When(int number, String name, @Nullable String date) {}

  public boolean converged() {
    return status.equals(DONE);
  }

  /** The main findings, for the terminal and the top of the report. */
  public List<Fact> facts() {
    List<Epoch> used = epochs.stream().filter(epoch -> epoch.registration != null).toList();
    Epoch last = used.get(used.size() - 1);
    long gradual = count(Kind.STEADY) + count(Kind.ACCELERATING) + count(Kind.SLOWING);
    long all = objects.values().stream().mapToLong(Long::longValue).sum();
    return List.of(
        new Fact(
            "Epochs",
            used.size() + (used.size() < epochs.size() ? " of " + epochs.size() : ""),
            last.date == null
                ? "no dates: rates are per epoch"
                : used.get(0).date + " to " + last.date + ", from " + sources(used)),
        new Fact(
            "Changing",
            share(gradual),
            gradual == 0
                ? "no place changes gradually"
                : "of the places, now at "
                    + rate(latestRate.median)
                    + ", up to "
                    + rate(latestRate.high)),
        new Fact("Faster", share(count(Kind.ACCELERATING)), "of the places accelerate"),
        new Fact("Sudden", share(count(Kind.SUDDEN)), "of the places changed within one interval"),
        new Fact(
            "Objects",
            text("%,d", all),
            (last.news == null ? 0 : last.news.objects) + " new in " + last.name),
        new Fact(
            "Unknown",
            share(count(Kind.UNKNOWN)),
            "of " + counted(places.values().stream().mapToLong(Long::longValue).sum(), "place")));
  }

  private static String sources(List<Epoch> used) {
    Map<String, String> words =
        Map.of("name", "names", "gps_time", "GPS time", "header", "headers");
    return used.stream()
        .map(epoch -> words.get(epoch.dateSource))
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  private String rate(double metres) {
    boolean small = metres < 0.1;
    BigDecimal figure =
        BigDecimal.valueOf(small ? 1000 * metres : metres).round(new MathContext(2));
    return figure.stripTrailingZeros().toPlainString() + (small ? " mm/" : " m/") + timeUnit;
  }

  private long count(Kind kind) {
    return places.getOrDefault(kind.label(), 0L);
  }

  private String share(long part) {
    return text("%.1f%%", 100.0 * part / places.values().stream().mapToLong(Long::longValue).sum());
  }
}
