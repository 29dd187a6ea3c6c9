package org.adaptiveot.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Objective;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Composition;
import org.adaptiveot.solver.paper.PaperSettings.FirstAdversary;
import org.adaptiveot.solver.paper.PaperSettings.Schedule;
import org.adaptiveot.solver.paper.PaperSettings.Start;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class GlobalSolverTest {
  private static final PaperSettings QUICK =
      Draft.of(
          PaperSettings.DEFAULTS,
          draft -> {
            draft.layers = 8;
            draft.sweeps = 3;
            draft.steps = 15;
          });

  /** The paper's convergence test, on which the best affine map has a squared error of 0.2. */
  private static final Block LINE = Draws.normal(1, 200, 1);

  private static final Block BENT = Draws.image(1, 200, 1, GlobalSolverTest::bent);

  private static double[] bent(double[] x) {
    return Arrays.stream(x).map(u -> 1.25 * Math.signum(u) * Math.pow(Math.abs(u), 0.25)).toArray();
  }

  private static Sweeps solve(PaperSettings settings, Block source, Block target) {
    return new GlobalSolver(settings, 2, 0)
        .solve(
            MemorySample.of(source),
            MemorySample.of(target),
            Optional.<BlockFunction>of(block -> target)
                .filter(guess -> settings.start() == Start.WARM),
            Optional.empty(),
            sweeps -> {},
            Progress.SILENT);
  }

  private static Block image(Sweeps sweeps, Block source) {
    return new Composition(sweeps.layers()).apply(source);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "3,1", "8,1", "3,0.02", "3,50"})
  void quadraticsAloneGiveTheClosedFormMapBetweenGaussians(int dimension, double scale) {
    Block source =
        weighted(Draws.image(1, 300, dimension, x -> Dense.times(scale, sheared(x, -0.4))));
    Block target = Draws.image(2, 250, dimension, x -> sheared(x, 0.7));
    Moments from = Moments.of(source);
    Moments to = Moments.of(target);
    RealMatrix root = root(MatrixUtils.createRealMatrix(from.covariance()));
    RealMatrix inverse = MatrixUtils.inverse(root);
    RealMatrix middle =
        root(root.multiply(MatrixUtils.createRealMatrix(to.covariance())).multiply(root));
    RealMatrix slope = inverse.multiply(middle).multiply(inverse);

    Sweeps sweeps =
        solve(Draft.of(PaperSettings.DEFAULTS, draft -> draft.gaussians = 0), source, target);

    assertThat(sweeps.converged()).isTrue();
    Block image = image(sweeps, source);
    for (int i = 0; i < 20; i++) {
      double[] exact =
          Dense.plus(to.mean(), 1, slope.operate(Dense.plus(source.row(i), -1, from.mean())));
      assertThat(image.row(i)).containsExactly(exact, within(1e-8));
    }
  }

  static Stream<Named<Consumer<Draft>>> variants() {
    return Stream.of(
        Named.of("as published", draft -> {}),
        Named.of("from mixtures", draft -> draft.start = Start.MIXTURES),
        Named.of("from a guess", draft -> draft.start = Start.WARM),
        Named.of("from the log-ratio", draft -> draft.firstAdversary = FirstAdversary.LOG_RATIO),
        Named.of("Donsker-Varadhan", draft -> draft.objective = Objective.DONSKER_VARADHAN),
        Named.of("side by side", draft -> draft.schedule = Schedule.SIDE_BY_SIDE),
        Named.of(
            "quasi-Newton",
            draft -> {
              draft.update = Update.QUASI_NEWTON;
              draft.steps = PaperSettings.DEFAULTS.steps();
            }));
  }

  @ParameterizedTest
  @MethodSource("variants")
  void findsAMonotoneMapNearThePapersKnownOne(Consumer<Draft> variant) {
    Sweeps sweeps = solve(Draft.of(QUICK, variant), LINE, BENT);

    assertThat(Draws.meanDistance(image(sweeps, LINE), BENT, 2)).isLessThan(0.04);
    double[] grid = new double[400];
    Arrays.setAll(grid, i -> -6 + 0.03 * i);
    assertThat(image(sweeps, new Block(new double[][] {grid}, grid, 0)).columns()[0]).isSorted();
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void everyFamilyBeatsTheAffineMapInThePlane(Family family) {
    Block source = Draws.normal(3, 200, 2);
    Block target = Draws.image(3, 200, 2, x -> new double[] {bent(x)[0], x[1]});
    Sweeps affine = solve(Draft.of(QUICK, draft -> draft.gaussians = 0), source, target);

    Sweeps sweeps = solve(Draft.of(QUICK, draft -> draft.family = family), source, target);

    assertThat(Draws.meanDistance(image(sweeps, source), target, 2))
        .isLessThan(0.6 * Draws.meanDistance(image(affine, source), target, 2));
  }

  @Test
  void theLogRatioStartCopesWithAConstantColumn() {
    Block source = Draws.image(1, 100, 2, x -> new double[] {x[0], 0});
    Block target = Draws.image(1, 100, 2, x -> new double[] {2 * x[0], 0});

    Sweeps sweeps =
        solve(
            Draft.of(QUICK, draft -> draft.firstAdversary = FirstAdversary.LOG_RATIO),
            source,
            target);

    assertThat(Draws.meanDistance(image(sweeps, source), target, 2)).isLessThan(0.05);
  }

  @Test
  void goingOnFromASavedSweepGivesTheSameMap() {
    GlobalSolver solver = new GlobalSolver(QUICK, 2, 5);
    MemorySample source = MemorySample.of(LINE);
    MemorySample target = MemorySample.of(BENT);
    List<Sweeps> saved = new ArrayList<>();
    Sweeps whole =
        solver.solve(
            source, target, Optional.empty(), Optional.empty(), saved::add, Progress.SILENT);

    Sweeps resumed =
        solver.solve(
            source,
            target,
            Optional.empty(),
            Optional.of(saved.get(0)),
            sweeps -> {},
            Progress.SILENT);

    assertThat(saved.size()).isGreaterThan(1);
    assertThat(resumed.history()).isEqualTo(whole.history());
    assertThat(image(resumed, LINE).columns()).isDeepEqualTo(image(whole, LINE).columns());
  }

  @Test
  void theCutIntoBlocksChangesTheMapOnlyByRounding() {
    GlobalSolver solver = new GlobalSolver(Draft.of(QUICK, draft -> draft.sweeps = 1), 2, 0);

    Sweeps whole =
        solver.solve(
            MemorySample.of(LINE),
            MemorySample.of(BENT),
            Optional.empty(),
            Optional.empty(),
            sweeps -> {},
            Progress.SILENT);
    Sweeps cut =
        solver.solve(
            MemorySample.of(LINE, 67),
            MemorySample.of(BENT, 53),
            Optional.empty(),
            Optional.empty(),
            sweeps -> {},
            Progress.SILENT);

    assertThat(Draws.meanDistance(image(whole, LINE), image(cut, LINE), 1)).isLessThan(1e-8);
  }

  @Test
  void aMapThatStandsStillShortOfTheTargetHasNotConverged() {
    PaperSettings feeble =
        Draft.of(
            QUICK,
            draft -> {
              draft.layers = 1;
              draft.steps = 1;
              draft.update = Update.EXPLICIT;
            });

    Sweeps sweeps = solve(feeble, LINE, Draws.image(2, 100, 1, x -> new double[] {x[0] + 2}));

    assertThat(sweeps.history().get(2).change()).isZero();
    assertThat(sweeps.converged()).isFalse();
  }

  @Test
  void aRandomPairingOfEqualSamplesIsAPermutation() {
    try (Nodes nodes = Nodes.randomPairing(MemorySample.of(LINE, 64), MemorySample.of(BENT), 1)) {
      double[] partners = ((MemorySample) nodes.at(1)).collect().columns()[0];

      assertThat(partners)
          .containsExactlyInAnyOrder(BENT.columns()[0])
          .isNotEqualTo(BENT.columns()[0]);
    }
  }

  @Test
  void bothStartsHonourTheWeights() {
    MemorySample source = MemorySample.of(Block.ofRows(new double[100][1]));
    MemorySample target =
        MemorySample.of(Block.ofRows(new double[][] {{4}, {8}, {1e9}}, new double[] {30, 10, 0}));

    for (Nodes nodes :
        List.of(Nodes.randomPairing(source, target, 0), Nodes.mixtures(source, target))) {
      assertThat(Moments.of(nodes.at(0.2)).mean()[0]).isCloseTo(0.2 * 5, within(1e-12));
    }
  }

  @Test
  void refusesSettingsOutOfRange() {
    assertThatThrownBy(() -> Draft.of(QUICK, draft -> draft.epsilon = Double.NaN))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("epsilon");
    PaperSettings heavy =
        Draft.of(
            QUICK,
            draft -> {
              draft.family = Family.GENERAL;
              draft.gaussians = 20;
            });
    assertThatThrownBy(() -> solve(heavy, Draws.normal(1, 30, 16), Draws.normal(2, 30, 16)))
        .hasMessageContaining("fewer Gaussians");
  }

  private static double[] sheared(double[] x, double shear) {
    double[] y = new double[x.length];
    Arrays.setAll(y, j -> shear + (0.6 + 0.15 * j) * x[j] + (j > 0 ? shear * x[j - 1] : 0));
    return y;
  }

  private static Block weighted(Block block) {
    return block.withWeights(new Random(9).doubles(block.size()).toArray());
  }

  private static RealMatrix root(RealMatrix matrix) {
    return new EigenDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5))
        .getSquareRoot();
  }
}
