package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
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
public final class PointResults {
  private static final int FULL_WEIGHT = 1 << 10;
  private static final int COLUMNS = Dimension.ALL.size();
  private static final int[] BLENDED =
      Dimension.ALL.stream()
          .filter(Dimension::isBlended)
          .mapToInt(Dimension.ALL::indexOf)
          .toArray();

  /** Stands for NaN among steps. It is near real values, so that differences stay short. */
  private static final int MISSING = 0;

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

  private static final int CLASS = Dimension.ALL.indexOf(Dimension.CHANGE);

  private final double resolution;
  private final float[][] values;
  private final List<Amendment> amendments = new ArrayList<>();
  private final BitSet owned = new BitSet();

  /** The points that their own window gives less than the full weight. */
  private final BitSet nearEdge = new BitSet();

  /**
   * For points near an edge: the weighted sum of each blended column, and then the weights' sum.
   */
  private final long[][] blends;

  public PointResults(int points, double resolution) {
    this.resolution = resolution;
    values = new float[COLUMNS][points];
    blends = new long[points][];
  }

  /** Packs a window's values for the points in its core or within a band around it. */
  static List<Reply> replies(
      Points points,
      int[] placeOf,
      Findings findings,
      Box core,
      Registration registration,
      double band,
      double resolution) {
    int[] weights = weights(findings.cloud(), core, band);
    long[] rows = rows(findings, registration, 1 / resolution);
    List<Reply> replies = new ArrayList<>();
    int to = 0;
    for (int from = 0; from < points.size(); from = to) {
      int batch = Batch.numberOf(points.id(from));
      while (to < points.size() && Batch.numberOf(points.id(to)) == batch) {
        to++;
      }
      byte[] packed = packed(points, from, to, placeOf, weights, rows);
      if (Packing.rows(packed) > 0) {
        replies.add(new Reply(batch, packed));
      }
    }
    return replies;
  }

  public void add(Message message) {
    if (message instanceof Amendment amendment) {
      amendments.add(amendment);
    } else {
      unpack((Reply) message);
    }
  }

  private void unpack(Reply reply) {
    Packing.Reader in = new Packing.Reader(reply.packed());
    long[] row = new long[COLUMNS];
    int index = 0;
    int weight = 0;
    for (int left = Packing.rows(reply.packed()); left > 0; left--) {
      index += (int) in.next();
      weight += (int) in.next();
      for (int column = 0; column < COLUMNS; column++) {
        row[column] += in.next();
      }
      if (weight > 0) {
        own(index, row);
      }
      if (weight < FULL_WEIGHT) {
        blend(index, row, Math.abs(weight));
        nearEdge.set(index, weight > 0 || nearEdge.get(index));
      }
    }
  }

  /** The values by {@link Dimension} and point. */
  public float[][] values() {
    if (owned.cardinality() != blends.length) {
      throw new IllegalStateException("A point did not come back from its window");
    }
    for (int i = nearEdge.nextSetBit(0); i >= 0; i = nearEdge.nextSetBit(i + 1)) {
      long[] sums = blends[i];
      for (int k = 0; k < BLENDED.length; k++) {
        values[BLENDED[k]][i] =
            (float) (resolution * Math.rint((double) sums[k] / sums[BLENDED.length]));
      }
    }
    amendments.forEach(this::amend);
    return values;
  }

  private void amend(Amendment amendment) {
    for (int n = 0; n < amendment.indices().length; n++) {
      int index = amendment.indices()[n];
      values[CLASS][index] = Change.MOVED.code();
      set(Dimension.DX, index, amendment.motions()[3 * n]);
      set(Dimension.DY, index, amendment.motions()[3 * n + 1]);
      set(Dimension.DZ, index, amendment.motions()[3 * n + 2]);
      set(Dimension.DXY_UNCERTAINTY, index, amendment.uncertainty());
      set(Dimension.DZ_UNCERTAINTY, index, amendment.uncertainty());
    }
  }

