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
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.report.Conclusions;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.error.ErrorModel;
import org.jspecify.annotations.Nullable;

/**
 * The content of summary.json, whose keys are these names in snake case. Lengths are in metres.
 * Later releases may add keys; a change of meaning takes a new version. A key that an earlier
 * release did not write is null.
 *
 * @param frame what was done with the survey-wide transform: an {@link Framing} in lower case
 */
public record Summary(
    int version,
    String release,
    String status,
    List<Double> offset,
    RegistrationSummary registration,
    @Nullable String frame,
    @Nullable Errors errorModel,
    String crs,
    @Nullable Both<String> dates,
    @Nullable Checks checkPoints,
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

  static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES);

  public Summary {
    Stream.of(
            status,
            offset,
            registration,
            points,
            counts,
            motion,
            volumes,
            objects,
            settings,
            warnings,
            timings)
        .forEach(java.util.Objects::requireNonNull);
  }

  /** A value for each epoch. */
  public record Both<T>(T before, T after) {}

  /** Points by class. */
  public record Counts(long stable, long moved, long removed, long appeared, long unknown) {}

  /** Of the first epoch's moved points, relative to the stable ground. */
  public record Motion(double largest, double median) {}

  /**
   * Of the regions that changed, in cubic metres. Net is fill less cut, and changed is their sum.
   *
   * @param aligned only if a shift in height is in doubt
   * @param ground the same for the ground alone
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Volumes(
      double cut,
      double fill,
      double net,
      double changed,
      double cutUncertainty,
      double fillUncertainty,
      @Nullable Double netUncertainty,
      @Nullable Budget budget,
      @Nullable Aligned aligned,
      @Nullable Volumes ground) {}

  /**
   * The sums over all that was compared, with no threshold.
   *
   * @param uncomparedShare of the area that either epoch has
   */
  public record Budget(
      double cut,
      double fill,
      double net,
      double netUncertainty,
      double area,
      double uncomparedShare,
      @Nullable Double meanChange,
      @Nullable Double meanChangeUncertainty,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double netPerYear) {}

  /** The volumes that {@code --align} would give. */
  public record Aligned(double cut, double fill, double net) {}

  /**
   * The model behind every uncertainty.
   *
   * @param noise of one point on the smoothest surfaces
   * @param ranges with {@code sills}, the terms of the correlated error's variogram, in m and m².
   *     An error that all places share has no range
   * @param sideways the standard deviation of what is left along the surfaces
   * @param measuredOn an {@link ErrorModel.Origin} in lower case
   */
  public record Errors(
      double noise,
      List<Double> ranges,
      List<Double> sills,
      double sideways,
      String measuredOn,
      long places) {}

  /** How far each epoch lies above the check points. */
  public record Checks(List<Check> points, Residuals before, Residuals after) {}

  /** A residual is null where its epoch has no surface. */
  public record Check(
      String name, double x, double y, double z, @Nullable Double before, @Nullable Double after) {}

  /** Over the check points that an epoch covers. */
  public record Residuals(long count, @Nullable Double mean, @Nullable Double rms) {}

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
      @Nullable Double netUncertainty,
      @Nullable Budget budget,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Aligned aligned,
      Volumes ground,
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
