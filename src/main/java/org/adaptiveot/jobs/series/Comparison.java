package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.survey.series.Link;
import org.jspecify.annotations.Nullable;

/**
 * The stored record of one epoch's comparison with the first. It depends on no later epoch.
 *
 * @param fault why the epoch could not be registered, or else empty
 * @param links to earlier epochs, which are numbered without those that were left out
 */
record Comparison(
    int version, String release, String fault, List<Link> links, @Nullable Measured measured) {

  /**
   * What is known of an epoch that was registered.
   *
   * @param centre with {@code parameters}, the transform under which its readings were taken
   * @param radius how far a typical place of the site lies from its middle
   * @param anchor the longitude and latitude of a round place of the frame, or empty if it has none
   * @param summary as {@code change} writes it
   */
  record Measured(
      double[] centre,
      double[] parameters,
      double radius,
      String anchor,
      double spacing,
      double resolution,
      JsonNode summary) {
    /** Whether that transform was taken out of the distances. */
    boolean isAligned() {
      return summary.path("settings").path("align").asBoolean();
    }

    /** A length that it worked at. */
    double setting(String name, double otherwise) {
      return summary.path("settings").path(name).asDouble(otherwise);
    }

    /** Its scales, for a later epoch that has its own noise. */
    Scales scalesFor(Scales own) {
      return new Scales(
          setting("before_spacing", own.beforeSpacing()),
          setting("after_spacing", own.afterSpacing()),
          setting("cover", own.cover()),
          own.noise(),
          setting("lens", own.lens()),
          setting("pitch", own.pitch()),
          setting("max_shift", own.maxShift()));
    }

    Transform transform() {
      return new Transform(centre, parameters);
    }
  }
}
