package org.adaptiveot.game;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;

/**
 * A player's function at one value of its parameters: ψ at α for the mover, g at β for the
 * adversary.
 */
public final class Strategy implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Term[] terms;

  /** Where each term's parameters start, and last of all their number. */
  private final int[] starts;

  private final double[] amplitudes;

  private Strategy(List<? extends Term> terms) {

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
    return of(psi, freedom);
  }

  /** The parameters are the constant, then as for the mover. */
  public static Strategy adversary(Expansion g, Freedom freedom) {
    return of(g, freedom, g.constant());
  }

  /** A combination of predetermined features, whose coefficients start at zero. */
  public static Strategy combining(List<Feature> features) {
    return new Strategy(features.stream().map(f -> new FeatureTerm(f, 0)).toList());
  }

  private static Strategy of(Expansion function, Freedom freedom, double... constant) {
    List<Term> terms = new ArrayList<>();
    terms.add(new QuadraticTerm(constant, function.linear(), function.quadratic()));
    for (Gaussian gaussian : function.gaussians()) {
      terms.add(new GaussianTerm(gaussian, freedom));
    }
    return new Strategy(terms);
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
    return new Strategy(moved);
  }

  /** The function of a strategy that was made from an expansion. */
  public Expansion expansion() {
    QuadraticTerm polynomial = (QuadraticTerm) terms[0];
    return new Expansion(
        Dense.sum(polynomial.constant()),
        polynomial.linear(),
        polynomial.quadratic(),
        Arrays.stream(terms).skip(1).map(term -> ((GaussianTerm) term).gaussian()).toList());
  }

  /** The indices of the terms that are not linear in their parameters. */
  int[] curvedTerms() {
    return IntStream.range(0, terms.length).filter(t -> !terms[t].isLinear()).toArray();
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

  OnTile at(RowAlgebra rows, double[][] x) {
    return new OnTile(rows, x);
  }

  /** The function on one tile of points. */
  final class OnTile {
    private final RowAlgebra rows;
    private final int dimension;
    private final Term.Jet[] jets = new Term.Jet[terms.length];

    private OnTile(RowAlgebra rows, double[][] x) {
      this.rows = rows;
      dimension = x.length;
      for (int t = 0; t < terms.length; t++) {
        jets[t] = terms[t].at(rows, x);
      }
    }

    Term.Jet jet(int term) {
      return jets[term];
    }

    double[] value() {
      return summed(Term.Jet::value);
    }

    double[][] gradient() {
      double[][] gradient = new double[dimension][];
      Arrays.setAll(gradient, i -> summed(jet -> jet.gradient(i)));
      return gradient;
    }

    double[] hessian(int i, int j) {
      return summed(jet -> jet.hessian(i, j));
    }

    private double[] summed(Function<Term.Jet, double[]> part) {
      double[][] parts = new double[jets.length][];
      Arrays.setAll(parts, t -> part.apply(jets[t]));
      return rows.combination(amplitudes, parts, 0);
    }

    double[][] features() {
      return gathered(Term.Jet::features);
    }

    /** The derivative of each feature in xᵢ. */
    double[][] slopes(int i) {
      return gathered(jet -> jet.slopes(i));
    }

    private double[][] gathered(Function<Term.Jet, double[][]> part) {
      double[][] all = new double[size()][];
      for (int t = 0; t < jets.length; t++) {
        System.arraycopy(part.apply(jets[t]), 0, all, starts[t], starts[t + 1] - starts[t]);
      }
      return all;
    }
  }
}
