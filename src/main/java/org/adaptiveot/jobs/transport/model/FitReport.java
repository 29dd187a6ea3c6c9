package org.adaptiveot.jobs.transport.model;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Page;
import org.adaptiveot.report.Plot;
import org.adaptiveot.solver.Distance;
import org.adaptiveot.solver.Fit;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.solver.sample.Pilot;

/** The page that shows whether a fitted map carries the source onto the target. */
public final class FitReport {
  public static final String FILE = "report.html";

  private static final int HISTOGRAM_POINTS = 20_000;
  private static final int SCATTER_POINTS = 1_500;
  private static final int CURVE_POINTS = 200;
  private static final int MOST_COLUMN_PAIRS = 3;
  private static final int MOST_COLUMNS = 24;

  /** The share of each tail that may fall off a plot, so that outliers do not squeeze the rest. */
  private static final double TAIL = 0.002;

  /** What a plot shows of one column. */
  public record Range(double low, double high) {
    static Range of(int column, Block... blocks) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (Block block : blocks) {
        double[] sorted = Arrays.stream(block.columns()[column]).sorted().toArray();
        int cut = (int) (TAIL * sorted.length);
        low = Math.min(low, sorted[cut]);
        high = Math.max(high, sorted[sorted.length - 1 - cut]);
      }
      return high > low ? new Range(low, high) : new Range(low - 0.5, high + 0.5);
    }

    /** The density of one column of a sample, in bins of equal width. */
    public double[] density(Block block, int column, int bins) {
      double width = (high - low) / bins;
      double total = Dense.sum(block.weights());
      double[] values = clipped(block.columns()[column]);
      double[] heights = new double[bins];
      for (int i = 0; i < values.length; i++) {
        if (!Double.isNaN(values[i])) {
          int bin = Math.min(bins - 1, (int) ((values[i] - low) / width));
          heights[bin] += block.weights()[i] / total / width;
        }
      }
      return heights;
    }

