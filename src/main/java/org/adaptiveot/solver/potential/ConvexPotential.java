package org.adaptiveot.solver.potential;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.adaptiveot.game.Moments;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.sample.GaussianMap;

/**
 * The parameters of the default solver's potential, which is convex whatever their values:
 *
 * <pre>φ(u) = ε‖u‖²/2 + q(u) + Σ weight·softness·log Σ exp(piece(u) / softness)</pre>
 *
 * <p>The quadratic q and each piece are a·u + c + Σ (p·direction·u)²/2, on shared directions. A
 * maximum of two flat pieces is a ridge, and one with a piece for each target point would be the
 * entropic map, so the family can approach any optimal map.
 *
 * @param pieces a row of a, c and the p for each piece, and last for q
 * @param scales two rows: the logarithms of each maximum's weight, and of its softness
 * @param starts the first piece of each maximum, and last the number of pieces
 */
public record ConvexPotential(
    float[][] directions, float[][] pieces, float[][] scales, int[] starts)
    implements Serializable {
  /** Most maxima have two pieces, which gains most for the work. Every so many may have more. */
  private static final int RICH_EVERY = 16;

  private static final int RICH_PIECES = 8;

  /**
   * What the maxima start with: their weights together, their softness, and the size of their p.
   */
  private static final double FIRST_WEIGHT = 0.3;

  private static final double FIRST_SOFTNESS = 0.3;
  private static final double FIRST_CURVATURE = 0.2;

  /** How much a potential's maxima may do. Each kind can do all that those before it can. */
  enum Kind {
    /** Two flat pieces each. */
    RIDGES,
    /** Flat pieces, and more than two in some. */
    FLAT,
    CURVED
  }

  /**
   * About ‖u‖²/2, with slight maxima at random.
   *
   * @param sites points that the pieces face, and at which curved ones meet
   */
  static ConvexPotential random(
      Coordinates coordinates, int maxima, Kind kind, double[][] sites, SplittableRandom random) {
    int d = coordinates.dimension();
    boolean curved = kind == Kind.CURVED;
    float[][] directions = new float[curved ? d + Math.max(4, d / 2) : d][d];
    int[] starts = new int[maxima + 1];
    for (int m = 0; m < maxima; m++) {
      starts[m + 1] = starts[m] + (kind != Kind.RIDGES && m % RICH_EVERY == 0 ? RICH_PIECES : 2);
    }
    float[][] pieces = new float[starts[maxima] + 1][d + 1 + directions.length];
    for (int r = 0; r < directions.length; r++) {
      for (int j = 0; j < d; j++) {
        double spread = coordinates.spreads()[j] / coordinates.radius();
        directions[r][j] = r >= d ? (float) (spread * random.nextGaussian()) : r == j ? 1 : 0;
      }
      pieces[starts[maxima]][d + 1 + r] = r < d ? 1 : (float) FIRST_CURVATURE / 4;
    }
    for (int m = 0; m < maxima; m++) {
      double[] crease = sites[random.nextInt(sites.length)];
      for (int k = starts[m]; k < starts[m + 1]; k++) {
        double[] slope = Dense.times(1 / coordinates.radius(), sites[random.nextInt(sites.length)]);
        for (int j = 0; j < d; j++) {
          pieces[k][j] = (float) slope[j];
        }
        // A p of zero has no gradient, so a flat piece stays flat.
        for (int f = d; curved && f < pieces[k].length; f++) {
          double curvature = FIRST_CURVATURE * random.nextGaussian() / Math.sqrt(directions.length);
          pieces[k][f] = (float) (f == d ? -Dense.dot(slope, crease) : curvature);
        }
      }
    }
    float[][] scales = new float[2][maxima];
    Arrays.fill(scales[0], (float) Math.log(FIRST_WEIGHT / maxima));
    Arrays.fill(scales[1], (float) Math.log(FIRST_SOFTNESS));
    return new ConvexPotential(directions, pieces, scales, starts);
  }

  /** The optimal potential between Gaussians of two samples' moments, less what chance explains. */
  static ConvexPotential quadratic(Coordinates coordinates, Moments source, Moments target) {
    int d = coordinates.dimension();
    double[][] matrix =
        GaussianMap.shrunk(
                source.covariance(),
                source.effectiveSize(),
                target.covariance(),
                target.effectiveSize())
            .matrix();
    // The transpose of this matrix, times the scale, takes u back to x.
    double[][] dual = coordinates.ofTarget();
    Spectrum spectrum = Spectrum.of(Dense.times(dual, Dense.times(matrix, Dense.transposed(dual))));
    double[] shift =
        Dense.times(dual, Dense.plus(target.mean(), -1, Dense.times(matrix, source.mean())));
    float[][] directions = new float[d][d];
    float[] quadratic = new float[2 * d + 1];
    for (int r = 0; r < d; r++) {
      for (int j = 0; j < d; j++) {
        directions[r][j] = (float) spectrum.axes()[r][j];
      }
      quadratic[r] = (float) shift[r];
      quadratic[d + 1 + r] =
          (float)
              Math.sqrt(
                  Math.max(
                      0,
                      coordinates.scale() * spectrum.values()[r] - Coefficients.LEAST_CURVATURE));
    }
    return new ConvexPotential(directions, new float[][] {quadratic}, new float[2][0], new int[1]);
  }

  int dimension() {
    return directions[0].length;
  }

  public int maxima() {
    return starts.length - 1;
  }

  /** Every array of parameters. */
  float[][] rows() {
    return Stream.of(directions, pieces, scales).flatMap(Arrays::stream).toArray(float[][]::new);
  }

  /** Parameters of the same shape, all zero. */
  ConvexPotential zero() {
    return new ConvexPotential(
        new float[directions.length][dimension()],
        new float[pieces.length][pieces[0].length],
        new float[2][maxima()],
        starts);
  }
}
