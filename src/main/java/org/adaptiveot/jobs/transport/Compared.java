package org.adaptiveot.jobs.transport;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.model.ComparisonReport;
import org.adaptiveot.jobs.transport.model.ComparisonSummary;
import org.adaptiveot.jobs.transport.model.ComparisonSummary.ColumnShare;
import org.adaptiveot.jobs.transport.model.ComparisonSummary.Range;
import org.adaptiveot.jobs.transport.model.ComparisonSummary.Region;
import org.adaptiveot.jobs.transport.model.StoredComparison;
import org.adaptiveot.math.Normal;
import org.adaptiveot.solver.Distance;
import org.adaptiveot.solver.adversary.Difference;
import org.adaptiveot.solver.adversary.DifferingRegion;
import org.adaptiveot.solver.adversary.Evidence;

/** An adversary and what it found, whether the command line or the library asked for it. */
public record Compared(StoredComparison model, ComparisonSummary summary) implements Serializable {
  /** A sample as read: a comparison keeps no image of it, but takes its parts to the driver. */
  public static final int COPIES = 2;

  /** The findings name the columns that have this share of the difference, and so many regions. */
  private static final double NAMED_SHARE = 0.1;

  private static final int NAMED_REGIONS = 3;

  public static Compared between(
      Loaded source, Loaded target, List<String> columns, long seed, Notes notes) {
    Difference found = Difference.between(source.sample(), target.sample(), seed, notes);
    notes.stage("Measuring the distance");
    Distance distance = Distance.between(source.sample(), target.sample(), columns, seed);
    List<ColumnShare> shares =
        IntStream.range(0, columns.size())
            .mapToObj(j -> new ColumnShare(columns.get(j), found.shares()[j]))
            .sorted(Comparator.comparingDouble(ColumnShare::share).reversed())
            .toList();
    List<Region> regions = found.regions().stream().map(region -> named(region, columns)).toList();
    Evidence evidence = found.evidence();
    return new Compared(
        new StoredComparison(columns, found.adversary()),
        new ComparisonSummary(
            evidence.pValue(),
            evidence.divergence(),
            Normal.Z95 * evidence.standardError(),
            distance.value(),
            distance.uncertainty(),
            distance.floor(),
            shares,
            regions,
            source.side(),
            target.side(),
            findings(evidence, distance, shares, regions, notes.warnings()),
            notes.warnings(),
            notes.seconds()));
  }

  private static Region named(DifferingRegion region, List<String> columns) {
    return new Region(
        region.bounds().stream()
            .map(bound -> new Range(columns.get(bound.column()), bound.low(), bound.high()))
            .toList(),
        region.source(),
        region.target());
  }

  private static List<String> findings(
      Evidence evidence,
      Distance distance,
      List<ColumnShare> shares,
      List<Region> regions,
      List<String> warnings) {
    List<String> findings = new ArrayList<>();
    String p = ComparisonReport.chance(evidence.pValue());
    findings.add(
        evidence.pValue() < Difference.SIGNIFICANCE
            ? "The samples differ (p-value %s), by a KL divergence of at least %s ± %s nats."
                .formatted(
                    p,
                    Figures.rounded(evidence.divergence()),
                    Figures.rounded(Normal.Z95 * evidence.standardError()))
            : "No difference is found beyond chance (p-value %s).".formatted(p));
    findings.add("Wasserstein distance " + distance.text() + ".");
    String named =
        shares.stream()
            .filter(column -> column.share() >= NAMED_SHARE)
            .map(column -> Figures.text("%s (%.0f%%)", column.name(), 100 * column.share()))
            .collect(Collectors.joining(", "));
    if (shares.get(0).share() > 0) {
      findings.add(
          named.isEmpty()
              ? "The difference is spread over many columns."
              : "It lies mostly in " + named + ".");
    }
    for (Region region : regions.subList(0, Math.min(NAMED_REGIONS, regions.size()))) {
      findings.add(
          Figures.text(
              "With %s: %.2f%% of the source, %.2f%% of the target.",
              region.text(), 100 * region.source(), 100 * region.target()));
    }
    warnings.stream()
        .filter(warning -> warning.startsWith(Selection.LEFT_OUT))
        .forEach(findings::add);
    return findings;
  }
}
