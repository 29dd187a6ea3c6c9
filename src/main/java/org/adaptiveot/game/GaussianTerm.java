package org.adaptiveot.game;

import java.util.Arrays;
import org.adaptiveot.math.Dense;

/**
 * A Gaussian a·e, with e = exp(−rᵀPr/2), r = x − c and P = VᵀV, as a function of its parameters: a,
 * then c, then the shape θ.
 *
 * <p>Its features are e times the monomials 1, rⱼ and qₖ = rᵀPₖr/2, where Pₖ = ∂P/∂θₖ. All four
 * families differ only in which entries of V and Pₖ are zero, and those cost nothing.
 */
final class GaussianTerm implements Term {
  private static final long serialVersionUID = 1L;

  private final Gaussian gaussian;
  private final Freedom freedom;
  private final int dimension;
  private final int shapes;
  private final double[][] root;
  private final double[][] negatedColumns;
  private final double[][] precision;

  /** For each shape parameter, the row and column of each place that it has in V. */
  private final int[][][] places;

  private final double[][][] precisionSlopes;

  GaussianTerm(Gaussian gaussian, Freedom freedom) {
    this.gaussian = gaussian;
    this.freedom = freedom;
    dimension = gaussian.centre().length;
    shapes = freedom == Freedom.ALL ? gaussian.shape().length : 0;
    root = gaussian.root();
    negatedColumns = Dense.transposed(root);
    Arrays.setAll(negatedColumns, j -> Dense.times(-1, negatedColumns[j]));
    precision = gaussian.precision();
    places = new int[shapes][0][];
    precisionSlopes = new double[shapes][dimension][dimension];
    for (int m = 0; m < root.length && shapes > 0; m++) {
      for (int j = 0; j < dimension; j++) {
        int k = gaussian.family().parameterAt(m, j, dimension);
        if (k >= 0) {
          places[k] = Arrays.copyOf(places[k], places[k].length + 1);
          places[k][places[k].length - 1] = new int[] {m, j};
          for (int i = 0; i < dimension; i++) {
            precisionSlopes[k][i][j] += root[m][i];
            precisionSlopes[k][j][i] += root[m][i];
          }
        }
      }
    }
  }

  Gaussian gaussian() {
    return gaussian;
  }

  @Override
  public double[] parameters() {
    double[] amplitude = {gaussian.amplitude()};
    return isLinear()
        ? amplitude
        : Dense.joined(amplitude, Dense.joined(gaussian.centre(), gaussian.shape()));
  }

  @Override
  public Term with(double[] parameters) {
    if (isLinear()) {
      return new GaussianTerm(gaussian.withAmplitude(parameters[0]), freedom);
    }
    double[] centre = Arrays.copyOfRange(parameters, 1, 1 + dimension);
    double[] shape = Arrays.copyOfRange(parameters, 1 + dimension, parameters.length);
    return new GaussianTerm(new Gaussian(gaussian.family(), parameters[0], centre, shape), freedom);
  }

  @Override
  public double amplitude() {
    return gaussian.amplitude();
  }

  @Override
  public boolean isLinear() {
    return freedom == Freedom.AMPLITUDES;
  }

  private int size() {
    return isLinear() ? 1 : 1 + dimension + shapes;
  }

  @Override
  public double[][] chain() {
    double[][] chain = logSlopes();
    for (int p = 1; p < chain.length; p++) {
      chain[p] = Dense.times(amplitude(), chain[p]);
    }
    return chain;
  }

  /** After a first row for 1, the derivatives of log e as combinations of monomials: Pr and −qₖ. */
  private double[][] logSlopes() {
    double[][] slopes = new double[size()][size()];
    slopes[0][0] = 1;
    if (!isLinear()) {
      Dense.addTo(slopes, 1, 1, 1, precision);
      Dense.addTo(slopes, 1 + dimension, 1 + dimension, -1, Dense.identity(shapes));
    }
    return slopes;
  }

