package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.bounded;
import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.lang3.stream.Streams;

/**
 * What changed between two epochs and by how much, in sentences. A pair and a series both tell it.
 *
 * @param summary a pair's, or a series' {@code since_first}
 * @param objects the properties of the largest objects
 */
public record ChangeAccount(JsonNode summary, List<? extends JsonNode> objects) {
  /** Below this share of the volume, what stands on the ground gets no figures of its own. */
  private static final double NOTABLE = 0.05;

  private static final double MOST = 2 / 3.0;
  private static final double NEARLY_ALL = 0.9;
  private static final String TREES = "trees and other vegetation";
  private static final List<Map.Entry<String, String>> FATES =
      List.of(
          Map.entry("removed", "disappeared"),
          Map.entry("appeared", "appeared"),
          Map.entry("displaced", "changed place"),
          Map.entry("broken", "broke up"),
          Map.entry("consolidated", "formed from several"));

  /** "a, b and c". */
  public static String listed(List<String> parts) {
    int last = parts.size() - 1;
    return last < 1
        ? String.join("", parts)
        : String.join(", ", parts.subList(0, last)) + " and " + parts.get(last);
  }

  /** The sentences to read first. */
  String headline(JsonNode counts) {
    boolean trees = isSplit() && standingShare() > MOST && standing().equals(TREES);
    String share = standingShare() > NEARLY_ALL ? "Nearly all" : "Most";
    return ((trees ? share + " of the changed volume is " + TREES + "." : fates(counts))
            + " "
            + outcome(counts))
        .strip();
  }

  /** What the surface lost and gained, and whether it moved. */
  public String outcome(JsonNode counts) {
    JsonNode main = mainVolumes();
    String subject = isSplit() ? "The ground" : "The surface";
    List<String> sentences = new ArrayList<>();
    boolean clear =
        Stream.of("cut", "fill")
            .anyMatch(
                key -> main.path(key).asDouble() > main.path(key + "_uncertainty").asDouble());
    boolean anyObject = Streams.of(counts).anyMatch(count -> count.asLong() > 0);
    if (clear) {
      sentences.add(
          text("%s lost %s and gained %s.", subject, volume(main, "cut"), volume(main, "fill")));
    } else if (isClear(main.path("budget"), "net")) {
      sentences.add(text("%s changed thinly, by %s in all.", subject, net(main.path("budget"))));
    } else {
      sentences.add(
          anyObject
              ? subject + " lost or gained no volume beyond the uncertainty."
              : "No change was found beyond the surveys' uncertainty.");
    }
    region()
        .filter(one -> !is(one, "type", "vegetation"))
        .ifPresent(
            one -> sentences.add(text("Part of the site moved, by about %s.", length(shift(one)))));
    return String.join(" ", sentences);
  }

  /** The objects by kind, and the largest of them. */
  public List<String> what(JsonNode counts) {
    List<String> sentences = new ArrayList<>();
    String largest =
        largest(one -> !is(one, "kind", "moved"))
            .map(
                one ->
                    text(
                        " The largest is no. %s (%s%s), of %s.",
                        one.path("id").asText(),
                        one.path("kind").asText(),
                        type(one),
                        volume(one, "volume")))
            .orElse("");
    sentences.add(
        fates(counts).isEmpty()
            ? "No object disappeared, appeared or changed place."
            : fates(counts) + largest);
    long regions = counts.path("moved").asLong();
    if (regions > 0) {
      String example =
          region()
              .map(
                  one ->
                      text(
                          " In no. %s (moved%s), %s m² went %s on average.",
                          one.path("id").asText(),
                          type(one),
                          figure(one, "surface_area"),
                          length(shift(one), one.path("motion_uncertainty").asDouble(Double.NaN))))
              .orElse("");
      sentences.add(counted(regions, "region") + " slid, rose or sank." + example);
    }
    return sentences;
  }

