package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.motion.Played.layerOf;
import static org.adaptiveot.survey.motion.Scan.HILLS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.motion.Scan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
  @Test
  void reachesAnOffsetNearTheLargestShift() {
    Scan after = new Scan(2, 120).surface(HILLS, 1, 0).shifted(7, -5, 4);
    Registration layer =
        layerOf(List.of(new Patch(new Scan(1, 120).surface(HILLS, 1, 0).cloud(), after.cloud())));
    assertArrayEquals(
        new double[] {7, -5, 4}, new double[] {layer.dx(), layer.dy(), layer.dz()}, 0.03);
    assertTrue(layer.converged());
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
    Registration layer = layerOf(patches);
    assertEquals(0.1, layer.dz(0, 0), 0.01);
    assertEquals(0.6, layer.dz(4000, 3000), 0.01);
    assertEquals(0.4, layer.dx(), 0.02);
  }

  @Test
  void estimatesTheMisalignmentOfStripsAsTheRegistrationError() {
    Scan after = new Scan(2, 150).surface(Scan.LEVEL, 3, 0);
    after.moved(p -> new double[] {0, 0, 0.06 * Math.sin(p[0] / 7) * Math.sin(p[1] / 6)});
    Registration layer =
        layerOf(
            List.of(new Patch(new Scan(1, 150).surface(Scan.LEVEL, 3, 0).cloud(), after.cloud())));
    assertEquals(0.03, layer.registrationError(), 0.015);
  }

  @Test
  void withNoPatchesFindsNoMotionAndNoCertainty() {
    Registration layer = layerOf(List.of());
    assertEquals(0, layer.dz());
    assertEquals(Scales.of(List.of()).maxShift(), layer.verticalUncertainty());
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
