package org.adaptiveot.game;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.adaptiveot.math.Dense;

/**
 * A player's function at one value of its parameters: ψ at α for the mover, g at β for the
 * adversary.
 */
public final class Strategy implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int dimension;
  private final Term[] terms;

  /** Where each term's parameters start, and last of all their number. */
  private final int[] starts;

  private final double[] amplitudes;

  private Strategy(int dimension, List<? extends Term> terms) {
    this.dimension = dimension;
    this.terms = terms.toArray(new Term[0]);
    starts = new int[terms.size() + 1];
    amplitudes = new double[terms.size()];
    for (int t = 0; t < terms.size(); t++) {
      starts[t + 1] = starts[t] + terms.get(t).parameters().length;
      amplitudes[t] = terms.get(t).amplitude();
    }
  }

  /** The parameters are the linear part, the quadratic's upper triangle, then each Gaussian's. */
  public static Strategy mover(Expansion psi, Freedom freedom) {
    return new Strategy(psi.dimension(), termsOf(psi, freedom));
  }

  /** The parameters are the constant, then as for the mover. */
  public static Strategy adversary(Expansion g, Freedom freedom) {
    List<Term> terms = termsOf(g, freedom);
    terms.add(0, new ConstantTerm(g.constant()));
    return new Strategy(g.dimension(), terms);
  }

  /** A combination of predetermined features, whose coefficients start at zero. */
  public static Strategy combining(int dimension, List<Feature> features) {
    return new Strategy(dimension, features.stream().map(f -> new FeatureTerm(f, 0)).toList());
  }

  private static List<Term> termsOf(Expansion function, Freedom freedom) {
    List<Term> terms = new ArrayList<>();
    terms.add(new QuadraticTerm(function.linear(), function.quadratic()));
    for (Gaussian gaussian : function.gaussians()) {
      terms.add(new GaussianTerm(gaussian, freedom));
    }
    return terms;
  }

  /** The number of parameters. */
  public int size() {
    return starts[terms.length];
  }

  public double[] parameters() {
    double[] parameters = new double[size()];
    for (int t = 0; t < terms.length; t++) {
      Dense.addTo(parameters, starts[t], 1, terms[t].parameters());
    }
    return parameters;
  }

  /** The strategy whose parameters are ours plus those of {@code step} that start at an index. */
  public Strategy moved(double[] step, int from) {
    List<Term> moved = new ArrayList<>();
    for (int t = 0; t < terms.length; t++) {
      double[] part = Arrays.copyOfRange(step, from + starts[t], from + starts[t + 1]);
      moved.add(terms[t].with(Dense.plus(terms[t].parameters(), 1, part)));
    }
    return new Strategy(dimension, moved);
  }

  /** The function of a strategy that was made from an expansion. */
  public Expansion expansion() {
    double constant = 0;
    QuadraticTerm polynomial =
        new QuadraticTerm(new double[dimension], new double[dimension][dimension]);
    List<Gaussian> gaussians = new ArrayList<>();
    for (Term term : terms) {
      if (term instanceof ConstantTerm) {
        constant = term.amplitude();
      } else if (term instanceof QuadraticTerm quadratic) {
        polynomial = quadratic;
      } else if (term instanceof GaussianTerm bump) {
        gaussians.add(bump.gaussian());
      } else {
        throw new IllegalStateException("Predetermined features are not an expansion");
      }
    }
    return new Expansion(constant, polynomial.linear(), polynomial.quadratic(), gaussians);
  }

  boolean hasConstant() {
    return terms[0] instanceof ConstantTerm;
  }

  /** The indices of the terms that are not linear in their parameters. */
  int[] curvedTerms() {
    int[] curved = new int[terms.length];
    int count = 0;
    for (int t = 0; t < terms.length; t++) {
      if (!terms[t].isLinear()) {
        curved[count++] = t;
      }
    }
    return Arrays.copyOf(curved, count);
  }

  Term term(int index) {
    return terms[index];
  }

  /** The index of a term's first parameter. */
  int start(int term) {
    return starts[term];
  }

  /** {@link Term#chain} for all the terms, block by block. */
  double[][] chain() {
    double[][] chain = new double[size()][size()];
    for (int t = 0; t < terms.length; t++) {
      Dense.addTo(chain, starts[t], starts[t], 1, terms[t].chain());
    }
    return chain;
  }

  OnTile at(RowAlgebra rows, Row[] x) {
    return new OnTile(rows, x);
  }

  /** The function on one tile of points. */
  final class OnTile {
    private final RowAlgebra rows;
    private final Term.Jet[] jets = new Term.Jet[terms.length];

    private OnTile(RowAlgebra rows, Row[] x) {
      this.rows = rows;
      for (int t = 0; t < terms.length; t++) {
        jets[t] = terms[t].at(rows, x);
      }
    }

    Term.Jet jet(int term) {
      return jets[term];
    }

    Row value() {
      Row[] values = new Row[jets.length];
      for (int t = 0; t < jets.length; t++) {
        values[t] = jets[t].value();
      }
      return rows.combination(amplitudes, values, 0);
    }

    Row[] gradient() {
      Row[] gradient = new Row[dimension];
      Row[] parts = new Row[jets.length];
      for (int i = 0; i < dimension; i++) {
        for (int t = 0; t < jets.length; t++) {
          parts[t] = jets[t].gradient(i);
        }
        gradient[i] = rows.combination(amplitudes, parts, 0);
      }
      return gradient;
    }

    Row hessian(int i, int j) {
      Row sum = rows.zero;
      for (int t = jets.length - 1; t >= 0; t--) {
        sum = jets[t].plusHessian(i, j, sum);
      }
      return sum;
    }

    Row[] features() {
      return gathered(Term.Jet::features);
    }

    /** The derivative of each feature in xᵢ. */
    Row[] slopes(int i) {
      return gathered(jet -> jet.slopes(i));
    }

    private Row[] gathered(Function<Term.Jet, Row[]> part) {
      Row[] all = new Row[size()];
      for (int t = 0; t < jets.length; t++) {
        System.arraycopy(part.apply(jets[t]), 0, all, starts[t], starts[t + 1] - starts[t]);
      }
      return all;
    }
  }
}
