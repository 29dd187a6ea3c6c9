package org.adaptiveot.jobs.paper;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Family;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.report.Page;
import org.adaptiveot.solver.Settings.Preset;

/** A transport of sections 4.2 and 4.3, with the layers and the family that the paper gives. */
record Example(String title, Law from, Law to, int points, int layers, Family family) {
  static final List<Example> ALL =
      List.of(
          new Example(
              "A Gaussian to two modes (section 4.2)",
              Law.modes(1, 0),
              Law.modes(0.6, -2, 2),
              200,
              10,
              Family.ISOTROPIC),
          new Example(
              "A Gaussian to three modes (section 4.2)",
              Law.modes(1, 0),
              Law.modes(0.45, -3, 0, 3),
              200,
              20,
              Family.ISOTROPIC),
          new Example(
              "A Gaussian to an annulus (section 4.3)",
              Law.gaussians(0.6, new double[] {-1.5, 1}),
              Law.annulus(1.8, 3),
              600,
              30,
              Family.ISOTROPIC),
          new Example(
              "A Gaussian to two Gaussians (section 4.3)",
              Law.gaussians(1, new double[] {0, 0}),
              Law.gaussians(0.6, new double[] {-2.2, 0}, new double[] {2.2, 0}),
              600,
              30,
              Family.DIAGONAL));

  private static final int INTERPOLANTS = 5;

  /** Both presets' maps on one draw. */
  record Outcome(Example example, Block target, PaperFit paper, PaperFit automatic) {
    void addTo(Page page) {
      page.heading(example.title)
          .paragraph(
              String.format(
                  Locale.ROOT,
                  "%d points a side. The paper preset has %d layers of one %s Gaussian, against two"
                      + " lenses. Its map %s. The default's %s.",
                  example.points,
                  example.layers,
                  example.family.name().toLowerCase(Locale.ROOT),
                  verdict(paper),
                  verdict(automatic)))
          .plots(
              List.of(
                  Pictures.of("At the start", paper.source(), target),
                  Pictures.of("Paper preset", paper.image(), target),
                  Pictures.of("Default preset", automatic.image(), target)));
      if (target.dimension() > 1) {
        page.paragraph("The paper preset's displacement interpolants (1 − t)·x + t·T(x):")
            .plots(
                IntStream.rangeClosed(0, INTERPOLANTS)
                    .mapToObj(
                        k ->
                            Pictures.of(
                                "t = " + k + "/" + INTERPOLANTS,
                                paper.map().interpolant(paper.source(), (double) k / INTERPOLANTS),
                                target))
                    .toList());
      }
    }

    private static String verdict(PaperFit fitted) {
      String order =
          fitted.isMonotone()
              ? "is monotone"
              : String.format(
                  Locale.ROOT,
                  "is not monotone (%.2g%% of the pairs of points cross)",
                  100 * fitted.crossedPairs());
      return order + (fitted.converged() ? "" : " and did not converge");
    }
  }

  Outcome run() {
    Random random = new Random(0);
    Block source = from.sample(points, random);
    Block target = to.sample(points, random);
    Choices published =
        Choices.NONE
            .with(Choice.PRESET, Preset.PAPER)
            .with(Choice.LAYERS, layers)
            .with(Choice.GAUSSIANS, 1)
            .with(Choice.FAMILY, family);
    return new Outcome(
        this,
        target,
        PaperFit.of(source, target, published),
        PaperFit.of(source, target, Choices.NONE));
  }
}
