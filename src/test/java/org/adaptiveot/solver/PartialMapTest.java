package org.adaptiveot.solver;

import static org.adaptiveot.solver.Draws.fit;
import static org.adaptiveot.solver.Draws.image;
import static org.adaptiveot.solver.Draws.normal;
import static org.adaptiveot.solver.Draws.uvp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.solver.map.KeptRegion;
import org.adaptiveot.solver.map.Overlap;
import org.junit.jupiter.api.Test;

class PartialMapTest {
  private static final Settings PARTIAL = Draws.settings("partial", true);
  private static final Block SOURCE = normal(1000, 2, 1);
  private static final Block TARGET = image(normal(1000, 2, 2), Draws::split);
  private static final Block PROBE = normal(1000, 2, 3);
  private static final Block TRUTH = image(PROBE, Draws::split);

  @Test
  void straysStayOutOfTheFit() {
    Block strays = cluster(110, 6, -6);
    Block source = Block.joined(List.of(strays, SOURCE));
    Block target = Block.joined(List.of(TARGET, cluster(250, -6, 6)));
    Fit fit = fit(source, target, PARTIAL);
    Fit.Partial partial = fit.partial().orElseThrow();
    assertThat(uvp(fit.map().apply(PROBE), TRUTH)).isLessThan(1.5);
    assertThat(partial.overlap().source().kept(strays)).containsOnly(0);
    assertThat(partial.sourceShare()).isCloseTo(0.9, within(0.01));
    assertThat(partial.targetShare()).isCloseTo(0.8, within(0.01));
  }

  @Test
  void straysTwoRadiiAwayDoNotTakePartInTheFirstAlignment() {
    // A flat sample, whose strays lie off its plane and nearer than its core's limit.
    Block flat = image(SOURCE, u -> new double[] {u[0], 0.1 * u[1]});
    Block strays = image(cluster(110, 0, 0), u -> new double[] {0.5 * u[0], 2 + 0.1 * u[1]});
    Block other = image(normal(1000, 2, 4), u -> new double[] {u[0], 0.3 * u[1]});
    KeptRegion region = overlap(Block.joined(List.of(strays, flat)), other, 0).source();

    assertThat(region.kept(strays)).containsOnly(0);
  }

  @Test
  void cellsOfEqualPointsAreKept() {
    Block tied = Draws.eachValue(SOURCE, value -> Math.rint(2 * value) / 3);

    assertThat(Arrays.stream(overlap(tied, tied, 0).source().kept(tied)).average().orElseThrow())
        .isGreaterThan(0.99);
  }

  @Test
  void cleanSamplesAreKeptButNotAPointFarFromThem() {
    KeptRegion region = overlap(SOURCE, TARGET, 0).source();
    assertThat(Arrays.stream(region.kept(PROBE)).average().orElseThrow()).isGreaterThan(0.99);
    assertThat(region.kept(cluster(5, 40, 0))).containsOnly(0);
  }

  @Test
  void aFarModeThatBothSamplesHaveIsKept() {
    Block far = cluster(200, 30, 0);
    Overlap overlap =
        overlap(
            Block.joined(List.of(SOURCE, far)),
            Block.joined(List.of(normal(1000, 2, 4), cluster(200, 33, 1))),
            0);
    assertThat(overlap.source().kept(far)).containsOnly(1);
  }

  @Test
  void aGivenShareIsWhatIsLeftOut() {
    Block strays = cluster(50, 6, -6);
    Block source = Block.joined(List.of(strays, SOURCE));
    KeptRegion region = overlap(source, TARGET, 0.3).source();
    assertThat(Arrays.stream(region.kept(source)).average().orElseThrow())
        .isCloseTo(0.7, within(0.03));
    assertThat(region.kept(strays)).containsOnly(0);
  }

  private static Overlap overlap(Block source, Block target, double strays) {
    return OverlapSearch.between(
        MemorySample.of(source), MemorySample.of(target), new double[] {1, 1}, strays, 0);
  }

  private static Block cluster(int size, double x, double y) {
    return image(normal(size, 2, size), u -> new double[] {x + 0.3 * u[0], y + 0.3 * u[1]});
  }
}
