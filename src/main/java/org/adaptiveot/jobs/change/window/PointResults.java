package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.las.Widening;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;

/**
 * The values of one batch's points, put together from what the windows send back. Near an edge
 * several windows give a motion, with weights that fade across it. The sums are whole numbers, so
 * the order of arrival cannot change them.
 */
public final class PointResults implements Widening.Values {
  /** A normal's x, y and z are a byte each, in steps of one so-manyth. */
  public static final float NORMAL_UNIT = 127;

  private static final int FULL_WEIGHT = 1 << 10;

  /** A row has the dimensions, and then the point's normal, its index and its weight. */
  private static final int DIMENSIONS = Dimension.values().length;

  private static final int COLUMNS = DIMENSIONS + 3;

  private static final int[] BLENDED =
      Stream.of(Dimension.values())
          .filter(Dimension::isBlended)
          .mapToInt(Dimension::index)
          .toArray();

  /** News of one batch's points. */
  public sealed interface Message extends Serializable {
    int batch();
  }

  /** What one window says of them. */
  public record Reply(int batch, byte[] packed) implements Message {}

  /**
   * Points that moved with a displaced object, whatever their windows say.
   *
   * @param motions x, y and z for each of them
   */
  public record Amendment(int batch, int[] indices, double[] motions, double uncertainty)
      implements Message {}

  private final double resolution;
  private final float[] values;
  private final int[] normals;
  private final BitSet owned = new BitSet();

  /** The points that their own window gives less than the full weight. */
  private final BitSet nearEdge = new BitSet();

  /** For points near an edge: each blended dimension's weighted sum, and then the weights' sum. */
  private final Map<Integer, long[]> blends = new HashMap<>();

  /** From all messages about a batch of so many points. */
  public PointResults(int points, double resolution, Iterator<? extends Message> messages) {
    this.resolution = resolution;
    values = new float[DIMENSIONS * points];
    normals = new int[points];
    List<Amendment> amendments = new ArrayList<>();
    while (messages.hasNext()) {
      Message message = messages.next();
      if (message instanceof Reply reply) {
        long[] rows = Packing.unpack(List.of(reply.packed()), COLUMNS);
        for (int row = 0; row < rows.length; row += COLUMNS) {
          add(rows, row);
        }
      } else {
        amendments.add((Amendment) message);
      }
    }
    if (owned.cardinality() != points) {
      throw new IllegalStateException("A point did not come back from its window");
    }
    nearEdge.stream().forEach(this::blend);
    amendments.forEach(this::amend);
  }

  /**
   * Packs a window's values for the points in its core or within a band around it.
   *
   * @param withNormals whether those are sent too
   */
  static List<Reply> replies(
      Points points,
      int[] placeOf,
      Findings findings,
      Box core,
      Registration registration,
      double band,
      double resolution,
      boolean withNormals) {
    Map<Integer, Packing.Writer> writers = new TreeMap<>();
    Cloud cloud = findings.cloud();
    Box inner = core.grown(-band);
    double[] lengths = new double[DIMENSIONS];
    long[] row = new long[COLUMNS];
    for (int i = 0; i < points.size(); i++) {
      int place = placeOf[i];
      double x = cloud.x()[place];
      double y = cloud.y()[place];
      row[DIMENSIONS + 2] = inner.holds(x, y) ? FULL_WEIGHT : weight(x, y, core, band);
      if (row[DIMENSIONS + 2] != 0) {
        measure(findings, place, registration, lengths);
        lengths[Dimension.CHANGE.index()] = findings.change()[place] * resolution;
        for (int column = 0; column < DIMENSIONS; column++) {
          row[column] = code(lengths[column] * (1 / resolution));
        }
        row[DIMENSIONS] = withNormals ? normal(findings.normal(), place) : 0;
        row[DIMENSIONS + 1] = Batch.indexOf(points.id(i));
        writers
            .computeIfAbsent(Batch.numberOf(points.id(i)), batch -> new Packing.Writer(COLUMNS))
            .add(row, 0);
      }
    }
    return writers.entrySet().stream()
        .map(batch -> new Reply(batch.getKey(), batch.getValue().toBytes()))
        .toList();
  }

  @Override
  public double get(int dimension, int point) {
    return values[DIMENSIONS * point + dimension];
  }

