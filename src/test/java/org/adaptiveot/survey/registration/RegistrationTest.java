package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.motion.Scan.HILLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.motion.Scan;
import org.adaptiveot.survey.registration.BlockMatch.Reading;
import org.adaptiveot.survey.registration.Registration.Status;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.RotationOrder;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
  private static final double SIDE = 80;

  private static Scan hills(long seed) {
    return new Scan(seed, SIDE).surface(RUGGED, 2, 0);
  }

  /** Hills with no two places alike, and no symmetry. */
  private static final DoubleBinaryOperator RUGGED = bumps(7);

  private static DoubleBinaryOperator bumps(long seed) {
    double[][] waves = new double[12][];
    Random random = new Random(seed);
    Arrays.setAll(
        waves,
        k ->
            new double[] {
              random.nextGaussian(0, 0.3), random.nextGaussian(0, 0.3), random.nextDouble(7)
            });
    return (x, y) ->
        Arrays.stream(waves).mapToDouble(w -> 0.4 * Math.sin(w[0] * x + w[1] * y + w[2])).sum();
  }

  private static Transform about(double... parameters) {
    return new Transform(
        new double[] {SIDE / 2, SIDE / 2, 0}, Arrays.copyOf(parameters, Transform.PARAMETERS));
  }

  private static Scan carried(Scan scan, Transform transform) {
    return scan.moved(
        p -> {
          double[] q = new double[3];
          transform.forward(p[0], p[1], p[2], q);
          return new double[] {q[0] - p[0], q[1] - p[1], q[2] - p[2]};
        });
  }

  private static Registration register(Scan before, Scan after, RegistrationModel model) {
    return HeldPair.of(List.of(new Patch(before.cloud(), after.cloud()))).register(model);
  }

  private static Registration register(Scan before, Scan after) {
    return register(before, after, RegistrationModel.AUTO);
  }

  /** The largest error at the corners of the square. */
  private static double error(Registration found, Transform truth) {
    double largest = 0;
    for (int corner = 0; corner < 4; corner++) {
      double[] place = {SIDE * (corner & 1), SIDE * (corner >> 1), 0};
      double[] image = new double[3];
      truth.forward(place[0], place[1], 0, image);
      found.forward(place);
      largest = Math.max(largest, Math.sqrt(Dense.squaredDistance(place, image)));
    }
    return largest;
  }

  static Stream<Arguments> misfits() {
    return Stream.of(
        arguments(about(7, -5, 4), RegistrationModel.SHIFT),
        arguments(about(0, 0, 45), RegistrationModel.SHIFT),
        arguments(about(0.3, 0.2, 0.1, 0.005, -0.004, 0.04), RegistrationModel.RIGID),
        arguments(about(25, -10, 4, 0, 0, 2.2), RegistrationModel.RIGID),
        arguments(about(500_000, 5_000_000, 300, 0, 0, -1), RegistrationModel.RIGID),
        arguments(about(0.3, 0.2, 0.1, 0, 0, 0, 0.015), RegistrationModel.SCALE));
  }

  @ParameterizedTest
  @MethodSource("misfits")
  void findsAnyStartWithTheSimplestModel(Transform truth, RegistrationModel simplest) {
    Registration found = register(hills(1), carried(hills(2), truth));
    assertThat(found.status()).isEqualTo(Status.CONVERGED);
    assertThat(found.model()).isEqualTo(simplest);
    assertThat(error(found, truth)).isLessThan(0.04);
    assertThat(found.horizontalUncertainty()).isBetween(error(found, truth), 0.15);
  }

  @Test
  void aFixedModelIsKeptAndADomeIsFittedOnlyWhenAsked() {
    Transform truth = about(0.3, 0, 0.1, 0, 0, 0, 0, -2e-4);
    Scan after = carried(hills(2), truth);
    assertThat(error(register(hills(1), after, RegistrationModel.DOME), truth)).isLessThan(0.04);
    assertThat(register(hills(1), after).transform().parameter(Transform.DOME)).isZero();
    assertThat(register(hills(1), hills(2), RegistrationModel.SCALE).model())
        .isEqualTo(RegistrationModel.SCALE);
    assertThat(error(register(hills(1), after, RegistrationModel.NONE), Transform.IDENTITY))
        .isZero();
  }

  private static Scan creeping(Transform truth) {
    return carried(
        hills(2).moved(p -> p[0] < SIDE / 3 ? new double[3] : new double[] {0.5, 2, -0.3}), truth);
  }

  @Test
  void stableGroundMayBeAMinority() {
    Transform truth = about(0.3, -0.2, 0.1);
    Registration found = register(hills(1), creeping(truth));
    assertThat(error(found, truth)).isLessThan(0.05);
    assertThat(found.stableShare()).isBetween(0.2, 0.45);
    assertThat(found.places())
        .filteredOn(Registration.Place::stable)
        .allMatch(p -> p.x() < SIDE / 3 + p.size() / 2);
  }

  @Test
  void aMarginFixesTheWholeSurveyLessWellThanAllOfItWould() {
    Transform truth = about(0.3, -0.2, 0.1);
    Registration whole = register(hills(1), carried(hills(2), truth));
    Registration margin = register(hills(1), creeping(truth));
    assertThat(margin.horizontalUncertainty()).isGreaterThan(1.5 * whole.horizontalUncertainty());
  }

  @Test
  void aBlockThatAgreesAmidMovingGroundIsNotAdmitted() {
    List<BlockMatch> blocks = new ArrayList<>();
    for (int x = 0; x < 12; x++) {
      for (int y = 0; y < 6; y++) {
        double sunk = x < 4 || (x == 9 && y == 3) ? 0 : -1;
        Reading rise = new Reading(new double[] {0, 0, 1}, sunk, 1e-4, BlockMatch.Kind.NORMAL);
        blocks.add(new BlockMatch(new double[] {x + 0.5, y + 0.5, 0}, 1, 1, List.of(rise)));
      }
    }
    RobustFit fit = new RobustFit(SharedGround.of(blocks), 0.1, 0.01, Transform.IDENTITY, 0);
    assertThat(Surroundings.amidStableGround(fit, blocks, Transform.IDENTITY))
        .isEqualTo(blocks.subList(0, 4 * 6));
  }

  @Test
  void gentleSlopesShowASlightTurn() {
    DoubleBinaryOperator gentle = (x, y) -> RUGGED.applyAsDouble(x, y) / 2;
    Transform truth = about(0.1, 0, 0.05, 0, 0, 0.003);
    Scan after = carried(new Scan(2, SIDE).surface(gentle, 2, 0), truth);
    Registration found = register(new Scan(1, SIDE).surface(gentle, 2, 0), after);
    assertThat(found.transform().parameter(Transform.KAPPA)).isCloseTo(0.003, within(5e-4));
  }

  @Test
  void aNoisierScannerDoesNotLowerBareGround() {
    Random noise = new Random(3);
    Scan after = hills(2).moved(p -> new double[] {0, 0, noise.nextGaussian(0, 0.12)});
    assertThat(register(hills(1), after).transform().parameter(Transform.Z))
        .isCloseTo(0, within(0.01));
  }

  @Test
  void theUsersStableGroundOverridesOurs() {
    Patch patch = new Patch(hills(1).cloud(), creeping(Transform.IDENTITY).cloud());
    Registration found =
        new HeldPair(List.of(patch), (x, y) -> x > SIDE / 2).register(RegistrationModel.AUTO);
    assertThat(error(found, about(0.5, 2, -0.3))).isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 100})
  void theResultScalesWithTheSurvey(double factor) {
    Transform truth = about(0.3, 0.2, 0.1, 0.005, -0.004, 0.04);
    Transform zoom =
        new Transform(new double[3], new double[] {0, 0, 0, 0, 0, 0, Math.log(factor), 0});
    Registration plain = register(hills(1), carried(hills(2), truth));
    Registration zoomed =
        register(carried(hills(1), zoom), carried(carried(hills(2), truth), zoom));
    double[] place = {0, 0, 0};
    double[] scaled = {0, 0, 0};
    plain.forward(place);
    zoomed.forward(scaled);
    assertThat(Dense.times(1 / factor, scaled)).containsExactly(place, within(1e-4));
    assertThat(zoomed.verticalUncertainty() / factor)
        .isCloseTo(plain.verticalUncertainty(), withinPercentage(1));
  }

  @Test
  void unrelatedGroundIsNoMatch() {
    Registration found = register(hills(1), new Scan(2, SIDE).surface(bumps(8), 2, 0));
    assertThat(found.status()).isEqualTo(Status.NO_MATCH);
    assertThat(found.message()).contains("do not match", "--stable");
    assertThat(error(found, Transform.IDENTITY)).isZero();
  }

  @Test
  void aSymmetricSiteTurnedHalfWayIsAmbiguous() {
    DoubleBinaryOperator twofold =
        (x, y) -> RUGGED.applyAsDouble(x, y) + RUGGED.applyAsDouble(SIDE - x, SIDE - y);
    Scan after = carried(new Scan(2, SIDE).surface(twofold, 2, 0), about(3, 1, 0, 0, 0, 1.4));
    Registration found = register(new Scan(1, SIDE).surface(twofold, 2, 0), after);
    assertThat(found.status()).isEqualTo(Status.AMBIGUOUS);
    assertThat(found.message()).contains("180 degrees");
  }

  @Test
  void barePlanesFixTheirHeightAndAdmitTheRest() {
    Scan after = new Scan(2, SIDE).surface(Scan.LEVEL, 2, 0).shifted(6, 3, 0.2);
    Registration found = register(new Scan(1, SIDE).surface(Scan.LEVEL, 2, 0), after);
    assertThat(found.transform().parameter(Transform.Z)).isCloseTo(0.2, within(0.005));
    assertThat(found.horizontalUncertainty()).isGreaterThan(SIDE / 2);
    assertThat(found.message()).contains("too little relief");
  }

  @Test
  void findsTheTiltAcrossFarPatchesAndIgnoresThoseThatSank() {
    List<Patch> patches = new ArrayList<>();
    for (int k = 0; k < 9; k++) {
      double[] corner = {2000.0 * (k % 3), 1500.0 * Math.floorDiv(k, 3), 0};
      double sunk = k == 0 || k == 1 || k == 3 ? 0.3 : 0;
      Scan before = new Scan(k, 40).surface(HILLS, 2, 0).shifted(corner);
      Scan after = new Scan(k + 9, 40).surface(HILLS, 2, 0).shifted(corner);
      after.moved(p -> new double[] {0.4, 0, 0.1 + 2e-4 * p[0] - 1e-4 * p[1] - sunk});
      patches.add(new Patch(before.cloud(), after.cloud()));
    }
    double[] far = {4000, 3000, 0};
    HeldPair.of(patches).register(RegistrationModel.AUTO).forward(far);
    assertThat(far).containsExactly(new double[] {4000.4, 3000, 0.6}, within(0.02));
  }

  @Test
  void estimatesTheMisalignmentOfStripsAsTheRegistrationError() {
    Scan after = new Scan(2, 150).surface(Scan.LEVEL, 3, 0);
    after.moved(p -> new double[] {0, 0, 0.06 * Math.sin(p[0] / 7) * Math.sin(p[1] / 6)});
    Registration found = register(new Scan(1, 150).surface(Scan.LEVEL, 3, 0), after);
    assertEquals(0.03, found.registrationError(), 0.015);
  }

  @Test
  void aTransformAgreesWithItsMatrixItsInverseAndFiniteDifferences() {
    Transform similar = about(1, 2, 3, 0.2, -0.3, 2, 0.1);
    double[] place = {5, 70, 9};
    double[] image = new double[3];
    similar.forward(5, 70, 9, image);
    Vector3D turned =
        new Rotation(RotationOrder.ZYX, RotationConvention.VECTOR_OPERATOR, 2, -0.3, 0.2)
            .applyTo(new Vector3D(-35, 30, 9));
    assertThat(image)
        .containsExactly(
            new Vector3D(41, 42, 3).add(Math.exp(0.1), turned).toArray(), within(1e-9));
    double[] again = new double[3];
    Transform.ofMatrix(similar.matrix()).forward(5, 70, 9, again);
    assertThat(again).containsExactly(image, within(1e-9));

    Transform domed = about(1, 2, 3, 0.2, -0.3, 2, 0.1, 1e-3);
    domed.forward(5, 70, 9, image);
    domed.backward(image[0], image[1], image[2], again);
    assertThat(again).containsExactly(place, within(1e-9));
    double[] along = {0.6, 0, 0.8};
    double[] gradient = new double[Transform.PARAMETERS];
    domed.gradient(place, image, along, gradient);
    for (int k = 0; k < gradient.length; k++) {
      double[] nudged = domed.parameters();
      nudged[k] += 1e-7;
      domed.with(nudged).forward(5, 70, 9, again);
      assertEquals((Dense.dot(along, again) - Dense.dot(along, image)) / 1e-7, gradient[k], 1e-3);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 10, 400})
  void readsTheSpacingOfGroundAndOfCliffsAlike(double density) {
    double spacing = 1 / Math.sqrt(density);
    Scan ground = new Scan(1, 100 * spacing).surface(Scan.LEVEL, density, 0).shifted(0, 0, 0.1);
    Scan cliff = new Scan(2, 100 * spacing).surface(Scan.LEVEL, density, 0).shifted(0, 0, 0.1);
    Scales scales =
        Scales.of(List.of(PatchStats.at(new Patch(ground.cloud(), cliff.upright().cloud()))));
    assertEquals(spacing, scales.beforeSpacing(), 0.1 * spacing);
    assertEquals(spacing, scales.afterSpacing(), 0.1 * spacing);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void refusesScalesThatAreNotLengths(double length) {
    Scales scales = Scales.of(List.of());
    assertThrows(InputException.class, () -> scales.withLens(length));
    assertThrows(InputException.class, () -> scales.withMaxShift(length));
  }
}
