package org.adaptiveot.las;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;

/**
 * Our side of {@code scripts/benchmarks/laz.py}. For each file after the number of rounds, it
 * prints the least CPU seconds that one thread took to decode and to encode it in memory.
 */
public final class LazSpeed {
  private interface Work {
    void run() throws IOException;
  }

  private LazSpeed() {}

  public static void main(String[] arguments) throws IOException {
    int rounds = Integer.parseInt(arguments[0]);
    for (int i = 1; i < arguments.length; i++) {
      byte[] bytes = Files.readAllBytes(Path.of(arguments[i]));
      byte[] records = Scans.decoded(bytes);
      try (LasFile file = LasFile.open(Scans.source(bytes))) {
        int points = (int) file.census().points();
        BitSet all = Attribute.bytesOf(file.header().attributes());
        double decoding = best(rounds, () -> file.read(0, points, all, (batch, count) -> {}));
        double encoding =
            best(
                rounds,
                () -> {
                  LasWriter writer = new LasWriter(file.header());
                  writer.add(records, points);
                  writer.writeTo(OutputStream.nullOutputStream(), Trailer.NONE);
                });
        System.out.println(decoding + " " + encoding);
      }
    }
  }

  private static double best(int rounds, Work work) throws IOException {
    long least = Long.MAX_VALUE;
    for (int round = 0; round < rounds; round++) {
      long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      work.run();
      least =
          Math.min(least, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began);
    }
    return least / 1e9;
  }
}
