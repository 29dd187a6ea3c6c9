package org.adaptiveot.math;

/**
 * Symmetric 3 by 3 matrices packed side by side in one array, each as xx, xy, xz, yy, yz, zz. There
 * is one for every lens and node, so none of these methods allocates.
 */
public final class Symmetric {
  public static final int SIZE = 6;
  public static final int XX = 0;
  public static final int XY = 1;
  public static final int XZ = 2;
  public static final int YY = 3;
  public static final int YZ = 4;
  public static final int ZZ = 5;

  private static final int NEWTON_STEPS = 12;

  private Symmetric() {}

  public static double trace(double[] m, int at) {
    return m[at + XX] + m[at + YY] + m[at + ZZ];
  }

  /** The sum of the products of two eigenvalues. */
  public static double minors(double[] m, int at) {
    return m[at + XX] * (m[at + YY] + m[at + ZZ])
        + m[at + YY] * m[at + ZZ]
        - m[at + XY] * m[at + XY]
        - m[at + XZ] * m[at + XZ]
        - m[at + YZ] * m[at + YZ];
  }

  public static void addDiagonal(double[] m, int at, double value) {
    m[at + XX] += value;
    m[at + YY] += value;
    m[at + ZZ] += value;
  }

  /** Adds weight · v vᵀ. */
  public static void addOuter(double[] m, int at, double weight, double x, double y, double z) {
    m[at + XX] += weight * x * x;
    m[at + XY] += weight * x * y;
    m[at + XZ] += weight * x * z;
    m[at + YY] += weight * y * y;
    m[at + YZ] += weight * y * z;
    m[at + ZZ] += weight * z * z;
  }

  public static void addScaled(double[] m, int at, double factor, double[] other, int from) {
    for (int k = 0; k < SIZE; k++) {
      m[at + k] += factor * other[from + k];
    }
  }

  /** vᵀ M v. */
  public static double form(double[] m, int at, double x, double y, double z) {
    return x * (m[at + XX] * x + 2 * (m[at + XY] * y + m[at + XZ] * z))
        + y * (m[at + YY] * y + 2 * m[at + YZ] * z)
        + z * m[at + ZZ] * z;
  }

  /** Adds M v to three values of {@code out}. */
  public static void addProduct(
      double[] m, int at, double x, double y, double z, double[] out, int to) {
    out[to] += m[at + XX] * x + m[at + XY] * y + m[at + XZ] * z;
    out[to + 1] += m[at + XY] * x + m[at + YY] * y + m[at + YZ] * z;
    out[to + 2] += m[at + XZ] * x + m[at + YZ] * y + m[at + ZZ] * z;
  }

  /** Inverts a positive definite matrix in place. */
  public static void invert(double[] m, int at) {
    double xx = m[at + YY] * m[at + ZZ] - m[at + YZ] * m[at + YZ];
    double xy = m[at + XZ] * m[at + YZ] - m[at + XY] * m[at + ZZ];
    double xz = m[at + XY] * m[at + YZ] - m[at + XZ] * m[at + YY];
    double yy = m[at + XX] * m[at + ZZ] - m[at + XZ] * m[at + XZ];
    double yz = m[at + XY] * m[at + XZ] - m[at + XX] * m[at + YZ];
    double zz = m[at + XX] * m[at + YY] - m[at + XY] * m[at + XY];
    double scale = 1 / (m[at + XX] * xx + m[at + XY] * xy + m[at + XZ] * xz);
    m[at + XX] = scale * xx;
    m[at + XY] = scale * xy;
    m[at + XZ] = scale * xz;
    m[at + YY] = scale * yy;
    m[at + YZ] = scale * yz;
    m[at + ZZ] = scale * zz;
  }

  /** The larger eigenvalue of the upper left 2 by 2 block. */
  public static double largestInPlan(double[] m, int at) {
    double half = (m[at + XX] - m[at + YY]) / 2;
    return m[at + YY] + half + Math.sqrt(half * half + m[at + XY] * m[at + XY]);
  }

  /**
   * The eigenvalues of a positive semidefinite matrix, rising, and their unit eigenvectors one
   * after the other. The vectors are orthonormal, and diagonalise the matrix to a thousandth of its
   * trace unless all three eigenvalues nearly coincide.
   */
  public static void decompose(double[] m, int at, double[] values, double[] vectors) {
    leastVector(m, at, vectors);
    double x = vectors[0];
    double y = vectors[1];
    double z = vectors[2];
    // Two unit vectors across the first, without a pole.
    double sign = Math.copySign(1, z);
    double a = -1 / (sign + z);
    double ux = 1 + sign * x * x * a;
    double uy = sign * x * y * a;
    double uz = -sign * x;
    double vx = x * y * a;
    double vy = sign + y * y * a;
    double vz = -y;
    double uu = form(m, at, ux, uy, uz);
    double vv = form(m, at, vx, vy, vz);
    double uv = (form(m, at, ux + vx, uy + vy, uz + vz) - uu - vv) / 2;
    double half = (uu - vv) / 2;
    double radius = Math.sqrt(half * half + uv * uv);
    double cos = radius > 0 ? Math.sqrt(Math.max(0, (1 + half / radius) / 2)) : 1;
    double sin = Math.copySign(Math.sqrt(Math.max(0, 1 - cos * cos)), uv);
    values[0] = Math.max(0, form(m, at, x, y, z));
    values[1] = Math.max(0, vv + half - radius);
    values[2] = Math.max(0, vv + half + radius);
    vectors[3] = cos * vx - sin * ux;
    vectors[4] = cos * vy - sin * uy;
    vectors[5] = cos * vz - sin * uz;
    vectors[6] = cos * ux + sin * vx;
    vectors[7] = cos * uy + sin * vy;
    vectors[8] = cos * uz + sin * vz;
  }

  /**
   * The unit eigenvector of the least eigenvalue. Newton's method climbs the characteristic cubic
   * from below its least root, monotonically.
   */
  public static void leastVector(double[] m, int at, double[] out) {
    double trace = trace(m, at);
    double xy = m[at + XY];
    double xz = m[at + XZ];
    double yz = m[at + YZ];
    double root = -1e-9 * trace;
    out[0] = 0;
    out[1] = 0;
    out[2] = 1;
    for (int step = 1; ; step++) {
      double xx = m[at + XX] - root;
      double yy = m[at + YY] - root;
      double zz = m[at + ZZ] - root;
      double axx = yy * zz - yz * yz;
      double ayy = xx * zz - xz * xz;
      double azz = xx * yy - xy * xy;
      double axy = xz * yz - xy * zz;
      double axz = xy * yz - xz * yy;
      double ayz = xy * xz - xx * yz;
      double rise = (xx * axx + xy * axy + xz * axz) / (axx + ayy + azz);
      if (step == NEWTON_STEPS || !(rise > 1e-6 * trace)) {
        // At the root every column of the adjugate is along the eigenvector.
        if (azz >= axx && azz >= ayy) {
          normalise(axz, ayz, azz, out);
        } else if (ayy >= axx) {
          normalise(axy, ayy, ayz, out);
        } else {
          normalise(axx, axy, axz, out);
        }
        return;
      }
      root += rise;
    }
  }

  private static void normalise(double x, double y, double z, double[] out) {
    double length = Math.sqrt(x * x + y * y + z * z);
    if (length > 0) {
      out[0] = x / length;
      out[1] = y / length;
      out[2] = z / length;
    }
  }
}