  public List<String> howMuch() {
    JsonNode main = mainVolumes();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        text(
            "%s: %s of cut (lost) and %s of fill (gained).",
            isSplit() ? "The ground alone" : "The whole surface",
            volume(main, "cut"),
            volume(main, "fill")));
    if (main.has("budget")) {
      JsonNode budget = main.path("budget");
      sentences.add(
          text(
              "With change that is too thin to see at any one place, the net is %s%s%s.",
              net(budget),
              budget.has("net_per_year") && isClear(budget, "net")
                  ? text(" (%s m³ a year)", figure(budget, "net_per_year"))
                  : "",
              isClear(budget, "net") ? "" : ", which may be none"));
    }
    if (isSplit()) {
      sentences.add(
          text(
              "With %s included: %s lost and %s gained.",
              standing(), volume(volumes(), "cut"), volume(volumes(), "fill")));
    }
    return sentences;
  }

  /** The other reading of a shift in height that is in doubt, without a full stop. */
  String withoutOffset() {
    JsonNode aligned = mainVolumes().path("aligned");
    return text(
        "If it is an error, %s cut is %s and fill %s",
        isSplit() ? "the ground's" : "the", volume(aligned, "cut"), volume(aligned, "fill"));
  }

  /** What the ± rests on, what the check points say, and how many objects are within their ±. */
  public List<String> doubts() {
    long doubtful =
        objects.stream()
            .filter(one -> !is(one, "kind", "moved") && !isClear(one, "volume"))
            .count();
    List<String> doubts = new ArrayList<>();
    if (summary.at("/error_model/measured_on").asText().equals("unknown")) {
      doubts.add(
          "Too little ground is unchanged to measure the surveys' errors, so each ± may be too small.");
    }
    JsonNode checks = summary.path("check_points");
    if (checks.isObject()) {
      doubts.add(
          text(
              "At %s of known height, the typical misfit (root mean square) is %s before and %s after.",
              counted(checks.path("points").size(), "check point"),
              ReportTables.residual(checks.at("/before/rms")),
              ReportTables.residual(checks.at("/after/rms"))));
    }
    if (doubtful > 0) {
      doubts.add(
          text(
              "%d of the listed objects %s doubtful: the ± exceeds the volume.",
              doubtful, doubtful == 1 ? "is" : "are"));
    }
    return doubts;
  }

  /**
   * Whether the ground has figures of its own. They are of heights, so they miss what fell from a
   * face, and are not given where objects of ground outweigh them.
   */
  boolean isSplit() {
    JsonNode ground = volumes().path("ground");
    double most =
        Stream.of("changed", "cut_uncertainty", "fill_uncertainty")
            .mapToDouble(key -> ground.path(key).asDouble())
            .sum();
    return ground.isObject()
        && standingShare() > NOTABLE
        && standingVolume() > 0
        && sum("ground") <= 2 * most;
  }

  static String volume(JsonNode figures, String key) {
    return figure(figures, key) + " m³";
  }

  /** A value with the uncertainty that stands beside it, or nothing if there is no such key. */
  static String figure(JsonNode figures, String key) {
    return figures.path(key).isNumber()
        ? bounded(
            figures.path(key).asDouble(), figures.path(key + "_uncertainty").asDouble(Double.NaN))
        : "";
  }

  /** The objects by kind, as a sentence or as nothing. */
  private static String fates(JsonNode counts) {
    List<String> kinds = new ArrayList<>();
    for (var fate : FATES) {
      long count = counts.path(fate.getKey()).asLong();
      if (count > 0) {
        kinds.add(
            (kinds.isEmpty() ? counted(count, "object") : text("%,d", count))
                + " "
                + fate.getValue());
      }
    }
    return kinds.isEmpty() ? "" : listed(kinds) + ".";
  }

  private static String net(JsonNode budget) {
    return (budget.path("net").asDouble() > 0 ? "+" : "") + volume(budget, "net");
  }

  private static boolean isClear(JsonNode figures, String key) {
    return Math.abs(figures.path(key).asDouble()) > figures.path(key + "_uncertainty").asDouble();
  }

  private JsonNode volumes() {
    return summary.path("volumes");
  }

  private JsonNode mainVolumes() {
    return isSplit() ? volumes().path("ground") : volumes();
  }

  private double standingVolume() {
    return sum("vegetation") + sum("building") + sum("other");
  }

  private double standingShare() {
    return 1 - volumes().at("/ground/changed").asDouble() / volumes().path("changed").asDouble();
  }

  /** What stands on the ground, by the type that holds most of the objects' volume. */
  private String standing() {
    double all = standingVolume();
    if (sum("vegetation") > MOST * all) {
      return TREES;
    }
    return sum("building") > MOST * all ? "buildings" : "what stands on it";
  }

  private double sum(String type) {
    return objects.stream()
        .filter(one -> is(one, "type", type) && !is(one, "kind", "moved"))
        .mapToDouble(one -> one.path("volume").asDouble())
        .sum();
  }

  /** The widest region whose mean motion is clear. One that bends or turns may have none. */
  private Optional<JsonNode> region() {
    return largest(
        one -> is(one, "kind", "moved") && shift(one) > one.path("motion_uncertainty").asDouble());
  }

  private static String type(JsonNode object) {
    String type = object.path("type").asText();
    return type.matches("other|unknown") ? "" : " " + type;
  }

  private Optional<JsonNode> largest(Predicate<JsonNode> among) {
    return objects.stream()
        .map(JsonNode.class::cast)
        .filter(among)
        .max(
            Comparator.comparingDouble(
                one -> one.path(is(one, "kind", "moved") ? "surface_area" : "volume").asDouble()));
  }

  private static double shift(JsonNode object) {
    return Math.hypot(
        Math.hypot(object.path("dx").asDouble(), object.path("dy").asDouble()),
        object.path("dz").asDouble());
  }

  private static boolean is(JsonNode object, String key, String value) {
    return object.path(key).asText().equals(value);
  }
}
