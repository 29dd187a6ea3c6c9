package org.adaptiveot.solver.map;

import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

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
    Block images = block.times(matrix);
    for (int j = 0; j < shift.length; j++) {
      Dense.addTo(images.columns()[j], 0, shift[j], Dense.filled(block.size(), 1));
    }
    return images;
  }

  @Override
  public double[][] jacobian(double[] x) {
    return Dense.copy(matrix);
  }
}
