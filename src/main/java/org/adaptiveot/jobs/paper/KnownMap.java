package org.adaptiveot.jobs.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Settings.Preset;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One case of section 4.4: a Gaussian and its image under the gradient of |x|^1.25.
 *
 * @param layers the paper's K, which the default preset ignores
 */
record KnownMap(Preset preset, Pairing pairing, int points, int layers) {
  /** Where the target comes from. */
  enum Pairing {
    /** The source's own image, as in the paper. */
    PAIRED,
    /** The image of another draw, as in practice. */
    INDEPENDENT
  }

  /** The fits of several seeds. Errors are taken at the source's points, as in the paper. */
  record Outcome(List<PaperFit> fits) {
    double meanSquare() {
      return median(fit -> Math.pow(Dense.norm(errors(fit)), 2) / fit.source().size());
    }

    double sumOfSquares() {
      return median(fit -> Math.pow(Dense.norm(errors(fit)), 2));
    }

    double largest() {
      return median(fit -> Arrays.stream(errors(fit)).map(Math::abs).max().orElseThrow());
    }

    private double median(ToDoubleFunction<PaperFit> figure) {
      return StatUtils.percentile(fits.stream().mapToDouble(figure).toArray(), 50);
    }

    private static double[] errors(PaperFit fit) {
      return Dense.plus(fit.image().columns()[0], -1, optimal(fit.source()).columns()[0]);
    }
  }

  static Block optimal(Block x) {
    double[] image =
        Arrays.stream(x.columns()[0])
            .map(u -> 1.25 * Math.copySign(Math.pow(Math.abs(u), 0.25), u))
            .toArray();
    return x.withColumns(image);
  }

  Outcome run(int seeds) {
    return new Outcome(LongStream.range(0, seeds).mapToObj(this::fit).toList());
  }

  private PaperFit fit(long seed) {
    // Random's first numbers are nearly the same for neighbouring seeds.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Law normal = Law.modes(1, 0);
    Block source = normal.sample(points, random);
    Block target = optimal(pairing == Pairing.PAIRED ? source : normal.sample(points, random));
    Choices choices =
        Choices.NONE
            .with(Choice.PRESET, preset)
            .with(Choice.LAYERS, layers)
            .with(Choice.SEED, seed);
    return PaperFit.of(source, target, choices);
  }
}
