package org.adaptiveot.jobs.transport.model;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.rounded;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Sample;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Page;
import org.adaptiveot.report.Plot;
import org.adaptiveot.solver.Distance;
import org.adaptiveot.solver.sample.Pilot;

/** The page that shows whether two samples differ, in which columns, and where. */
public final class ComparisonReport {
  private static final int HISTOGRAM_POINTS = 20_000;
  private static final int SCATTER_POINTS = 3_000;
  private static final int MOST_COLUMNS = 12;
  private static final int MOST_PICTURED = 3;

  /** Further out, the normal approximation behind a p-value does not hold. */
  private static final double LEAST_CHANCE = 1e-6;

  private final ComparisonSummary summary;
  private final List<String> columns;
  private final Block source;
  private final Block target;

  public ComparisonReport(
      ComparisonSummary summary, StoredComparison model, Sample source, Sample target) {
    this.summary = summary;
    columns = model.columns();
    this.source = Pilot.draw(source, HISTOGRAM_POINTS, 1);
    this.target = Pilot.draw(target, HISTOGRAM_POINTS, 1);
  }

  /** A p-value for a sentence. */
  public static String chance(double pValue) {
    return pValue < LEAST_CHANCE ? "below 0.000001" : rounded(pValue);
  }

  public String html() {
    Page page =
        new Page("Comparison of two samples")
            .paragraph(
                "The source is "
                    + summary.source().name()
                    + ", and the target "
                    + summary.target().name()
                    + ".")
            .facts(facts())
            .warnings(summary.warnings());
    if (!summary.regions().isEmpty()) {
      page.heading("Where they differ")
          .table(
              List.of("Region", "Share of the source", "Share of the target"),
              summary.regions().stream()
                  .map(
                      region ->
                          List.of(
                              region.text(), percent(region.source()), percent(region.target())))
                  .toList())
          .plots(
              summary.regions().stream()
                  .limit(columns.size() > 1 ? MOST_PICTURED : 0)
                  .map(this::scatter)
                  .toList());
    }
    List<ComparisonSummary.ColumnShare> shown =
        summary.columns().stream().limit(MOST_COLUMNS).toList();
    page.heading(columns.size() > MOST_COLUMNS ? "The leading columns" : "Each column");
    if (summary.differs()) {
      page.table(
          List.of("Column", "Share of the difference"),
          shown.stream().map(column -> List.of(column.name(), percent(column.share()))).toList());
    }
    return page.plots(shown.stream().map(column -> histograms(column.name())).toList()).html();
  }

  private static String percent(double share) {
    return Figures.text("%.2f%%", 100 * share);
  }

  private List<Page.Fact> facts() {
    return List.of(
        new Page.Fact(
            "Result",
            summary.differs() ? "They differ" : "No difference found",
            "p-value " + chance(summary.pValue())),
        new Page.Fact(
            "KL divergence",
            rounded(summary.kl()) + " ± " + rounded(summary.klUncertainty()),
            "nats, a lower bound"),
        FitReport.fact(
            new Distance(
                summary.wasserstein(),
                summary.wassersteinUncertainty(),
                summary.wassersteinFloor())),
        new Page.Fact(
            "Source",
            counted(summary.source().points(), "point"),
            "against " + counted(summary.target().points(), "target point")));
  }

  private Plot histograms(String name) {
    return FitReport.histograms(
        new Plot(name, name, "Density"), columns.indexOf(name), "Source", Ink.BLUE, source, target);
  }

  /** Both samples in the region's first two columns, within its other ranges, and its outline. */
  private Plot scatter(ComparisonSummary.Region region) {
    List<ComparisonSummary.Range> ranges = region.ranges();
    int x = columns.indexOf(ranges.get(0).column());
    String upName =
        Stream.concat(
                ranges.stream().skip(1).map(ComparisonSummary.Range::column),
                summary.columns().stream().map(ComparisonSummary.ColumnShare::name))
            .filter(name -> !name.equals(columns.get(x)))
            .findFirst()
            .orElseThrow();
    int y = columns.indexOf(upName);
    FitReport.Range across = FitReport.Range.of(x, source, target);
    FitReport.Range up = FitReport.Range.of(y, source, target);
    Plot plot =
        new Plot("Region " + (summary.regions().indexOf(region) + 1), columns.get(x), upName);
    for (Block sample : List.of(source, target)) {
      IntPredicate within =
          i ->
              ranges.stream()
                  .skip(2)
                  .allMatch(
                      range -> holds(range, sample.columns()[columns.indexOf(range.column())][i]));
      Block slab = sample.where(within);
      double[][] few = Pilot.draw(MemorySample.of(slab), SCATTER_POINTS / 2, 2).columns();
      boolean first = sample.equals(source);
      plot.points(
          first ? "Source" : "Target",
          first ? Ink.BLUE : Ink.VERMILION,
          across.clipped(few[x]),
          up.clipped(few[y]));
    }
    double left = ranges.get(0).low();
    double right = ranges.get(0).high();
    double low = ranges.size() > 1 ? ranges.get(1).low() : up.low();
    double high = ranges.size() > 1 ? ranges.get(1).high() : up.high();
    return plot.line(
        "",
        Ink.BLACK,
        new double[] {left, right, right, left, left},
        new double[] {low, low, high, high, low});
  }

  private static boolean holds(ComparisonSummary.Range range, double value) {
    return value >= range.low() && value <= range.high();
  }
}
