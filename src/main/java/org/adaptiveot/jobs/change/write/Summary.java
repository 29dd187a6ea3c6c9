package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.report.Conclusions;
import org.jspecify.annotations.Nullable;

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
    Both<Long> strays,
    Both<Long> otherClasses,
    Both<Counts> counts,
    Motion motion,
    Volumes volumes,
    List<Zone> zones,
    Objects objects,
    Map<String, Object> settings,
    List<String> warnings,
    List<SkippedTile> skippedTiles,
    Map<String, Double> timings,
    Work work,
    Kernels kernel,
    Conclusions findings) {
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

  /**
   * In cubic metres. Net is fill less cut, and changed is their sum.
   *
   * @param ground null in the summaries of the first release
   */
  public record Volumes(
      double cut,
      double fill,
      double net,
      double changed,
      double cutUncertainty,
      double fillUncertainty,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable GroundVolumes ground) {}

  /** The same for the ground alone. */
  public record GroundVolumes(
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
          counts.getOrDefault("removed", 0L),
          counts.getOrDefault("appeared", 0L),
          counts.getOrDefault("moved", 0L),
          counts.getOrDefault("displaced", 0L),
          counts.getOrDefault("broken", 0L),
          counts.getOrDefault("consolidated", 0L));
    }
  }

  /**
   * The volumes within one polygon.
   *
   * @param comparedArea the part of its area in which both epochs have a surface
   */
  public record Zone(
      String name,
      double cut,
      double fill,
      double net,
      double changed,
      double cutUncertainty,
      double fillUncertainty,
      GroundVolumes ground,
      double area,
      double comparedArea) {}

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
      return JSON.treeToValue(withLaterKeys((ObjectNode) tree), Summary.class);
    } catch (JsonProcessingException e) {
      throw new InputException(source + " is damaged. Run again with --overwrite.", e);
    }
  }

  /** Gives the keys that an earlier release did not write the values that its runs had. */
  private static JsonNode withLaterKeys(ObjectNode tree) {
    tree.putIfAbsent("findings", JSON.valueToTree(Conclusions.NONE));
    tree.putIfAbsent("strays", JSON.valueToTree(new Both<>(0L, 0L)));
    tree.putIfAbsent("other_classes", JSON.valueToTree(new Both<>(0L, 0L)));
    tree.putIfAbsent("zones", tree.arrayNode());
    if (tree.get("volumes") instanceof ObjectNode volumes) {
      volumes.putIfAbsent("ground", tree.nullNode());
    }
    return tree;
  }

  public boolean converged() {
    return status.equals(DONE);
  }

  /** Whether the survey-wide layer was taken out of distances and volumes. */
  public boolean aligned() {
    return Boolean.TRUE.equals(settings.get("align"));
  }

  ObjectNode tree() {
    return JSON.valueToTree(this);
  }

  Summary with(Conclusions found) {
    return JSON.convertValue(tree().putPOJO("findings", found), Summary.class);
  }

  public String toJson() {
    try {
      return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