  /** ∂²e = e·(∂log e·∂log eᵀ + ∂²log e), and ∂²log e is a polynomial of degree two in r. */
  @Override
  public double[][] curvature(double[][] moments) {
    double[][] slopes = logSlopes();
    double[][] sum = Dense.times(slopes, Dense.transposed(Dense.times(slopes, moments)));
    int shape = 1 + dimension;
    Dense.addTo(sum, 1, 1, -moments[0][0], precision);
    for (int k = 0; k < shapes; k++) {
      double[] mixed = Dense.times(precisionSlopes[k], Arrays.copyOfRange(moments[0], 1, shape));
      for (int j = 0; j < dimension; j++) {
        sum[1 + j][shape + k] += mixed[j];
        sum[shape + k][1 + j] += mixed[j];
      }
      for (int l = 0; l < shapes; l++) {
        for (int[] first : places[k]) {
          for (int[] second : places[l]) {
            sum[shape + k][shape + l] -=
                first[0] == second[0] ? moments[1 + first[1]][1 + second[1]] : 0;
          }
        }
      }
    }
    sum[0][0] = 0;
    for (int p = 1; p < sum.length; p++) {
      for (int q = 1; q < sum.length; q++) {
        sum[p][q] *= amplitude();
      }
    }
    return sum;
  }

  @Override
  public Jet at(RowAlgebra rows, double[][] x) {
    return new OnTile(rows, x);
  }

  /** Rows that not every pass needs are empty until they are first asked for. */
  private final class OnTile implements Jet {
    private final RowAlgebra rows;
    private final double[][] offset = new double[dimension][];
    private final double[][] whitened = new double[root.length][];
    private final double[] bump;
    private double[][] logGradient = {};
    private double[][] gradient = {};
    private double[][] monomials = {};
    private double[][] features = {};

    OnTile(RowAlgebra rows, double[][] x) {
      this.rows = rows;
      for (int j = 0; j < dimension; j++) {
        offset[j] = rows.affine(1, x[j], -gaussian.centre()[j]);
      }
      for (int m = 0; m < root.length; m++) {
        whitened[m] = rows.combination(root[m], offset, 0);
      }
      bump = rows.exp(-0.5, rows.dot(whitened, whitened));
    }

    @Override
    public double[] value() {
      return bump;
    }

    @Override
    public double[] gradient(int i) {
      if (gradient.length == 0) {
        logGradient = new double[dimension][];
        for (int j = 0; j < dimension; j++) {
          logGradient[j] = rows.combination(negatedColumns[j], whitened, 0);
        }
        gradient = rows.times(bump, logGradient);
      }
      return gradient[i];
    }

    @Override
    public double[] hessian(int i, int j) {
      return rows.timesPlus(gradient(i), logGradient[j], -precision[i][j], bump);
    }

    @Override
    public double[][] monomials() {
      if (monomials.length == 0) {
        monomials = new double[size()][];
        monomials[0] = rows.one;
        System.arraycopy(offset, 0, monomials, 1, isLinear() ? 0 : dimension);
        for (int k = 0; k < shapes; k++) {
          double[][] lefts = new double[places[k].length][];
          double[][] rights = new double[lefts.length][];
          for (int place = 0; place < lefts.length; place++) {
            lefts[place] = whitened[places[k][place][0]];
            rights[place] = offset[places[k][place][1]];
          }
          monomials[1 + dimension + k] = rows.dot(lefts, rights);
        }
      }
      return monomials;
    }

    @Override
    public double[][] features() {
      if (features.length == 0) {
        features = rows.times(bump, monomials());
      }
      return features;
    }

    /** ∂(e·m) = ∂e·m + e·∂m, where ∂qₖ = Pₖr. */
    @Override
    public double[][] slopes(int i) {
      double[][] slopes = new double[size()][];
      slopes[0] = gradient(i);
      if (isLinear()) {
        return slopes;
      }
      double[][] bumpTimesOffset = Arrays.copyOfRange(features(), 1, 1 + dimension);
      for (int j = 0; j < dimension; j++) {
        slopes[1 + j] = rows.timesPlus(slopes[0], offset[j], i == j ? 1 : 0, bump);
      }
      for (int k = 0, p = 1 + dimension; k < shapes; k++, p++) {
        double[] inner = rows.combination(precisionSlopes[k][i], bumpTimesOffset, 0);
        slopes[p] = rows.timesPlus(slopes[0], monomials[p], 1, inner);
      }
      return slopes;
    }
  }
}
