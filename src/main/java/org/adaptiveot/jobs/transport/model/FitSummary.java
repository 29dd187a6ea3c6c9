package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adaptiveot.core.Figures;
import org.adaptiveot.solver.Distance;
import org.adaptiveot.solver.Fit;
import org.adaptiveot.sources.Folder;
import org.jspecify.annotations.Nullable;

/**
 * How a fit went: the file {@code summary.json}, whose keys are these components in snake case.
 *
 * @param reason why the solver stopped
 * @param kept null unless the map is partial
 * @param wasserstein in the data's units, under the fit's cost
 * @param wassersteinUncertainty the half width of its 95% interval
 * @param wassersteinFloor what two draws of one source would give
 * @param kl the divergence that remains between the mapped source and the target, in nats
 * @param heldOutPoints behind {@code kl}; zero if there were too few to spare any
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
    double wassersteinUncertainty,
    double wassersteinFloor,
    double kl,
    int heldOutPoints,
    Fit.Curve curve,
    Map<String, String> settings,
    Kernels kernel,
    List<String> warnings,
    double seconds)
    implements Serializable {
  static final String FILE = "summary.json";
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

  /** "vector" or "scalar". There are no executors when the driver fitted alone. */
  public record Kernels(String driver, List<String> executors) implements Serializable {}

  /** What the divergence rests on, in words. */
  public String basis() {
    return heldOutPoints > 0
        ? "on " + Figures.counted(heldOutPoints, "held-out point")
        : "unchecked: too few points to hold any out";
  }

  public Distance distance() {
    return new Distance(wasserstein, wassersteinUncertainty, wassersteinFloor);
  }

  public void write(Folder folder) {
    folder.writeText(FILE, json(this));
  }

  static String json(Record summary) {
    ObjectNode content = Json.MAPPER.valueToTree(summary);
    return Json.text(Json.MAPPER.createObjectNode().put("version", VERSION).setAll(content));
  }
}
