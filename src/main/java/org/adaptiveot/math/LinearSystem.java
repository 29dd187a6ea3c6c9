package org.adaptiveot.math;

import breeze.linalg.DenseMatrix;
import breeze.linalg.DenseVector;
import breeze.linalg.MatrixSingularException;
import breeze.linalg.operators.HasOps$;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Breeze's dense solve. Loading Breeze takes about a second, so nothing else names it. */
public final class LinearSystem {
  /** Held so that its level lasts. It announces which LAPACK it found, and any of them will do. */
  private static final Logger LAPACK_LOG = Logger.getLogger("dev.ludovic.netlib");

  /**
   * A system's OpenBLAS takes megabytes of stack, and kills the JVM on a thread of the usual size.
   */
  private static final long STACK_BYTES = 64L << 20;

  private static final Executor DEEP_THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(null, task, "aot-solve", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
          });

  static {
    if (LAPACK_LOG.getLevel() == null) {
      LAPACK_LOG.setLevel(Level.SEVERE);
    }
  }

  private LinearSystem() {}

  /** The x with matrix·x = b, or NaN throughout if the matrix is singular. */
  public static double[] solve(double[][] matrix, double[] b) {
    return CompletableFuture.supplyAsync(() -> solveHere(matrix, b), DEEP_THREADS).join();
  }

  private static double[] solveHere(double[][] matrix, double[] b) {
    double[] byColumn =
        Arrays.stream(Dense.transposed(matrix)).flatMapToDouble(Arrays::stream).toArray();
    try {
      return (double[])
          HasOps$.MODULE$
              .impl_OpSolveMatrixBy_DMD_DVD_eq_DVD()
              .apply(new DenseMatrix<>(b.length, b.length, byColumn), new DenseVector<>(b))
              .data();
    } catch (MatrixSingularException e) {
      return Dense.times(Double.NaN, b);
    }
  }
}
