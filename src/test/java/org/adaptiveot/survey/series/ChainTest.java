package org.adaptiveot.survey.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.adaptiveot.survey.registration.Transform;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class ChainTest {
  private static final int EPOCHS = 15;
  private static final double[] CENTRE = {500_000, 5_200_000, 800};
  private static final double RADIUS = 50;
  private static final double DEVIATION = 0.001;

  private final Random random = new Random(2);
  private final List<Transform> truth = IntStream.range(0, EPOCHS).mapToObj(this::setUp).toList();

  /** Each scan faces any way, some metres off. */
  private Transform setUp(int epoch) {
    double[] parameters = new double[Transform.PARAMETERS];
    for (int k = 0; epoch > 0 && k <= Transform.KAPPA; k++) {
      parameters[k] = random.nextGaussian() * (k < 3 ? 5 : k < Transform.KAPPA ? 0.02 : 2);
    }
    return new Transform(CENTRE, parameters);
  }

  private static RealMatrix matrix(Transform transform) {
    double[] m = transform.matrix();
    return MatrixUtils.createRealMatrix(
        IntStream.range(0, 4)
            .mapToObj(
                row -> new double[] {m[4 * row], m[4 * row + 1], m[4 * row + 2], m[4 * row + 3]})
            .toArray(double[][]::new));
  }

  private Link link(int from, int to, double deviation, double blunder) {
    RealMatrix product =
        matrix(truth.get(to)).multiply(MatrixUtils.inverse(matrix(truth.get(from))));
    double[] rows =
        IntStream.range(0, 16).mapToDouble(k -> product.getEntry(k / 4, k % 4)).toArray();
    double[] centre = truth.get(from).image(CENTRE);
    double[] parameters = Transform.ofMatrix(rows).about(centre).parameters();
    parameters[Transform.LOG_SCALE] = 0;
    double[][] covariance = new double[Transform.PARAMETERS][Transform.PARAMETERS];
    for (int k = 0; k <= Transform.KAPPA; k++) {
      double own = k < 3 ? deviation : deviation / RADIUS;
      covariance[k][k] = own * own;
      parameters[k] += own * random.nextGaussian() + (k == 0 ? blunder : 0);
    }
    return new Link(
        from, to, centre, parameters, covariance, RegistrationModel.RIGID, 0.003, 0.5, 0.01);
  }

  /** The first epoch's own links get worse as less of it is left, and then fail. */
  private List<Link> links() {
    List<Link> links = new ArrayList<>();
    for (int epoch = 1; epoch < EPOCHS; epoch++) {
      for (int partner : Chain.partners(epoch)) {
        if (partner > 0 || epoch < 10) {
          links.add(link(partner, epoch, DEVIATION * (partner == 0 ? epoch : 1), 0));
        }
      }
    }
    return links;
  }

  private static double gap(Transform one, Transform other, double[] middle) {
    double[] place = Dense.plus(middle, RADIUS, new double[] {0.6, 0.8, 0});
    return Dense.norm(Dense.plus(one.image(place), -1, other.image(place)));
  }

  private double error(Chain chain, int epoch) {
    return gap(chain.transform(epoch), truth.get(epoch), CENTRE);
  }

  @Test
  void itHoldsWhenNothingOfTheFirstEpochIsLeftAndBeatsTheNeighboursAlone() {
    double adjusted = 0;
    double plain = 0;
    for (int trial = 0; trial < 10; trial++) {
      List<Link> links = links();
      Chain whole = new Chain(links, RADIUS);
      Chain bare = new Chain(links.stream().filter(l -> l.from() == l.to() - 1).toList(), RADIUS);
      adjusted += error(whole, EPOCHS - 1) / 10;
      plain += error(bare, EPOCHS - 1) / 10;
      assertThat(links).allMatch(whole::holds);
      assertThat(error(whole, EPOCHS - 1))
          .isLessThan(2 * whole.registration(EPOCHS - 1).horizontalUncertainty());
    }
    assertThat(adjusted).isLessThan(6 * DEVIATION).isLessThan(0.7 * plain);
  }

  @Test
  void aLinkThatSettledOnMovingGroundIsOutvotedAndNamed() {
    List<Link> links = links();
    Link bad = link(6, 7, DEVIATION / 2, 0.3);
    links.replaceAll(link -> link.from() == 6 && link.to() == 7 ? bad : link);
    Chain chain = new Chain(links, RADIUS);

    assertThat(IntStream.range(1, EPOCHS)).allMatch(epoch -> error(chain, epoch) < 0.01);
    assertThat(links.stream().filter(link -> !chain.holds(link))).containsExactly(bad);
    assertThat(chain.isDoubtful(7)).isFalse();
  }

  @Test
  void anEpochWhoseLinksAllDisagreeIsDoubtful() {
    List<Link> links = links();
    int last = EPOCHS - 1;
    links.replaceAll(
        l -> l.to() == last ? link(l.from(), last, DEVIATION, 0.2 * (last - l.from())) : l);
    Chain chain = new Chain(links, RADIUS);

    assertThat(IntStream.range(1, EPOCHS).filter(chain::isDoubtful)).containsExactly(last);
  }

  @Test
  void theTransformBetweenTwoEpochsIsTheirLinks() {
    List<Link> exact = IntStream.range(1, EPOCHS).mapToObj(k -> link(k - 1, k, 1e-7, 0)).toList();
    Link skipping = link(3, 9, 1e-7, 0);

    assertThat(gap(new Chain(exact, RADIUS).between(3, 9), skipping.transform(), skipping.centre()))
        .isLessThan(1e-5);
  }
}
