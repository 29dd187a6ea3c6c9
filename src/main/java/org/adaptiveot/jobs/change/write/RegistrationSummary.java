package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.Transform;

/**
 * A registration as summary.json has it. Uncertainties are at 95%.
 *
 * @param centre the place of the first epoch at which the summary's offset holds
 * @param tilt the height change gained per metre east and north of there
 * @param horizontalUncertainty with {@code verticalUncertainty}, of a typical point's motion
 * @param matrix row by row, from the first epoch's coordinates to the second's
 * @param angles in degrees about x, y and z, applied in that order
 * @param dome the height gained per square metre of distance from the centre, before the matrix
 */
public record RegistrationSummary(
    List<Double> centre,
    List<Double> tilt,
    double horizontalUncertainty,
    double verticalUncertainty,
    String status,
    String model,
    List<Double> matrix,
    List<Double> angles,
    List<Double> angleUncertainties,
    double scale,
    double scaleUncertainty,
    double dome,
    double stableShare,
    double residual) {
  /** The matrix as CloudCompare and PDAL take it. */
  public static final String MATRIX = "registration.txt";

  /** Its inverse, which puts the second epoch on the first. */
  public static final String INVERSE = "registration_inverse.txt";

  /**
   * Describes a registration in the frame's coordinates.
   *
   * @param decimals of its lengths
   */
  public static RegistrationSummary of(Registration registration, int decimals) {
    Transform transform = registration.transform();
    double[] matrix = transform.matrix();
    double[] centre = transform.centre();
    List<Double> angles = new ArrayList<>();
    List<Double> doubts = new ArrayList<>();
    for (int k = Transform.OMEGA; k <= Transform.KAPPA; k++) {
      angles.add(
          Figures.rounded(Math.IEEEremainder(Math.toDegrees(transform.parameter(k)), 360), 7));
      doubts.add(Figures.rounded(Math.toDegrees(registration.uncertainty(k)), 7));
    }
    return new RegistrationSummary(
        List.of(Figures.rounded(centre[0], decimals), Figures.rounded(centre[1], decimals)),
        List.of(Figures.rounded(matrix[8], 9), Figures.rounded(matrix[9], 9)),
        Figures.rounded(registration.horizontalUncertainty(), decimals),
        Figures.rounded(registration.verticalUncertainty(), decimals),
        registration.status().name().toLowerCase(Locale.ROOT),
        registration.model().toString(),
        Arrays.stream(matrix).map(value -> value + 0.0).boxed().toList(),
        angles,
        doubts,
        Figures.rounded(transform.scale(), 9),
        Figures.rounded(registration.uncertainty(Transform.LOG_SCALE), 9),
        transform.parameter(Transform.DOME),
        Figures.rounded(registration.stableShare(), 3),
        Figures.rounded(registration.residual(), decimals));
  }

  /** Gives a summary that has only an offset and a tilt the keys that follow from them. */
  static void migrate(JsonNode summary) {
    if (!(summary.path("registration") instanceof ObjectNode old) || old.has("matrix")) {
      return;
    }
    ArrayNode matrix = old.putArray("matrix");
    for (int row = 0; row < 4; row++) {
      double shift = row < 3 ? summary.path("offset").path(row).asDouble() : 1;
      for (int k = 0; k < 3; k++) {
        double tilt = row == 2 ? old.path("tilt").path(k).asDouble() : 0;
        matrix.add(row == k ? 1 : tilt);
        shift -= tilt * old.path("centre").path(k).asDouble();
      }
      matrix.add(shift);
    }
    old.putArray("angles")
        .add(Math.toDegrees(old.path("tilt").path(1).asDouble()))
        .add(-Math.toDegrees(old.path("tilt").path(0).asDouble()))
        .add(0.0);
    old.putArray("angle_uncertainties").add(Double.NaN).add(Double.NaN).add(0.0);
    old.put("status", summary.path("status").asText().equals("done") ? "converged" : "no_match");
    old.put("model", "rigid").put("scale", 1.0).put("scale_uncertainty", 0.0).put("dome", 0.0);
    old.put("stable_share", Double.NaN).put("residual", Double.NaN);
  }

  /** Four lines of four numbers, with every digit: map coordinates multiply them by millions. */
  public String matrixText() {
    return lines(matrix.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** The same of the inverse. */
  public String inverseText() {
    double squared = IntStream.range(0, 3).mapToDouble(k -> matrix.get(k) * matrix.get(k)).sum();
    double[] inverse = new double[16];
    for (int row = 0; row < 3; row++) {
      for (int k = 0; k < 3; k++) {
        inverse[4 * row + k] = matrix.get(4 * k + row) / squared;
        inverse[4 * row + 3] -= inverse[4 * row + k] * matrix.get(4 * k + 3);
      }
    }
    inverse[15] = 1;
    return lines(inverse);
  }

  private static String lines(double[] matrix) {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < matrix.length; k++) {
      text.append(BigDecimal.valueOf(matrix[k]).toPlainString()).append(k % 4 == 3 ? '\n' : ' ');
    }
    return text.toString();
  }
}