    /** NaN, which a plot leaves out, in place of the values that lie outside. */
    double[] clipped(double[] values) {
      return Arrays.stream(values).map(v -> v >= low && v <= high ? v : Double.NaN).toArray();
    }
  }

  private final FitSummary summary;
  private final TransportMap map;
  private final Block source;
  private final Block mapped;
  private final Block target;

  public FitReport(FitSummary summary, StoredModel model, Sample source, Sample target) {
    this.summary = summary;
    this.map = model.map();
    Overlap overlap = model.overlap();
    this.source =
        Pilot.draw(
            overlap == null ? source : source.push(overlap.source()::weighed), HISTOGRAM_POINTS, 1);
    this.mapped = map.apply(this.source);
    this.target =
        Pilot.draw(
            overlap == null ? target : target.push(overlap.target()::weighed), HISTOGRAM_POINTS, 1);
  }

  public String html() {
    Page page =
        new Page("Transport map")
            .paragraph("From " + summary.source().name() + " to " + summary.target().name() + ".")
            .facts(facts())
            .warnings(warnings())
            .heading("Source, mapped source and target")
            .paragraph("After a good fit the mapped source looks like the target.");
    if (summary.kept() != null) {
      page.paragraph(summary.kept().sentence() + " The plots and estimates leave it out.");
    }
    if (map.dimension() == 1) {
      page.plots(alongTheLine());
    } else {
      page.plots(scatters())
          .heading(map.dimension() > MOST_COLUMNS ? "The first columns" : "Each column")
          .plots(
              IntStream.range(0, Math.min(MOST_COLUMNS, map.dimension()))
                  .mapToObj(this::comparison)
                  .toList());
    }
    page.heading("Convergence").paragraph(summary.reason());
    if (summary.curve().steps().size() > 1) {
      page.plots(List.of(convergence()));
    }
    return page.table(List.of("Step", "What was done", summary.curve().measure()), steps())
        .heading("The run")
        .table(List.of("Setting", "Value"), details())
        .html();
  }

  private List<Page.Fact> facts() {
    String basis = summary.basis();
    return List.of(
        new Page.Fact(
            "Status",
            summary.converged() ? "Converged" : "Not converged",
            counted(summary.layers(), "layer") + " in " + counted(map.dimension(), "dimension")),
        fact(summary.distance()),
        new Page.Fact("Remaining KL divergence", rounded(summary.kl()), "nats, " + basis),
        new Page.Fact(
            "Source",
            counted(summary.source().points(), "point"),
            "to " + counted(summary.target().points(), "target point")));
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(summary.warnings());
    if (!summary.converged()) {
      warnings.add(0, "The fit did not converge. " + summary.reason());
    }
    return warnings;
  }

  private List<Plot> alongTheLine() {
    String name = summary.columns().get(0);
    Range range = Range.of(0, source);
    double[] grid = new double[CURVE_POINTS + 1];
    Arrays.setAll(grid, k -> range.low() + (range.high() - range.low()) * k / CURVE_POINTS);
    double[] images = map.apply(Block.ofColumns(grid)).columns()[0];
    return List.of(
        histogram(
            new Plot("Source", name, "Density"), "", Ink.BLUE, source, 0, range, source.size()),
        comparison(0),
        new Plot("The map", name, "Mapped " + name).line("", Ink.BLACK, grid, images));
  }

  private List<Plot> scatters() {
    Block few = thinned(source);
    List<Block> blocks = List.of(few, map.apply(few), thinned(target));
    List<String> titles = List.of("Source", "Mapped source", "Target");
    List<Ink> inks = List.of(Ink.BLUE, Ink.GREEN, Ink.VERMILION);
    List<Plot> plots = new ArrayList<>();
    for (int pair = 0; pair < Math.min(MOST_COLUMN_PAIRS, (map.dimension() + 1) / 2); pair++) {
      int up = Math.min(2 * pair + 1, map.dimension() - 1);
      int across = up == 2 * pair ? 0 : up - 1;
      for (int k = 0; k < blocks.size(); k++) {
        Block[] shown = k == 0 ? new Block[] {source} : new Block[] {mapped, target};
        Range x = Range.of(across, shown);
        Range y = Range.of(up, shown);
        double[][] columns = blocks.get(k).columns();
        Plot plot =
            new Plot(titles.get(k), summary.columns().get(across), summary.columns().get(up))
                .points("", inks.get(k), x.clipped(columns[across]), y.clipped(columns[up]))
                .including(x.low(), y.low())
                .including(x.high(), y.high());
        double aspect = (x.high() - x.low()) / (y.high() - y.low());
        plots.add(aspect > 1 / 3.0 && aspect < 3 ? plot.equalScales() : plot);
      }
    }
    return plots;
  }

  private Plot convergence() {
    double[] values = summary.curve().values().stream().mapToDouble(v -> v).toArray();
    double[] steps = IntStream.rangeClosed(1, values.length).asDoubleStream().toArray();
    Plot plot =
        new Plot(summary.curve().measure(), "Step", "After the step")
            .line("", Ink.BLUE, steps, values)
            .points("", Ink.BLACK, steps, values);
    return Arrays.stream(values).allMatch(value -> value > 0) ? plot.logY() : plot;
  }

  private List<List<String>> steps() {
    Fit.Curve curve = summary.curve();
    return IntStream.range(0, curve.steps().size())
        .mapToObj(
            k ->
                List.of(
                    String.valueOf(k + 1), curve.steps().get(k), rounded(curve.values().get(k))))
        .toList();
  }

  private List<List<String>> details() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("columns", String.join(", ", summary.columns())));
    summary.settings().forEach((name, value) -> rows.add(List.of(name, value)));
    List<String> executors = summary.kernel().executors();
    rows.add(List.of("kernel of the driver", summary.kernel().driver()));
    rows.add(
        List.of(
            "kernel of the executors",
            executors.isEmpty() ? "none: fitted on the driver" : String.join(", ", executors)));
    return rows;
  }

  private static Block thinned(Block block) {
    return Pilot.draw(MemorySample.of(block), SCATTER_POINTS, 2);
  }

  static Page.Fact fact(Distance distance) {
    return new Page.Fact(
        "Wasserstein distance",
        rounded(distance.value()) + " ± " + rounded(distance.uncertainty()),
        "in the data's units; chance alone gives " + rounded(distance.floor()));
  }

  private Plot comparison(int column) {
    String name = summary.columns().get(column);
    return histograms(
        new Plot("Mapped source and target: " + name, name, "Density"),
        column,
        "Mapped source",
        Ink.GREEN,
        mapped,
        target);
  }

  /** One column of a sample over that of the target. */
  static Plot histograms(Plot plot, int column, String name, Ink ink, Block sample, Block target) {
    Range range = Range.of(column, sample, target);
    int points = Math.min(sample.size(), target.size());
    histogram(plot, "Target", Ink.VERMILION, target, column, range, points);
    return histogram(plot, name, ink, sample, column, range, points);
  }

  private static Plot histogram(
      Plot plot, String name, Ink ink, Block block, int column, Range range, int points) {
    int bins = (int) Math.ceil(3 * Math.cbrt(points));
    return plot.histogram(name, ink, range.low(), range.high(), range.density(block, column, bins));
  }
}
