package org.adaptiveot.jobs.change;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.adaptiveot.report.Conclusions;

/** summary.json as a user's program reads it, by the manual's keys. A missing number fails. */
record Summary(
    String status,
    List<Double> offset,
    Registration registration,
    String frame,
    String crs,
    Checks checkPoints,
    Both<Long> points,
    Both<Long> duplicates,
    Both<Long> strays,
    Both<Long> otherClasses,
    Both<Counts> counts,
    Motion motion,
    Volumes volumes,
    List<Volumes> zones,
    Objects objects,
    Map<String, Object> settings,
    List<String> warnings,
    List<SkippedTile> skippedTiles,
    Map<String, Double> timings,
    Work work,
    Conclusions findings) {
  static final String NAME = "summary.json";

  record Both<T>(T before, T after) {}

  record Registration(
      String status,
      String model,
      List<Double> matrix,
      List<Double> angles,
      double scale,
      double horizontalUncertainty,
      double verticalUncertainty,
      double stableShare) {}

  record Counts(long stable, long moved, long removed, long appeared, long unknown) {}

  record Motion(double largest, double median) {}

  /** Of the site, of its ground, or of a zone, which alone has a name and areas. */
  record Volumes(
      String name,
      double cut,
      double fill,
      double net,
      double changed,
      double cutUncertainty,
      double fillUncertainty,
      double netUncertainty,
      Budget budget,
      Aligned aligned,
      Volumes ground,
      Double area,
      Double comparedArea) {}

  record Budget(double net, double netUncertainty, double area, Double netPerYear) {}

  record Aligned(double cut, double fill, double net) {}

  record Checks(List<Check> points, Residuals before, Residuals after) {}

  record Check(String name, Double before, Double after) {}

  record Residuals(long count, Double mean, Double rms) {}

  record Objects(
      long removed, long appeared, long moved, long displaced, long broken, long consolidated) {}

  record SkippedTile(String epoch, String name, String reason) {}

  record Work(long windows, long playedPoints, long shuffledBytes) {}

  static Summary read(Path result) throws IOException {
    return new ObjectMapper()
        .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
        .readValue(result.resolve(NAME).toFile(), Summary.class);
  }
}
