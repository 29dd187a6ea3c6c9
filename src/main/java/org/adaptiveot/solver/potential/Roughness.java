package org.adaptiveot.solver.potential;

import java.util.Arrays;

/**
 * A penalty that lets a potential bend only as far as the data show. A maximum makes the map jump
 * by about j = weight·s over a width of softness / s, where s is the spread of its pieces' slopes.
 * The penalty j²·s / softness is about that jump's share of ∫‖∇²φ‖², as in a smoothing spline. A
 * lasso on small jumps then removes the maxima that have found only noise.
 *
 * @param noise the sampling noise, 1/n + 1/m
 * @param axes the number of axes that matter, over which a maximum can search for noise
 * @param smoothing the first penalty's weight, in units of the noise
 */
record Roughness(double noise, double axes, double smoothing) {
  /** The lasso's weight, and the jump beyond which it fades, in standard errors of a search. */
  private static final double LASSO = 0.1;

  private static final double KNEE = 0.4;

  /** Adds the penalty's gradient. */
  void addGradient(ConvexPotential potential, ConvexPotential gradient) {
    int d = potential.dimension();
    double error = Math.sqrt(noise * Math.max(axes - 1.5, 1e-9));
    for (int m = 0; m < potential.maxima(); m++) {
      int from = potential.starts()[m];
      int count = potential.starts()[m + 1] - from;
      float[] centre = new float[potential.pieces()[0].length];
      for (int k = from; k < from + count; k++) {
        PointBatch.add(1f / count, potential.pieces()[k], centre);
      }
      // The pieces' constants are free, and their curvatures are held to zero.
      Arrays.fill(centre, d, centre.length, 0);
      double square = Float.MIN_NORMAL;
      for (int k = from; k < from + count; k++) {
        float[] piece = potential.pieces()[k];
        float sum = -piece[d] * piece[d];
        for (int f = 0; f < piece.length; f++) {
          sum += (piece[f] - centre[f]) * (piece[f] - centre[f]);
        }
        square += Math.max(0, sum) / count;
      }
      double jump = StrictMath.exp(potential.scales()[0][m]) * Math.sqrt(square);
      double spline =
          smoothing
              * noise
              * jump
              * jump
              * Math.sqrt(square)
              / StrictMath.exp(potential.scales()[1][m]);
      double lasso = LASSO * error * jump / (1 + jump / (KNEE * error));
      gradient.scales()[0][m] += (float) (2 * spline + lasso);
      gradient.scales()[1][m] -= (float) spline;
      float pull = (float) ((3 * spline + lasso) / square / count);
      for (int k = from; k < from + count; k++) {
        centre[d] = potential.pieces()[k][d];
        float[] piece = potential.pieces()[k];
        float[] out = gradient.pieces()[k];
        for (int f = 0; f < piece.length; f++) {
          out[f] += pull * (piece[f] - centre[f]);
        }
      }
    }
  }
}
