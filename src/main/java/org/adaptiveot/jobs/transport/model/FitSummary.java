package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adaptiveot.core.Figures;
import org.adaptiveot.sources.Folder;
import org.jspecify.annotations.Nullable;

/**
 * How a fit went: the file {@code summary.json}, whose keys are these components in snake case.
 *
 * @param reason why the solver stopped
 * @param kept null unless the map is partial
 * @param wasserstein in the data's units, under the fit's cost
 * @param kl the divergence that remains between the mapped source and the target, in nats
 * @param heldOutPoints behind both estimates; zero if they come from the fitted points
 * @param settings the value of each choice, by its name
 */
public record FitSummary(
    boolean converged,
    String reason,
    List<String> columns,
    Side source,
    Side target,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Kept kept,
    int layers,
    double wasserstein,
    double kl,
    int heldOutPoints,
    Curve curve,
    Map<String, String> settings,
    Kernels kernel,
    List<String> warnings,
    double seconds)
    implements Serializable {
  private static final String FILE = "summary.json";
  private static final int VERSION = 1;

  /** A sample: what it is called, its rows of positive weight, and the bad rows left out. */
  public record Side(String name, long points, long skippedRows) implements Serializable {}

  /** The share of each sample's mass that has a counterpart, and that the estimates are about. */
  public record Kept(double source, double target) implements Serializable {
    /** The two shares in words. */
    public String sentence() {
      return String.format(
          Locale.ROOT,
          "Kept %.1f%% of the source and %.1f%% of the target. The rest has no counterpart.",
          100 * source,
          100 * target);
    }
  }

  /** The solver's steps in order, each with the value of its measure of the remaining gap. */
  public record Curve(String measure, List<String> steps, List<Double> values)
      implements Serializable {}

  /** "vector" or "scalar". There are no executors when the driver fitted alone. */
  public record Kernels(String driver, List<String> executors) implements Serializable {}

  /** What the two estimates rest on, in words. */
  public String basis() {
    return heldOutPoints > 0
        ? "on " + Figures.counted(heldOutPoints, "held-out point")
        : "on the fitted points";
  }

  public void write(Folder folder) {
    var file = Json.MAPPER.createObjectNode().put("version", VERSION);
    Json.MAPPER
        .valueToTree(this)
        .properties()
        .forEach(key -> file.set(key.getKey(), key.getValue()));
    folder.writeText(FILE, Json.text(file));
  }
}