  /**
   * The normal along which a point's distance was measured, in the three low bytes with x first.
   */
  public int normal(int point) {
    return normals[point];
  }

  private void add(long[] rows, int row) {
    int point = (int) rows[row + DIMENSIONS + 1];
    long weight = rows[row + DIMENSIONS + 2];
    if (weight > 0) {
      if (owned.get(point)) {
        throw new IllegalStateException("Two windows claim one point");
      }
      owned.set(point);
      normals[point] = (int) rows[row + DIMENSIONS];
      for (int column = 0; column < DIMENSIONS; column++) {
        double unit = column == Dimension.CHANGE.index() ? 1 : resolution;
        values[DIMENSIONS * point + column] =
            rows[row + column] == 0 ? Float.NaN : (float) (unit * steps(rows[row + column]));
      }
    }
    if (weight < FULL_WEIGHT) {
      long[] sums = blends.computeIfAbsent(point, key -> new long[BLENDED.length + 1]);
      for (int k = 0; k < BLENDED.length; k++) {
        sums[k] += Math.abs(weight) * steps(rows[row + BLENDED[k]]);
      }
      sums[BLENDED.length] += Math.abs(weight);
      nearEdge.set(point, weight > 0 || nearEdge.get(point));
    }
  }

  private void blend(int point) {
    long[] sums = Objects.requireNonNull(blends.get(point));
    for (int k = 0; k < BLENDED.length; k++) {
      set(BLENDED[k], point, (double) sums[k] / sums[BLENDED.length]);
    }
  }

  private void amend(Amendment amendment) {
    for (int n = 0; n < amendment.indices().length; n++) {
      int point = amendment.indices()[n];
      values[DIMENSIONS * point + Dimension.CHANGE.index()] = Change.MOVED.code();
      for (int k = 0; k < BLENDED.length; k++) {
        double length = k < 3 ? amendment.motions()[3 * n + k] : amendment.uncertainty();
        set(BLENDED[k], point, length / resolution);
      }
    }
  }

  private void set(int dimension, int point, double steps) {
    values[DIMENSIONS * point + dimension] = (float) (resolution * Math.rint(steps));
  }

  /** A point's lengths. The motion includes the survey-wide one, and is no surer than that is. */
  private static void measure(Findings findings, int i, Registration registration, double[] row) {
    Cloud cloud = findings.cloud();
    Motions motions = findings.epoch().motions();
    double back = Math.min(0, findings.lead());
    double x = cloud.x()[i] + back * motions.dx()[i];
    double y = cloud.y()[i] + back * motions.dy()[i];
    double z = cloud.z()[i] + back * motions.dz()[i];
    registration
        .transform()
        .forward(x + motions.dx()[i], y + motions.dy()[i], z + motions.dz()[i], row);
    row[0] -= x;
    row[1] -= y;
    row[2] -= z;
    row[3] = findings.distance()[i];
    row[4] = findings.lod()[i];
    row[6] = Math.max(motions.horizontalUncertainty()[i], registration.horizontalUncertainty());
    row[7] = Math.max(motions.verticalUncertainty()[i], registration.verticalUncertainty());
  }

  private static int normal(float[] normals, int i) {
    int bytes = 0;
    for (int axis = 0; axis < 3; axis++) {
      bytes = bytes << Byte.SIZE | (Math.round(NORMAL_UNIT * normals[3 * i + axis]) & 0xFF);
    }
    return bytes;
  }

  /** Whole steps, with the positive ones moved up so that NaN is 0 and lies near real values. */
  private static long code(double steps) {
    long whole = (long) Math.rint(steps);
    return Double.isNaN(steps) ? 0 : whole + (~whole >>> 63);
  }

  private static long steps(long code) {
    return code - (~code >>> 63);
  }

  /**
   * A half on the core's edge, full a band's width inside and zero as far outside. Outside the core
   * it is negated, which tells the receiver that the point is another window's.
   */
  private static int weight(double x, double y, Box core, double band) {
    double across = fade(Math.min(x - core.west(), core.east() - x) / band);
    double along = fade(Math.min(y - core.south(), core.north() - y) / band);
    return (int) Math.rint(FULL_WEIGHT * across * along) * (core.holds(x, y) ? 1 : -1);
  }

  private static double fade(double depth) {
    double t = Math.min(1, Math.max(0, (depth + 1) / 2));
    return t * t * (3 - 2 * t);
  }
}
