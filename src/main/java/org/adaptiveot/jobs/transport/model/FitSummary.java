package org.adaptiveot.jobs.transport.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.Figures;
import org.adaptiveot.sources.Folder;

/**
 * How a fit went: the file {@code summary.json}, whose keys are these components in snake case.
 *
 * @param reason why the solver stopped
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
