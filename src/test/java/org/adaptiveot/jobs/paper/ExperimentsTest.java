package org.adaptiveot.jobs.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Family;
import org.adaptiveot.jobs.paper.KnownMap.Outcome;
import org.adaptiveot.jobs.paper.KnownMap.Pairing;
import org.adaptiveot.report.Page;
import org.adaptiveot.solver.Settings.Preset;
import org.adaptiveot.solver.map.Frame;
import org.adaptiveot.solver.map.TransportMap;
import org.junit.jupiter.api.Test;

class ExperimentsTest {
  private static final Frame PLAIN = new Frame(new double[] {0}, new double[] {1});

  /** A fit on the points −1, 0 and 16, whose optimal images are −1.25, 0 and 2.5. */
  private static PaperFit fit(double... images) {
    Block source = Block.ofRows(new double[][] {{-1}, {0}, {16}});
    return new PaperFit(
        source,
        source.withColumns(new double[][] {images}),
        new TransportMap(PLAIN, PLAIN, List.of()),
        true);
  }

  @Test
  void errorsAreMediansOverTheSeeds() {
    Outcome outcome =
        new Outcome(List.of(fit(-1.25, 0, 2.5), fit(-1.25, 9, 2.5), fit(-1.55, 0.4, 2.5)));

    assertThat(outcome.sumOfSquares()).isCloseTo(0.25, within(1e-12));
    assertThat(outcome.meanSquare()).isCloseTo(0.25 / 3, within(1e-12));
    assertThat(outcome.largest()).isCloseTo(0.4, within(1e-12));
    assertThat(outcome.fits()).map(PaperFit::isMonotone).containsExactly(true, false, true);
  }

  @Test
  void theTablesPutEachCaseInItsOwnColumn() {
    Map<KnownMap, Outcome> outcomes =
        Convergence.cases().stream()
            .collect(
                Collectors.toMap(
                    known -> known,
                    known ->
                        new Outcome(
                            List.of(fit(-1.25, 0, 2.5 + known.points() + known.layers())))));
    Page page = new Page("");

    new Convergence(outcomes).addTo(page);

    assertThat(page.html().replaceAll("</td><td[^>]*>", " "))
        .contains("largest error 0.53 0.22 0.099 0.087 0.062")
        .contains("largest error 501 502 503 505 510")
        .contains("largest error 35 60 110 210 510");
  }

  @Test
  void moreLayersBringThePaperPresetNearerTheKnownMap() {
    Outcome one = new KnownMap(Preset.PAPER, Pairing.PAIRED, 100, 1).run(1);
    Outcome ten = new KnownMap(Preset.PAPER, Pairing.PAIRED, 100, 10).run(1);

    assertThat(ten.meanSquare()).isLessThan(one.meanSquare() / 5);
  }

  @Test
  void tenLayersReachThePapersLargestError() {
    Outcome outcome = new KnownMap(Preset.PAPER, Pairing.PAIRED, 500, 10).run(1);

    assertThat(outcome.largest()).isLessThan(0.062);
    assertThat(outcome.fits()).allMatch(PaperFit::isMonotone).allMatch(PaperFit::converged);
  }

  @Test
  void drawsThreeMomentsOfTheGameAndEachInterpolant() {
    Page page = new Page("");

    new TwoPlayers().addTo(page);
    new Example("Ring", Law.gaussians(1, new double[2]), Law.annulus(1, 2), 60, 3, Family.ISOTROPIC)
        .run()
        .addTo(page);

    assertThat(page.html())
        .contains("At the end", "t = 0/5", "t = 5/5", "monotone")
        .doesNotContain("NaN");
    assertThat(page.html().split("<svg", -1)).hasSize(1 + 3 + 3 + 6);
  }
}