  private void set(Dimension dimension, int index, double length) {
    values[Dimension.ALL.indexOf(dimension)][index] =
        (float) (resolution * Math.rint(length / resolution));
  }

  private void own(int index, long[] row) {
    if (owned.get(index)) {
      throw new IllegalStateException("Two windows claim one point");
    }
    owned.set(index);
    for (int column = 0; column < COLUMNS; column++) {
      values[column][index] =
          row[column] == MISSING
              ? Float.NaN
              : (float) ((column == CLASS ? 1 : resolution) * steps(row[column]));
    }
  }

  private void blend(int index, long[] row, int weight) {
    if (blends[index] == null) {
      blends[index] = new long[BLENDED.length + 1];
    }
    for (int k = 0; k < BLENDED.length; k++) {
      blends[index][k] += weight * steps(row[BLENDED[k]]);
    }
    blends[index][BLENDED.length] += weight;
  }

  private static byte[] packed(
      Points points, int from, int to, int[] placeOf, int[] weights, long[] rows) {
    Packing.Writer out = new Packing.Writer();
    long[] last = new long[COLUMNS];
    int lastIndex = 0;
    int lastWeight = 0;
    for (int i = from; i < to; i++) {
      int weight = weights[placeOf[i]];
      if (weight != 0) {
        int index = Batch.indexOf(points.id(i));
        out.put(index - lastIndex);
        out.put(weight - lastWeight);
        lastIndex = index;
        lastWeight = weight;
        for (int column = 0; column < COLUMNS; column++) {
          long code = rows[COLUMNS * placeOf[i] + column];
          out.put(code - last[column]);
          last[column] = code;
        }
        out.endRow();
      }
    }
    return out.toBytes();
  }

  /**
   * The values point by point, as steps with the positive ones moved up to make room for NaN. The
   * motion includes the survey-wide one, and is no surer than that is.
   */
  private static long[] rows(Findings findings, Registration registration, double perUnit) {
    Cloud cloud = findings.cloud();
    Motions motions = findings.epoch().motions();

    double back = Math.min(0, findings.lead());

    long[] rows = new long[COLUMNS * cloud.size()];
    double[] row = new double[COLUMNS];
    for (int i = 0; i < cloud.size(); i++) {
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
      row[CLASS] = findings.change()[i] / perUnit;
      row[6] = Math.max(motions.horizontalUncertainty()[i], registration.horizontalUncertainty());
      row[7] = Math.max(motions.verticalUncertainty()[i], registration.verticalUncertainty());
      for (int column = 0; column < COLUMNS; column++) {
        long steps = (long) Math.rint(row[column] * perUnit);
        rows[COLUMNS * i + column] = Double.isNaN(row[column]) ? MISSING : steps + (~steps >>> 63);
      }
    }
    return rows;
  }

  private static long steps(long code) {
    return code - (~code >>> 63);
  }

  /**
   * A half on the core's edge, full a band's width inside and zero as far outside. Outside the core
   * it is negated, which tells the receiver that the point is another window's.
   */
  private static int[] weights(Cloud cloud, Box core, double band) {
    double[] x = cloud.x();
    double[] y = cloud.y();
    Box inner = core.grown(-band);
    int[] weights = new int[x.length];
    Arrays.fill(weights, FULL_WEIGHT);
    for (int i = 0; i < x.length; i++) {
      if (!inner.holds(x[i], y[i])) {
        double across = fade(Math.min(x[i] - core.west(), core.east() - x[i]) / band);
        double along = fade(Math.min(y[i] - core.south(), core.north() - y[i]) / band);
        weights[i] =
            (int) Math.rint(FULL_WEIGHT * across * along) * (core.holds(x[i], y[i]) ? 1 : -1);
      }
    }
    return weights;
  }

  private static double fade(double depth) {
    double t = Math.min(1, Math.max(0, (depth + 1) / 2));
    return t * t * (3 - 2 * t);
  }
}
