package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.adaptiveot.core.Figures;
import org.adaptiveot.solver.adversary.Difference;
import org.adaptiveot.sources.Folder;

/**
 * What a comparison found: the file {@code summary.json}, whose keys are these components in snake
 * case. Each uncertainty is the half width of a 95% interval.
 *
 * @param kl the divergence of the source from the target that the adversary proves, in nats
 * @param columns the largest share first
 * @param findings the result in sentences
 */
public record ComparisonSummary(
    @JsonProperty("p_value") double pValue,
    double kl,
    double klUncertainty,
    double wasserstein,
    double wassersteinUncertainty,
    double wassersteinFloor,
    List<ColumnShare> columns,
    List<Region> regions,
    FitSummary.Side source,
    FitSummary.Side target,
    List<String> findings,
    List<String> warnings,
    double seconds)
    implements Serializable {
  /** A column, and its share of the difference. */
  public record ColumnShare(String name, double share) implements Serializable {}

  /** A range of one column, with both ends. */
  public record Range(String column, double low, double high) implements Serializable {
    /** With as many decimals as show the width. */
    String text() {
      int decimals = high > low ? Math.max(0, 2 - (int) Math.floor(Math.log10(high - low))) : 0;
      return high > low
          ? Figures.text("%s from %." + decimals + "f to %." + decimals + "f", column, low, high)
          : column + " = " + low;
    }
  }

  /** A box, and the share of each sample that lies in it. */
  public record Region(List<Range> ranges, double source, double target) implements Serializable {
    public String text() {
      return ranges.stream().map(Range::text).collect(Collectors.joining(", "));
    }
  }

  public boolean differs() {
    return pValue < Difference.SIGNIFICANCE;
  }

  public void write(Folder folder) {
    folder.writeText(FitSummary.FILE, json());
  }

  public String json() {
    return FitSummary.json(this);
  }
}
