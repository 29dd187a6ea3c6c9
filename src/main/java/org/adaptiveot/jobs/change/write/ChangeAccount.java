package org.adaptiveot.jobs.change.write;

import static java.util.Comparator.comparingDouble;
import static org.adaptiveot.core.Figures.bounded;
import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.length;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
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
  private static final String STANDING = "vegetation|building|other|unknown";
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
    String first = trees ? share + " of the changed volume is " + TREES + "." : fates(counts);
    return (first + " " + outcome(counts)).strip();
  }

  /** What the surface lost and gained, and whether it moved. */
  public String outcome(JsonNode counts) {
    JsonNode main = main(volumes());
    String subject = isSplit() ? "The ground" : "The surface";
    String outcome = "No change was found beyond the surveys' uncertainty.";
    if (isClear(main, "cut") || isClear(main, "fill")) {
      outcome =
          text("%s lost %s and gained %s.", subject, volume(main, "cut"), volume(main, "fill"));
    } else if (isClear(main.path("budget"), "net")) {
      outcome = text("%s changed thinly, by %s in all.", subject, net(main));
    } else if (Streams.of(counts).anyMatch(count -> count.asLong() > 0)) {
      outcome = subject + " lost or gained no volume beyond the uncertainty.";
    }
    JsonNode region = region();
    return region.isMissingNode() || is(region, "type", "vegetation")
        ? outcome
        : text("%s Part of the site moved, by about %s.", outcome, length(shift(region)));
  }

  /** The objects by kind, and the largest of them. */
  public List<String> what(JsonNode counts) {
    JsonNode largest = largest(things(), "volume");
    String things =
        fates(counts).isEmpty()
            ? "No object disappeared, appeared or changed place."
            : fates(counts);
    if (!largest.isMissingNode()) {
      things += text(" The largest is %s, of %s.", named(largest), volume(largest, "volume"));
    }
    String regions = counted(counts.path("moved").asLong(), "region") + " slid, rose or sank.";
    JsonNode region = region();
    if (!region.isMissingNode()) {
      String way = length(shift(region), number(region, "motion_uncertainty"));
      regions +=
          text(
              " In %s, %s m² went %s on average.",
              named(region), figure(region, "surface_area"), way);
    }
    return counts.path("moved").asLong() > 0 ? List.of(things, regions) : List.of(things);
  }

  public List<String> howMuch() {
    JsonNode main = main(volumes());
    JsonNode budget = main.path("budget");
    String subject = isSplit() ? "The ground alone" : "The whole surface";
    List<String> sentences = new ArrayList<>(List.of(subject + ": " + cutAndFill(main) + "."));
    if (budget.isObject()) {
      double rate = number(budget, "net_per_year");
      String yearly =
          bounded(rate, rate / number(budget, "net") * number(budget, "net_uncertainty"));
      String more = budget.has("net_per_year") ? ", or " + yearly + " m³ a year" : "";
      more = isClear(budget, "net") ? more : ", which may be none";
      sentences.add(
          text(
              "With change that is too thin to see at any one place, the net is %s%s.",
              net(main), more));
    }
    if (isSplit()) {
      sentences.add(text("With %s included: %s.", standing(), cutAndFill(volumes())));
    }
    JsonNode zones = summary.path("zones");
    JsonNode most =
        Streams.of(zones)
            .max(comparingDouble(zone -> Math.abs(number(main(zone), "budget/net"))))
            .orElse(zones);
    if (!zones.isEmpty()) {
      String rank = zones.size() == 1 ? "" : text(", the largest of %,d zones", zones.size());
      String name = StringUtils.abbreviate(most.path("name").asText(), 60);
      sentences.add(
          text(
              "In '%s' the %snet is %s%s.",
              name, isSplit() ? "ground's " : "", net(main(most)), rank));
    }
    return sentences;
  }

  /** The other reading of a shift in height that is in doubt, without a full stop. */
  String withoutOffset() {
    String subject = isSplit() ? "the ground" : "the surface";
    return text(
        "If it is an error, %s has %s", subject, cutAndFill(main(volumes()).path("aligned")));
  }

  /** What the ± means and rests on, what was not seen, and what is doubtful. */
  public List<String> doubts() {
    double unknown =
        number(summary, "counts/before/unknown") + number(summary, "counts/after/unknown");
    double points = number(summary, "points/before") + number(summary, "points/after");
    boolean unmeasured = summary.at("/error_model/measured_on").asText().equals("unknown");
    List<String> doubts = new ArrayList<>();
    doubts.add(
        unmeasured
            ? "Too little ground is unchanged to measure the surveys' errors, so each ± may be too small."
            : "Each ± holds 19 times in 20.");
    doubts.add("Of the points, " + percent(unknown / points) + " could not be compared.");
    JsonNode checks = summary.path("check_points");
    if (CheckPoints.covered(checks) > 0) {
      doubts.add(
          text(
              "At %s of known height, the typical misfit (root mean square) is %s before and %s after.",
              counted(CheckPoints.covered(checks), "check point"),
              ReportTables.residual(checks.at("/before/rms")),
              ReportTables.residual(checks.at("/after/rms"))));
    }
    long doubtful = things().filter(one -> !isClear(one, "volume")).count();
    if (doubtful > 0) {
      doubts.add(
          text(
              "The volume of %s is doubtful: it is within its ±.",
              counted(doubtful, "listed object")));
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
        number(ground, "changed")
            + number(ground, "cut_uncertainty")
            + number(ground, "fill_uncertainty");
    return ground.isObject()
        && standingShare() > NOTABLE
        && sum(STANDING) > 0
        && sum("ground") <= 2 * most;
  }

  /** A value with the uncertainty that stands beside it, or nothing if there is no such key. */
  static String figure(JsonNode figures, String key) {
    double doubt = figures.path(key + "_uncertainty").asDouble(Double.NaN);
    return figures.path(key).isNumber() ? bounded(number(figures, key), doubt) : "";
  }

  /** The number at a path, or 0. */
  public static double number(JsonNode figures, String path) {
    return figures.at("/" + path).asDouble();
  }

  private static String volume(JsonNode figures, String key) {
    return figure(figures, key) + " m³";
  }

  private static String cutAndFill(JsonNode figures) {
    return volume(figures, "cut")
        + " of cut (lost) and "
        + volume(figures, "fill")
        + " of fill (gained)";
  }

  private static String net(JsonNode figures) {
    return (number(figures, "budget/net") > 0 ? "+" : "") + volume(figures.path("budget"), "net");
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

  private static boolean isClear(JsonNode figures, String key) {
    return Math.abs(number(figures, key)) > number(figures, key + "_uncertainty");
  }

  private JsonNode volumes() {
    return summary.path("volumes");
  }

  private JsonNode main(JsonNode area) {
    return isSplit() ? area.path("ground") : area;
  }

  private double standingShare() {
    return 1 - number(volumes(), "ground/changed") / number(volumes(), "changed");
  }

  /** What stands on the ground, by the type that holds most of the objects' volume. */
  private String standing() {
    String built = sum("building") > MOST * sum(STANDING) ? "buildings" : "what stands on it";
    return sum("vegetation") > MOST * sum(STANDING) ? TREES : built;
  }

  private double sum(String types) {
    return things()
        .filter(one -> is(one, "type", types))
        .mapToDouble(one -> number(one, "volume"))
        .sum();
  }

  /** The objects that are no moving regions. */
  private Stream<? extends JsonNode> things() {
    return objects.stream().filter(one -> !is(one, "kind", "moved"));
  }

  /** The widest region whose mean motion is clear. One that bends or turns may have none. */
  private JsonNode region() {
    var regions = objects.stream().filter(one -> is(one, "kind", "moved"));
    return largest(
        regions.filter(one -> shift(one) > number(one, "motion_uncertainty")), "surface_area");
  }

  private static JsonNode largest(Stream<? extends JsonNode> among, String key) {
    return among
        .map(JsonNode.class::cast)
        .max(comparingDouble(one -> number(one, key)))
        .orElse(MissingNode.getInstance());
  }

  private static String named(JsonNode object) {
    String type = is(object, "type", "other|unknown") ? "" : " " + object.path("type").asText();
    return text("no. %s (%s%s)", object.path("id").asText(), object.path("kind").asText(), type);
  }

  private static double shift(JsonNode object) {
    return Math.hypot(Math.hypot(number(object, "dx"), number(object, "dy")), number(object, "dz"));
  }

  private static boolean is(JsonNode object, String key, String values) {
    return List.of(StringUtils.split(values, '|')).contains(object.path(key).asText());
  }
}
