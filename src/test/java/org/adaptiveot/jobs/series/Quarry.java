package org.adaptiveot.jobs.series;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.survey.objects.Planted;

/**
 * A small site that is scanned every ten days, each time a little askew. A bowl sinks steadily, and
 * a pit is dug on one day. On another a boulder is carried off. Each scan has a stray point.
 */
final class Quarry {
  static final double WEST = 500_000;
  static final double SOUTH = 4_649_776;
  static final double SIDE = 40;
  static final int POINTS = 10_000;
  static final int DAYS_APART = 10;
  static final double SINKING_FROM_DAY = 10;
  static final double SINKING_PER_DAY = 0.004;
  static final int PIT_EPOCH = 3;
  static final double PIT_VOLUME = 5 * 5 * 2;

  static final int BOULDER_EPOCH = 4;

  /** Every so many points are classed as vegetation, and the others as ground. */
  static final int WEEDS = 20;

  private Quarry() {}

  /** 1 on the bowl's floor, and 0 beyond its rim. */
  static double bowl(double x, double y) {
    double inward = Math.min(1, Math.max(0, (9 - Math.hypot(x - 11, y - 11)) / 4));
    return inward * inward * (3 - 2 * inward);
  }

  static double fromPit(double x, double y) {
    return Math.max(Math.abs(x - 29), Math.abs(y - 29)) - 2.5;
  }

  /** The height of the boulder, which goes from (31, 9) to (9, 31). */
  static double boulder(int epoch, double x, double y) {
    double size = 1.8;
    boolean gone = epoch >= BOULDER_EPOCH;
    return size
        * Planted.boulder(1, 0, 0, gone ? 40 : 0)
            .applyAsDouble((x - (gone ? 9 : 31)) / size, (y - (gone ? 31 : 9)) / size);
  }

  /** Where an epoch has a place of the first. */
  static double[] askew(int epoch, double x, double y, double z) {
    double turn = 0.004 * Math.sin(2.0 * epoch);
    return new double[] {
      WEST + x * Math.cos(turn) - y * Math.sin(turn) + 0.1 * Math.sin(epoch),
      SOUTH + x * Math.sin(turn) + y * Math.cos(turn) - 0.03 * epoch,
      z + 0.08 * Math.sin(3.0 * epoch)
    };
  }

  static Path write(Path folder, int epoch) throws IOException {
    return write(folder, epoch, epoch);
  }

  static Path write(Path folder, int epoch, long seed) throws IOException {
    Random random = new Random(seed);
    double sunk = SINKING_PER_DAY * Math.max(0, DAYS_APART * epoch - SINKING_FROM_DAY);
    double[][] columns = new double[3][POINTS];
    for (int i = 0; i < POINTS; i++) {
      double x = SIDE * random.nextDouble();
      double y = SIDE * random.nextDouble();
      double z = 0.5 * (Math.sin(x / 2 + y * y / 150) + Math.cos(y / 1.7 + x * x / 200));
      double yard = Math.min(Math.hypot(x - 31, y - 9), Math.hypot(x - 9, y - 31));
      z = z * Math.min(1, Math.max(0, yard / 3 - 1.4)) + boulder(epoch, x, y) + (i == 1 ? 80 : 0);
      z -= sunk * bowl(x, y) + (epoch >= PIT_EPOCH && fromPit(x, y) < 0 ? 2 : 0);
      double[] point = askew(epoch, x, y, z + 0.005 * random.nextGaussian());
      for (int axis = 0; axis < 3; axis++) {
        columns[axis][i] = point[axis];
      }
    }
    LocalDate date = LocalDate.of(2024, 3, 1).plusDays((long) DAYS_APART * epoch);
    return write(Files.createDirectories(folder).resolve(date + ".las"), columns);
  }

  /** Points in a box over the site, which no surface joins. */
  static Path writeFog(Path file) throws IOException {
    Random random = new Random(0);
    return write(
        file,
        random.doubles(POINTS, WEST, WEST + SIDE).toArray(),
        random.doubles(POINTS, SOUTH, SOUTH + SIDE).toArray(),
        random.doubles(POINTS, -10, 10).toArray());
  }

  private static Path write(Path file, double[]... columns) throws IOException {
    LasWriter writer =
        new LasWriter(
            LasHeader.of(0, Grid.of(0.001, WEST, SOUTH, 0)).with(Crs.parse("EPSG:32633")));
    double[] classes =
        IntStream.range(0, POINTS).mapToDouble(i -> i % WEEDS == 0 ? 5 : 2).toArray();
    writer.add(
        Map.of("x", columns[0], "y", columns[1], "z", columns[2], "classification", classes));
    try (OutputStream out = Files.newOutputStream(file)) {
      writer.writeTo(out, Trailer.NONE);
    }
    return file;
  }
}
