package org.adaptiveot.jobs.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.paper.KnownMap.Outcome;
import org.adaptiveot.jobs.paper.KnownMap.Pairing;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Page;
import org.adaptiveot.report.Plot;
import org.adaptiveot.solver.Settings.Preset;

/** Section 4.4: the paper's two tables, with our figures under its own. */
record Convergence(Map<KnownMap, Outcome> outcomes) {
  /** A column of the paper's tables, with the two errors that it prints. */
  private record Column(int points, int layers, double squared, double largest) {
    KnownMap under(Preset preset, Pairing pairing) {
      return new KnownMap(preset, pairing, points, preset == Preset.PAPER ? layers : 1);
    }
  }

  private static final Column HEADLINE = new Column(500, 10, 8.7e-3, 6.2e-2);

  private static final List<Column> BY_LAYERS =
      List.of(
          new Column(500, 1, 0.74, 0.53),
          new Column(500, 2, 0.55, 0.22),
          new Column(500, 3, 0.83, 9.9e-2),
          new Column(500, 5, 1.7e-2, 8.7e-2),
          HEADLINE);

  private static final List<Column> BY_POINTS =
      List.of(
          new Column(25, 10, 1.4, 1.3),
          new Column(50, 10, 0.35, 0.49),
          new Column(100, 10, 7.1e-2, 0.16),
          new Column(200, 10, 2.1e-2, 0.11),
          HEADLINE);

  /** Every case that the tables show, once. */
  static List<KnownMap> cases() {
    return Stream.concat(BY_LAYERS.stream(), BY_POINTS.stream())
        .flatMap(
            column ->
                Stream.of(Preset.values())
                    .flatMap(
                        preset ->
                            Stream.of(Pairing.values())
                                .map(pairing -> column.under(preset, pairing))))
        .distinct()
        .toList();
  }

  /** The errors on the paper's best case: its own, then each preset's. */
  List<Page.Fact> headline() {
    List<Page.Fact> facts = new ArrayList<>();
    facts.add(fact("As printed", HEADLINE.squared, HEADLINE.largest));
    for (Preset preset : List.of(Preset.PAPER, Preset.DEFAULT)) {
      Outcome outcome = outcome(HEADLINE, preset, Pairing.PAIRED);
      facts.add(fact(nameOf(preset), outcome.meanSquare(), outcome.largest()));
    }
    return facts;
  }

  private static Page.Fact fact(String name, double squared, double largest) {
    return new Page.Fact(name, rounded(squared), "largest error " + rounded(largest));
  }

  void addTo(Page page) {
    page.heading("Convergence to a known map (section 4.4)")
        .paragraph(
            "The source is a standard Gaussian and the optimal map is the gradient of |x|^1.25. The"
                + " paper's target is the source's own image (paired); we also draw it afresh"
                + " (independent). Errors are taken at the source's points, and each figure is the"
                + " median over the seeds. On a line the default preset matches quantiles, which on"
                + " paired samples is all but exact: the independent rows are the fairer test.")
        .paragraph(
            "The paper heads its squared error as a mean and defines it as a sum. All but one that it"
                + " prints exceed the square of the largest error, which a mean cannot, so"
                + " we give both. Its 0.83 at K = 3 looks like a misprint of 0.083.")
        .plots(Stream.of(0, 2, 3, 4).map(k -> picture(BY_LAYERS.get(k))).toList())
        .heading("By the number of layers K, with 500 points")
        .paragraph("The default preset has no K: its figures are in the next table's last column.")
        .table(
            header(BY_LAYERS, column -> "K = " + column.layers),
            rows(BY_LAYERS, List.of(Preset.PAPER)))
        .heading("By the number of points n, with 10 layers")
        .table(
            header(BY_POINTS, column -> "n = " + column.points),
            rows(BY_POINTS, List.of(Preset.PAPER, Preset.DEFAULT)));
  }

  private Plot picture(Column column) {
    Block grid = Pictures.grid(3);
    double[] x = grid.columns()[0];
    Function<Preset, double[]> image =
        which ->
            outcome(column, which, Pairing.PAIRED).fits().get(0).map().apply(grid).columns()[0];
    return new Plot("K = " + column.layers + ", first seed", "x", "T(x)")
        .points("optimal", Ink.BLUE, x, KnownMap.optimal(grid).columns()[0])
        .line("paper preset", Ink.ORANGE, x, image.apply(Preset.PAPER))
        .line("default preset", Ink.GREEN, x, image.apply(Preset.DEFAULT));
  }

  private static List<String> header(List<Column> columns, Function<Column, String> name) {
    return row("Solver", "Target", "Figure", columns, name);
  }

  private List<List<String>> rows(List<Column> columns, List<Preset> presets) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("As printed", "paired", "squared error", columns, c -> rounded(c.squared)));
    rows.add(row("", "", "largest error", columns, c -> rounded(c.largest)));
    for (Preset preset : presets) {
      for (Pairing pairing : Pairing.values()) {
        Function<Column, Outcome> at = column -> outcome(column, preset, pairing);
        String target = pairing == Pairing.PAIRED ? "paired" : "independent";
        rows.add(
            row(
                nameOf(preset),
                target,
                "mean squared error",
                columns,
                at.andThen(o -> rounded(o.meanSquare()))));
        rows.add(
            row(
                "",
                "",
                "sum of squared errors",
                columns,
                at.andThen(o -> rounded(o.sumOfSquares()))));
        rows.add(row("", "", "largest error", columns, at.andThen(o -> rounded(o.largest()))));
        rows.add(row("", "", "monotone", columns, at.andThen(o -> tally(o, PaperFit::isMonotone))));
        rows.add(row("", "", "converged", columns, at.andThen(o -> tally(o, PaperFit::converged))));
      }
    }
    return rows;
  }

  private static List<String> row(
      String solver,
      String target,
      String figure,
      List<Column> columns,
      Function<Column, String> cell) {
    return Stream.concat(Stream.of(solver, target, figure), columns.stream().map(cell)).toList();
  }

  private Outcome outcome(Column column, Preset preset, Pairing pairing) {
    return Objects.requireNonNull(outcomes.get(column.under(preset, pairing)));
  }

  private static String nameOf(Preset preset) {
    return preset == Preset.PAPER ? "Paper preset" : "Default preset";
  }

  private static String tally(Outcome outcome, Predicate<PaperFit> test) {
    return outcome.fits().stream().filter(test).count() + " of " + outcome.fits().size();
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, value < 1e-3 ? "%.1e" : value < 10 ? "%.2g" : "%.0f", value);
  }
}
