package org.adaptiveot.jobs.change;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.crs.Crs;

/**
 * A small survey of rolling ground. Its second epoch is offset, has a box in the middle, and has
 * sunk in a bowl. A point is x, y and z from the corner, and then an id, stored as its GPS time.
 */
public final class Hills {
  static final double WEST = 500_000;
  static final double SOUTH = 4_649_776;
  static final double SIDE = 60;
  public static final double[] OFFSET = {0.4, -0.3, 0.1};
  static final double BOX_SIDE = 8;
  static final double BOX_HEIGHT = 3;

  private static final int POINTS = 15_000;

  private Hills() {}

  public static List<double[]> points(Side epoch) {
    Random random = new Random(epoch.ordinal());
    List<double[]> points = new ArrayList<>();
    for (int id = 0; id < POINTS; id++) {
      double x = SIDE * random.nextDouble();
      double y = SIDE * random.nextDouble();
      double z = Math.sin(x / 3) + Math.cos(y / 2.5 + x / 9) + 0.01 * random.nextGaussian();
      if (epoch == Side.AFTER) {
        boolean onBox = Math.max(Math.abs(x - SIDE / 2), Math.abs(y - SIDE / 2)) < BOX_SIDE / 2;
        z += (onBox ? BOX_HEIGHT : 0) - sinking(x, y) + OFFSET[2];
        x += OFFSET[0];
        y += OFFSET[1];
      }
      points.add(new double[] {millimetres(x), millimetres(y), millimetres(z), id});
    }
    return points;
  }

  /** The bowl lies across the line that halves the survey, where windows meet. */
  static double sinking(double x, double y) {
    return 0.3 * Math.exp(-(Math.pow(x - SIDE / 2, 2) + Math.pow(y - 10, 2)) / 72);
  }

  /** Writes each epoch as one tile, all.las in the folders before and after. */
  static void write(Path folder) {
    for (Side epoch : Side.values()) {
      write(folder.resolve(epoch.label() + "/all.las"), points(epoch), point -> true);
    }
  }

  static void write(Path file, List<double[]> points, Predicate<double[]> wanted) {
    List<double[]> some = points.stream().filter(wanted).toList();
    LasHeader header =
        LasHeader.of(1, Grid.of(0.001, WEST, SOUTH, 0)).with(Crs.parse("EPSG:32633"));
    LasWriter writer = new LasWriter(file.toString().endsWith(".laz") ? header.asLaz() : header);
    try {
      Files.createDirectories(file.getParent());
      try (OutputStream out = Files.newOutputStream(file)) {
        writer.add(
            Map.of(
                "x", some.stream().mapToDouble(point -> WEST + point[0]).toArray(),
                "y", some.stream().mapToDouble(point -> SOUTH + point[1]).toArray(),
                "z", some.stream().mapToDouble(point -> point[2]).toArray(),
                "gps_time", some.stream().mapToDouble(point -> point[3]).toArray()));
        writer.writeTo(out, Trailer.NONE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double millimetres(double metres) {
    return Math.rint(1000 * metres) / 1000;
  }
}
