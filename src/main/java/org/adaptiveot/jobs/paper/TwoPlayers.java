package org.adaptiveot.jobs.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Expansion;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Position;
import org.adaptiveot.game.Potential;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.math.Dense;
import org.adaptiveot.report.Ink;
import org.adaptiveot.report.Page;
import org.adaptiveot.report.Plot;
import org.adaptiveot.solver.paper.LocalProblem;
import org.adaptiveot.solver.paper.PaperSettings;
import org.adaptiveot.solver.paper.PaperSettings.FirstAdversary;

/** Section 4.1: one local game, seen at three moments. */
final class TwoPlayers {
  private static final int POINTS = 2000;
  private static final Block GRID = Pictures.grid(3.5);

  private final Block source;
  private final Block target;
  private final List<Position> path = new ArrayList<>();

  TwoPlayers() {
    Random random = new Random(0);
    source = Law.modes(1, 0).sample(POINTS, random);
    target = Law.modes(0.7, -1.1, 1.1).sample(POINTS, random);
    PaperSettings settings =
        Choices.NONE
            .with(Choice.GAUSSIANS, 1)
            .with(Choice.FIRST_ADVERSARY, FirstAdversary.LOG_RATIO)
            .settings()
            .paper();
    new LocalProblem(settings, 2, Moments.of(target).radius())
        .solve(MemorySample.of(source), MemorySample.of(target), 0, path::add);
  }

  void addTo(Page page) {
    int sharpest =
        IntStream.range(0, path.size())
            .filter(k -> !adversary(k).gaussians().isEmpty())
            .boxed()
            .max(Comparator.comparingDouble(k -> path.get(k).divergence()))
            .orElseThrow();
    page.heading("The two players (section 4.1)")
        .paragraph(
            "One local game moves a Gaussian onto two overlapping ones. The adversary g is high"
                + " where there is too much of the source, and the mover carries mass away from there."
                + " It starts as the log-ratio of two Gaussians, which sees only the spread. Once that"
                + " is matched its lenses find the dip, and when the dip is made it has little left to"
                + " say. Each g is scaled to fit its plot; the titles give its true size.")
        .plots(
            List.of(
                moment("At the start", 0),
                moment("The lenses find the dip", sharpest),
                moment("At the end", path.size() - 1)));
  }

  private Expansion adversary(int step) {
    return path.get(step).strategies().adversary().expansion();
  }

  private Plot moment(String name, int step) {
    Expansion psi = path.get(step).strategies().mover().expansion();
    double[] g = adversary(step).values(GRID);
    double size = Arrays.stream(g).map(Math::abs).max().orElseThrow();
    double[] x = GRID.columns()[0];
    String title = String.format(Locale.ROOT, "%s: |g| ≤ %.2g", name, size);
    return Pictures.of(title, new Potential(psi).apply(source), target)
        .line("g, scaled", Ink.BLACK, x, Dense.times(1 / size, g))
        .line("T(x) − x", Ink.GREEN, x, psi.gradients(GRID)[0])
        .including(0, -1)
        .including(0, 1);
  }
}
