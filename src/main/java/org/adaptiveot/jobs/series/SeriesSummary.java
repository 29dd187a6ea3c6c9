package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.write.ZoneTable;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.sources.tables.JsonTable;
import org.apache.commons.collections4.ListUtils;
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
    Map<String, Double> timings,
    Conclusions findings) {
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

  /** A row for each later epoch and zone, with the volumes since the first epoch. */
  JsonTable zoneTable() {
    List<ObjectNode> rows = new ArrayList<>();
    for (int k = 0; k < epochs.size(); k++) {
      Epoch epoch = epochs.get(k);
      for (JsonNode zone :
          epoch.sinceFirst == null ? List.<JsonNode>of() : epoch.sinceFirst.path("zones")) {
        rows.add(
            zone.<ObjectNode>deepCopy()
                .put("epoch", k)
                .put("epoch_name", epoch.name)
                .put("date", epoch.date));
      }
    }
    return new JsonTable(
        ListUtils.union(List.of("epoch", "epoch_name", "date"), ZoneTable.COLUMNS), rows);
  }
}
