package org.adaptiveot.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.adaptiveot.ml.OptimalMap;

/**
 * Maps a file of big-endian rows by a saved model so many times, and prints each time's seconds.
 */
public final class MapRows {
  private MapRows() {}

  public static void main(String[] arguments) throws IOException {
    OptimalMap map = OptimalMap.load(arguments[0]);
    DoubleBuffer numbers =
        ByteBuffer.wrap(Files.readAllBytes(Path.of(arguments[1]))).asDoubleBuffer();
    int columns = map.columns().size();
    double[][] rows = new double[numbers.remaining() / columns][columns];
    Arrays.stream(rows).forEach(numbers::get);
    for (int k = 0; k < Integer.parseInt(arguments[2]); k++) {
      long began = System.nanoTime();
      map.apply(rows);
      System.out.println((System.nanoTime() - began) / 1e9);
    }
  }
}
