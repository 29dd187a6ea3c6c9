package org.adaptiveot.survey.lens;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Random;
import org.adaptiveot.math.LensKernel;
import org.adaptiveot.math.Symmetric;
import org.junit.jupiter.api.Test;

class LensSumsTest {
  private static Centroids scattered(int size, double side) {
    Random random = new Random(size);
    Centroids voxels = Centroids.blank(new double[3], size, size + LensKernel.PADDING, 0);
    for (int i = 0; i < size; i++) {
      voxels.x()[i] = (float) random.nextDouble(-side, side);
      voxels.y()[i] = (float) random.nextDouble(-side, side) / 4;
      voxels.z()[i] = (float) random.nextDouble(-side, side);
      voxels.count()[i] = random.nextInt(1, 4);
    }
    return voxels;
  }

  @Test
  void theVectorKernelAgreesWithTheScalarOneAtAwkwardLengths() {
    LensKernel vector = LensKernel.chosen();
    assertNotEquals(LensKernel.scalar().getClass(), vector.getClass());
    Centroids voxels = scattered(100, 1);
    float[] centre = {0.1f, -0.2f, 0.3f};
    float[] expected = new float[LensKernel.SUMS];
    float[] found = new float[LensKernel.SUMS];
    for (int length = 0; length < 40; length++) {
      int[] runs = {3, 3 + length, 50, 50, 100 - length, 100};
      LensKernel.scalar().sum(voxels.columns(), runs, runs.length, centre, 1.2f, expected);
      vector.sum(voxels.columns(), runs, runs.length, centre, 1.2f, found);
      assertArrayEquals(expected, found, 1e-4f);
    }
  }

  @Test
  void stripsFindEveryVoxelUnderALensInAnyOrderOfAsking() {
    Centroids voxels = scattered(4000, 8);
    Strips strips = new Strips(voxels, 1);
    LensKernel kernel = LensKernel.scalar();
    float[] expected = new float[LensKernel.SUMS];
    LensMoments found = new LensMoments();
    for (Centroids centres :
        new Centroids[] {scattered(300, 9), new Strips(scattered(900, 9), 1).sorted()}) {
      for (int i = 0; i < centres.size(); i++) {
        float[] centre = {centres.x()[i], centres.y()[i], centres.z()[i]};
        kernel.sum(voxels.columns(), new int[] {0, voxels.size()}, 2, centre, 1, expected);
        strips.measure(centres.place(i), found);
        assertEquals(expected[LensKernel.MASS], found.mass, 1e-4);
        assertEquals(
            expected[LensKernel.FIRST], found.mass > 0 ? found.mass * found.mean[0] : 0, 1e-4);
      }
    }
  }

  @Test
  void axesRebuildTheMatrixTheyCameFrom() {
    Random random = new Random(5);
    double[] values = new double[3];
    double[] axes = new double[9];
    for (int trial = 0; trial < 1000; trial++) {
      double[] matrix = new double[Symmetric.SIZE];
      for (int rank = 0; rank < trial % 5; rank++) {
        Symmetric.addOuter(
            matrix, 0, 1, random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
      }
      Symmetric.decompose(matrix, 0, values, axes);
      double[] rebuilt = new double[Symmetric.SIZE];
      for (int k = 0; k < 3; k++) {
        Symmetric.addOuter(rebuilt, 0, values[k], axes[3 * k], axes[3 * k + 1], axes[3 * k + 2]);
      }
      assertArrayEquals(matrix, rebuilt, 1e-3 * Symmetric.trace(matrix, 0));
    }
  }
}
