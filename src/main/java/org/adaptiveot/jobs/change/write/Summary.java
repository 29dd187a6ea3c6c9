package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.report.Page.Fact;

/**
 * The content of summary.json, whose keys are these names in snake case. Lengths are in metres.
 * Later releases may add keys; a change of meaning takes a new version.
 */
public record Summary(
    int version,
    String release,
    String status,
    List<Double> offset,
    RegistrationSummary registration,
    String crs,
    Both<Long> points,
    Both<Long> duplicates,
    Both<Counts> counts,
    Motion motion,
    Volumes volumes,
    Objects objects,
    Map<String, Object> settings,
    List<String> warnings,
    List<SkippedTile> skippedTiles,
    Map<String, Double> timings,
    Work work,
    Kernels kernel) {
  static final int VERSION = 1;
  public static final String NAME = "summary.json";
  static final String DONE = "done";
  static final String NOT_CONVERGED = "not_converged";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  /** A value for each epoch. */
  public record Both<T>(T before, T after) {}

  /** Points by class. */
  public record Counts(long stable, long moved, long removed, long appeared, long unknown) {}

  /** Of the first epoch's moved points, relative to the stable ground. */
  public record Motion(double largest, double median) {}

  /** In cubic metres. Net is fill less cut, and changed is their sum. */
  public record Volumes(
      double cut,
      double fill,
      double net,
      double changed,
      double cutUncertainty,
      double fillUncertainty) {}

  /** Objects by kind. */
  public record Objects(
      long removed, long appeared, long moved, long displaced, long broken, long consolidated) {
    /** A summary from before there were fates has only the first three. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Objects of(Map<String, Long> counts) {
      return new Objects(
          counts.get("removed"),
          counts.get("appeared"),
          counts.get("moved"),
          counts.getOrDefault("displaced", 0L),
          counts.getOrDefault("broken", 0L),
          counts.getOrDefault("consolidated", 0L));
    }
  }

  /** A damaged file that was left out. */
  public record SkippedTile(String epoch, String name, String reason) {}

  /** What the run cost. Played points count those in halos again. */
  public record Work(long windows, long playedPoints, long shuffledBytes) {}

  /** The kernels that were used: "vector" or "scalar". */
  public record Kernels(String driver, List<String> executors) {}

  /**
   * Reads a summary of this or an earlier version.
   *
   * @param source the file's name, for messages
   */
  public static Summary parse(String text, String source) {
    try {
      JsonNode tree = JSON.readTree(text);
      if (!tree.isObject()) {
        throw JsonMappingException.from(tree.traverse(), "no object");
      }
      if (tree.path("version").asInt() > VERSION) {
        throw new InputException(
            "%s has version %s, and this release reads up to %d. Use a newer adaptive-ot."
                .formatted(source, tree.get("version"), VERSION));
      }
      RegistrationSummary.migrate(tree);
      return JSON.treeToValue(tree, Summary.class);
    } catch (JsonProcessingException e) {
      throw new InputException(source + " is damaged. Run again with --overwrite.", e);
    }
  }

  public boolean converged() {
    return status.equals(DONE);
  }

  /** Whether the survey-wide layer was taken out of distances and volumes. */
  public boolean aligned() {
    return Boolean.TRUE.equals(settings.get("align"));
  }

  /** The main findings, for the terminal and the top of the report. */
  public List<Fact> facts() {
    String basis = aligned() ? "offset taken out" : "offset included";
    long all = points.before() + points.after();
    return List.of(
        new Fact(
            "Offset",
            text("%+.3f, %+.3f, %+.3f m", offset.get(0), offset.get(1), offset.get(2)),
            text(
                "x, y, z; ±%.3f m in plan, ±%.3f m in height",
                registration.horizontalUncertainty(), registration.verticalUncertainty())),
        new Fact("Registration", registration.headline(), registration.detail()),
        new Fact(
            "Moved",
            counted(objects.moved(), "region"),
            counts.before().moved() == 0
                ? "no point moved"
                : text(
                    "%s of the points, by up to %.2f m",
                    share(counts.before().moved(), points.before()), motion.largest())),
        new Fact(
            "Removed",
            counted(objects.removed(), "object"),
            counted(counts.before().removed(), "point")),
        new Fact(
            "Appeared",
            counted(objects.appeared(), "object"),
            counted(counts.after().appeared(), "point")),
        new Fact(
            "Displaced",
            counted(objects.displaced(), "object"),
            text("%,d broken, %,d consolidated", objects.broken(), objects.consolidated())),
        new Fact(
            "Cut",
            text("%,.0f m³", volumes.cut()),
            text("±%,.0f m³, %s", volumes.cutUncertainty(), basis)),
        new Fact(
            "Fill",
            text("%,.0f m³", volumes.fill()),
            text("±%,.0f m³, %s", volumes.fillUncertainty(), basis)),
        new Fact(
            "Unknown",
            share(counts.before().unknown() + counts.after().unknown(), all),
            text("of %,d points", all)));
  }

  public String toJson() {
    try {
      return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String share(long part, long whole) {
    return text("%.1f%%", 100.0 * part / whole);
  }
}
