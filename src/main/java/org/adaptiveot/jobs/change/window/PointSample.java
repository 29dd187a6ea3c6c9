package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.ZOrder;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.KthSelector;

/**
 * A bounded sample of both epochs' results, in the first epoch's frame, for the report. Each point
 * draws a lot from its place and the lowest lots stay, so neither the tiling nor the order of the
 * tasks matters. Changed points have a quota of their own, which keeps small objects visible.
 */
public final class PointSample implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MOST_POINTS = 200_000;
  static final int MOST_CHANGED = 70_000;

  /** Change gathers in few places, so one task may keep this many times its even share of it. */
  private static final int CHANGED_EXCESS = 12;

  private static final int REST_EXCESS = 2;

  /** A moved point is this many times as likely to stay as a stable one. */
  private static final int MOVED_WEIGHT = 2;

  /** A distance of this many levels of detection counts as change, whatever the point's class. */
  private static final float CLEAR = 3;

  /** What is known of each point. The motion is zero unless the point moved. */
  public enum Column {
    X,
    Y,
    Z,
    NX,
    NY,
    NZ,
    DX,
    DY,
    DZ,
    DISTANCE,
    LOD,
    MOTION_UNCERTAINTY,
    CHANGE,
    EPOCH,
    LOT
  }

  private static final int WIDTH = Column.values().length;

  private final Stratum changed = new Stratum();
  private final Stratum rest = new Stratum();

  /** Offers the chosen points of one epoch in a window of one of so many tasks. */
  void offer(int tasks, Side epoch, boolean[] chosen, Findings findings) {
    Cloud cloud = findings.cloud();
    Motions motions = findings.epoch().motions();
    changed.quota = MOST_CHANGED * Math.min(tasks, CHANGED_EXCESS) / tasks;
    rest.quota = MOST_POINTS * Math.min(tasks, REST_EXCESS) / tasks;
    for (int i = 0; i < cloud.size(); i++) {
      byte kind = findings.change()[i];
      int moved = kind == Change.MOVED.code() ? 1 : 0;
      boolean far = moved == 0 && Math.abs(findings.distance()[i]) > CLEAR * findings.lod()[i];
      Stratum stratum = findings.isAlone(i) || far ? changed : rest;
      float lot = (float) lot(cloud, i, epoch) / (moved == 1 ? MOVED_WEIGHT : 1);
      if (chosen[i] && lot < stratum.bar) {
        float[] normal = findings.normal();
        stratum.add(
            new float[] {
              (float) cloud.x()[i],
              (float) cloud.y()[i],
              (float) cloud.z()[i],
              normal[3 * i],
              normal[3 * i + 1],
              normal[3 * i + 2],
              (float) motions.dx()[i] * moved + 0f,
              (float) motions.dy()[i] * moved + 0f,
              (float) motions.dz()[i] * moved + 0f,
              findings.distance()[i],
              findings.lod()[i],
              moved
                  * Math.max(motions.horizontalUncertainty()[i], motions.verticalUncertainty()[i]),
              kind,
              epoch.index(),
              lot
            });
      }
    }
    changed.limit(changed.quota);
    rest.limit(rest.quota);
  }

  /** Takes in the sample of other tasks. */
  void add(PointSample other) {
    changed.add(other.changed, MOST_CHANGED);
    rest.add(other.rest, MOST_POINTS);
  }

  /** Makes moved points of those removed or appeared ones for which a motion is now known. */
  public void relocate(BiFunction<Change, Vector3D, Optional<Vector3D>> motionAt) {
    float[] rows = changed.rows;
    for (Change was : List.of(Change.REMOVED, Change.APPEARED)) {
      for (int row = 0; row < changed.size; row++) {
        int x = at(row, Column.X);
        Vector3D way =
            rows[at(row, Column.CHANGE)] != was.code()
                ? null
                : motionAt.apply(was, new Vector3D(rows[x], rows[x + 1], rows[x + 2])).orElse(null);
        for (int axis = 0; way != null && axis < 3; axis++) {
          rows[at(row, Column.CHANGE)] = Change.MOVED.code();
          rows[at(row, Column.DX) + axis] = (float) way.toArray()[axis];
        }
      }
    }
  }

  /** Thins the sample to at most so many points. */
  public void limit(int most) {
    changed.limit((int) ((long) MOST_CHANGED * most / MOST_POINTS));
    rest.limit(most - changed.size);
  }

  /** Some columns' values, point by point, in an order that the points alone decide. */
  public float[] values(Column... columns) {
    FloatBuffer values = FloatBuffer.allocate((changed.size + rest.size) * columns.length);
    for (Stratum stratum : List.of(changed, rest)) {
      ZOrder curve =
          new ZOrder(
              stratum.column(Column.X),
              stratum.column(Column.Y),
              stratum.column(Column.Z),
              Math.sqrt(StatUtils.populationVariance(stratum.column(Column.X))) / 512);
      curve.breakTies(
          (one, other) ->
              Float.compare(
                  stratum.rows[at(one, Column.LOT)], stratum.rows[at(other, Column.LOT)]));
      for (int row : curve.order) {
        for (Column column : columns) {
          values.put(stratum.rows[at(row, column)]);
        }
      }
    }
    return values.array();
  }

  @SuppressWarnings("EnumOrdinal") // the columns are the layout
  private static int at(int row, Column column) {
    return row * WIDTH + column.ordinal();
  }

  private static double lot(Cloud cloud, int i, Side epoch) {
    return Points.lot(bits(cloud.x()[i]), bits(cloud.y()[i]), bits(cloud.z()[i]) + epoch.index());
  }

  /** Round coordinates differ only in their high bits, which a product would lose. */
  private static long bits(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ (bits >>> 32);
  }

  /** The points whose lots lie under a bar, which falls as more of them come. */
  private static final class Stratum implements Serializable {
    private static final long serialVersionUID = 1L;

    private float[] rows = new float[0];
    private int size;
    private int quota;
    private float bar = 2;

    void add(float[] row) {
      if (size * WIDTH == rows.length) {
        limit(quota);
        rows = Arrays.copyOf(rows, (2 * size + 1024) * WIDTH);
      }
      System.arraycopy(row, 0, rows, size++ * WIDTH, WIDTH);
    }

    void add(Stratum other, int most) {
      rows = Arrays.copyOf(rows, (size + other.size) * WIDTH);
      System.arraycopy(other.rows, 0, rows, size * WIDTH, other.size * WIDTH);
      size += other.size;
      bar = Math.min(bar, other.bar);
      limit(most);
    }

    double[] column(Column column) {
      return IntStream.range(0, size).mapToDouble(row -> rows[at(row, column)]).toArray();
    }

    void limit(int most) {
      if (size > most) {
        bar = Math.min(bar, (float) new KthSelector().select(column(Column.LOT), null, most));
      }
      int kept = 0;
      for (int row = 0; row < size; row++) {
        if (rows[at(row, Column.LOT)] < bar) {
          System.arraycopy(rows, row * WIDTH, rows, kept++ * WIDTH, WIDTH);
        }
      }
      size = kept;
      rows = Arrays.copyOf(rows, size * WIDTH);
    }
  }
}
