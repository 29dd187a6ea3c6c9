package org.adaptiveot.solver.map;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/**
 * The gradient of a convex quadratic plus Σ term(whitening·x). Models of formats 1 and 2 hold it.
 */
public record ConvexLayer(Affine affine, double[][] whitening, List<ConvexTerm> terms)
    implements Layer {
  public ConvexLayer {
    terms = List.copyOf(terms);
    if (whitening.length == 0
        || Arrays.stream(whitening).anyMatch(row -> row.length != affine.shift().length)
        || terms.stream().anyMatch(term -> term.dimension() != whitening.length)) {
      throw new IllegalArgumentException("The parts of a convex layer differ in dimension");
    }
  }

  @Override
  public Block apply(Block block) {
    double[][] columns = block.columns();
    double[][] images = affine.apply(block).columns();
    Jet jet = new Jet(whitening.length);
    double[] x = new double[columns.length];
    double[] u = new double[whitening.length];
    double[] move = new double[columns.length];
    for (int i = 0; i < block.size(); i++) {
      for (int j = 0; j < x.length; j++) {
        x[j] = columns[j][i];
        move[j] = 0;
      }
      addMove(x, u, jet, move);
      for (int j = 0; j < x.length; j++) {
        images[j][i] += move[j];
      }
    }
    return block.withColumns(images);
  }

  @Override
  public double[] apply(double[] x) {
    double[] image = affine.apply(x);
    addMove(x, new double[whitening.length], new Jet(whitening.length), image);
    return image;
  }

  @Override
  public double[][] jacobian(double[] x) {
    Jet jet = new Jet(whitening.length);
    double[] u = Dense.times(whitening, x);
    terms.forEach(term -> term.addTo(jet, u));
    for (int i = 0; i < u.length; i++) {
      for (int j = 0; j < i; j++) {
        jet.hessian[j][i] = jet.hessian[i][j];
      }
    }
    double[][] bend = Dense.times(Dense.transposed(whitening), Dense.times(jet.hessian, whitening));
    return Dense.plus(affine.matrix(), 1, bend);
  }

  private void addMove(double[] x, double[] u, Jet jet, double[] out) {
    for (int k = 0; k < u.length; k++) {
      u[k] = Dense.dot(whitening[k], x);
      jet.gradient[k] = 0;
    }
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).addGradientTo(jet, u);
    }
    for (int k = 0; k < u.length; k++) {
      for (int j = 0; j < out.length; j++) {
        out[j] += whitening[k][j] * jet.gradient[k];
      }
    }
  }
}
