package org.adaptiveot.solver.auto;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.ConvexLayer;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.Jet;

/**
 * A convex quadratic plus convex terms, as it is being fitted in a {@link GaussianMap}'s
 * coordinates. Its parameters are the shift, the matrix's lower triangle row by row, then each
 * term's.
 */
record ConvexPotential(Affine quadratic, List<ConvexTerm> terms) implements Serializable {
  ConvexPotential {
    terms = List.copyOf(terms);
  }

  static ConvexPotential diagonal(double[] slopes) {
    double[][] matrix = new double[slopes.length][slopes.length];
    for (int i = 0; i < slopes.length; i++) {
      matrix[i][i] = slopes[i];
    }
    return new ConvexPotential(new Affine(matrix, new double[slopes.length]), List.of());
  }

  int dimension() {
    return quadratic.shift().length;
  }

  int size() {
    return start(terms.size());
  }

  /** Where a term's parameters start. */
  int start(int term) {
    int start = dimension() * (dimension() + 3) / 2;
    for (int t = 0; t < term; t++) {
      start += terms.get(t).size();
    }
    return start;
  }

  /** Where the matrix's entry stands among the parameters, for a column up to the row. */
  int place(int row, int column) {
    return dimension() + row * (row + 1) / 2 + column;
  }

  /** This potential with a term in place of another, or after the last. */
  ConvexPotential with(int index, ConvexTerm term) {
    List<ConvexTerm> others = new ArrayList<>(terms);
    if (index == terms.size()) {
      others.add(term);
    } else {
      others.set(index, term);
    }
    return new ConvexPotential(quadratic, others);
  }

  ConvexPotential without(int index) {
    List<ConvexTerm> others = new ArrayList<>(terms);
    others.remove(index);
    return new ConvexPotential(quadratic, others);
  }

  double[] parameters() {
    double[] parameters = Arrays.copyOf(quadratic.shift(), size());
    for (int i = 0; i < dimension(); i++) {
      System.arraycopy(quadratic.matrix()[i], 0, parameters, place(i, 0), i + 1);
    }
    for (int t = 0; t < terms.size(); t++) {
      System.arraycopy(terms.get(t).parameters(), 0, parameters, start(t), terms.get(t).size());
    }
    return parameters;
  }

  ConvexPotential withParameters(double[] parameters) {
    List<ConvexTerm> others = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      others.add(terms.get(t).withParameters(parameters, start(t)));
    }
    return new ConvexPotential(
        new Affine(matrixOf(parameters), Arrays.copyOf(parameters, dimension())), others);
  }

  /** The symmetric matrix that these parameters hold. */
  double[][] matrixOf(double[] parameters) {
    double[][] matrix = new double[dimension()][dimension()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = parameters[place(i, j)];
        matrix[j][i] = matrix[i][j];
      }
    }
    return matrix;
  }

  /** The gradient, as a layer in the samples' own frames. */
  ConvexLayer layer(GaussianMap coordinates) {
    Affine affine = coordinates.layerWith(quadratic.matrix(), quadratic.shift());
    return new ConvexLayer(affine, coordinates.whitening(), terms);
  }

  void expand(double[] u, Jet jet) {
    jet.start(quadratic, u);
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).addTo(jet, u);
    }
  }

  /** Writes the value's derivative in each parameter. */
  void features(double[] u, Jet workspace, double[] out) {
    int at = u.length;
    for (int i = 0; i < u.length; i++) {
      out[i] = u[i];
      for (int j = 0; j < i; j++) {
        out[at++] = u[i] * u[j];
      }
      out[at++] = u[i] * u[i] / 2;
    }
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).features(u, workspace, out, at);
      at += terms.get(t).size();
    }
  }

  /** The features at each point, one array for each parameter. */
  double[][] features(double[][] points) {
    Jet workspace = new Jet(dimension());
    double[][] rows = new double[points.length][size()];
    for (int i = 0; i < points.length; i++) {
      features(points[i], workspace, rows[i]);
    }
    return Dense.transposed(rows);
  }

  /** Writes the derivative of the gradient's entry i in each parameter to {@code out[i]}. */
  void moves(double[] u, Jet workspace, double[][] out) {
    int at = start(0);
    for (int i = 0; i < u.length; i++) {
      Arrays.fill(out[i], 0, at, 0);
      out[i][i] = 1;
      for (int j = 0; j < u.length; j++) {
        out[i][place(Math.max(i, j), Math.min(i, j))] = u[j];
      }
    }
    for (int t = 0; t < terms.size(); t++) {
      terms.get(t).moves(u, workspace, out, at);
      at += terms.get(t).size();
    }
  }
}
