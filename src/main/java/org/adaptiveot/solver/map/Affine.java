package org.adaptiveot.solver.map;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Kernel;

/** The layer matrix·x + shift: the gradient of a convex quadratic if the matrix is positive. */
public record Affine(double[][] matrix, double[] shift) implements Layer {
  public Affine {
    int d = shift.length;
    if (matrix.length != d || Arrays.stream(matrix).anyMatch(row -> row.length != d)) {
      throw new IllegalArgumentException("An affine layer's matrix and shift differ in dimension");
    }
  }

  @Override
  public Block apply(Block block) {
    Kernel kernel = Kernel.chosen();
    double[][] images = new double[shift.length][block.size()];
    for (int j = 0; j < shift.length; j++) {
      Arrays.fill(images[j], shift[j]);
      for (int k = 0; k < shift.length; k++) {
        kernel.scaleAdd(matrix[j][k], block.columns()[k], images[j], images[j], block.size());
      }
    }
    return block.withColumns(images);
  }

  @Override
  public double[] apply(double[] x) {
    return Dense.plus(shift, 1, Dense.times(matrix, x));
  }

  @Override
  public double[][] jacobian(double[] x) {
    return Dense.copy(matrix);
  }
}
