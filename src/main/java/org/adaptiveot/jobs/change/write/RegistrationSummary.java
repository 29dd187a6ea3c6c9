package org.adaptiveot.jobs.change.write;

import static java.util.stream.Collectors.joining;
import static org.adaptiveot.core.Figures.rounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;

/** A registration as summary.json has it, and its matrix as CloudCompare and PDAL take it. */
final class RegistrationSummary {
  static final String MATRIX = "registration.txt";

  private RegistrationSummary() {}

  /**
   * Describes a registration in the frame's coordinates.
   *
   * @param decimals of its lengths
   */
  static ObjectNode of(Registration fit, int decimals) {
    Transform transform = fit.transform();
    double[] matrix = transform.matrix();
    double[] centre = transform.centre();
    ObjectNode json = Summary.JSON.createObjectNode();
    json.putArray("centre").add(rounded(centre[0], decimals)).add(rounded(centre[1], decimals));
    json.putArray("tilt").add(rounded(matrix[8], 9)).add(rounded(matrix[9], 9));
    json.put("horizontal_uncertainty", rounded(fit.horizontalUncertainty(), decimals))
        .put("vertical_uncertainty", rounded(fit.verticalUncertainty(), decimals))
        .put("status", fit.status().name().toLowerCase(Locale.ROOT))
        .put("model", fit.model().toString())
        .putPOJO("matrix", Arrays.stream(matrix).map(value -> value + 0.0).toArray());
    ArrayNode angles = json.putArray("angles");
    ArrayNode doubts = json.putArray("angle_uncertainties");
    for (int k = Transform.OMEGA; k <= Transform.KAPPA; k++) {
      angles.add(rounded(Math.IEEEremainder(Math.toDegrees(transform.parameter(k)), 360), 7));
      doubts.add(rounded(Math.toDegrees(fit.uncertainty(k)), 7));
    }
    return json.put("scale", rounded(transform.scale(), 9))
        .put("scale_uncertainty", rounded(fit.uncertainty(Transform.LOG_SCALE), 9))
        .put("dome", transform.parameter(Transform.DOME))
        .put("stable_share", rounded(fit.stableShare(), 3))
        .put("residual", rounded(fit.residual(), decimals));
  }

  /** The matrix, and its inverse, which puts the second epoch on the first. */
  static void writeMatrices(JsonNode registration, Folder result) {
    double[] matrix =
        IntStream.range(0, 16)
            .mapToDouble(k -> registration.path("matrix").path(k).asDouble())
            .toArray();
    result.writeText(MATRIX, lines(matrix));
    result.writeText(
        "registration_inverse.txt", lines(Transform.ofMatrix(matrix).inverse().matrix()));
  }

  /** With every digit: map coordinates multiply them by millions. */
  private static String lines(double[] matrix) {
    return IntStream.range(0, 16)
        .mapToObj(k -> BigDecimal.valueOf(matrix[k]).toPlainString() + (k % 4 == 3 ? "\n" : " "))
        .collect(joining());
  }
}
