package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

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
    RANK
  }

  private static final int WIDTH = Column.values().length;

  private final Stratum changed = new Stratum();
  private final Stratum rest = new Stratum();

  /** Offers the chosen points of one epoch in a window of one of so many tasks. */
  void offer(
      int task,
      int tasks,
      Side epoch,
      Cloud cloud,
      boolean[] chosen,
      Motions motions,
      Findings findings) {
    Rows[] rows = {changed.of(task), rest.of(task)};
    Stratum[] strata = {changed, rest};
    int[] quotas = {
      MOST_CHANGED * Math.min(tasks, CHANGED_EXCESS) / tasks,
      MOST_POINTS * Math.min(tasks, REST_EXCESS) / tasks
    };
    for (int i = 0; i < cloud.size(); i++) {
      if (!chosen[i]) {
        continue;
      }
      byte kind = findings.change()[i];
      int moved = kind == Change.MOVED.code() ? 1 : 0;
      boolean object = kind == Change.REMOVED.code() || kind == Change.APPEARED.code();
      boolean far = moved == 0 && Math.abs(findings.distance()[i]) > CLEAR * findings.lod()[i];
      int which = object || far ? 0 : 1;
      int rank = Stratum.rank(lot(cloud, i, epoch) / (moved == 1 ? MOVED_WEIGHT : 1));
      if (rank < strata[which].bar) {
        float[] normal = findings.normal();
        rows[which].add(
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
              rank
            });
        if (rows[which].size > 1.5 * quotas[which]) {
          strata[which].limit(quotas[which]);
        }
      }
    }
    changed.limit(quotas[0]);
    rest.limit(quotas[1]);
  }

  /** Takes in the sample of other tasks. */
  void add(PointSample other) {
    changed.add(other.changed, MOST_CHANGED);
    rest.add(other.rest, MOST_POINTS);
  }

  /** Makes moved points of those removed or appeared ones for which a motion is now known. */
  public void relocate(BiFunction<Change, Vector3D, Optional<Vector3D>> motionAt) {
    for (Rows rows : changed.byTask.values()) {
      for (Change was : List.of(Change.REMOVED, Change.APPEARED)) {
        IntStream.range(0, rows.size)
            .filter(row -> rows.get(row, Column.CHANGE) == was.code())
            .forEach(
                row -> motionAt.apply(was, rows.place(row)).ifPresent(way -> rows.move(row, way)));
      }
    }
  }

  /** Thins the sample to at most so many points. */
  public void limit(int most) {
    changed.limit((int) ((long) MOST_CHANGED * most / MOST_POINTS));
    rest.limit(most - changed.size());
  }

  /** Some columns' values, point by point. */
  public float[] values(Column... columns) {
    float[] values = new float[(changed.size() + rest.size()) * columns.length];
    List<Rows> all = new ArrayList<>(changed.byTask.values());
    all.addAll(rest.byTask.values());
    int next = 0;
    for (Rows rows : all) {
      for (int row = 0; row < rows.size; row++) {
        for (Column column : columns) {
          values[next++] = rows.get(row, column);
        }
      }
    }
    return values;
  }

  private static double lot(Cloud cloud, int i, Side epoch) {
    return Points.lot(bits(cloud.x()[i]), bits(cloud.y()[i]), bits(cloud.z()[i]) + epoch.index());
  }

  /** Round coordinates differ only in their high bits, which a product would lose. */
  private static long bits(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ (bits >>> 32);
  }

  /** The points whose ranks lie under a bar, which falls as more of them come. */
  private static final class Stratum implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int RANKS = rank(1) + 1;

    private final SortedMap<Integer, Rows> byTask = new TreeMap<>();
    private int bar = RANKS;

    /** A lot in steps of under 1%. */
    static int rank(double lot) {
      return Float.floatToIntBits((float) lot) >> 16;
    }

    Rows of(int task) {
      return byTask.computeIfAbsent(task, unused -> new Rows());
    }

    int size() {
      return byTask.values().stream().mapToInt(rows -> rows.size).sum();
    }

    void add(Stratum other, int most) {
      byTask.putAll(other.byTask);
      bar = Math.min(bar, other.bar);
      limit(most);
    }

    void limit(int most) {
      int[] counts = new int[RANKS];
      for (Rows rows : byTask.values()) {
        for (int row = 0; row < rows.size; row++) {
          counts[(int) rows.get(row, Column.RANK)]++;
        }
      }
      int rank = 0;
      for (int kept = 0; rank < bar && kept + counts[rank] <= most; rank++) {
        kept += counts[rank];
      }
      bar = rank;
      byTask.values().forEach(rows -> rows.keepUnder(bar));
    }
  }

  private static final class Rows implements Serializable {
    private static final long serialVersionUID = 1L;

    private float[] values = new float[0];
    private int size;

    @SuppressWarnings("EnumOrdinal") // the columns are the layout
    private static int at(int row, Column column) {
      return row * WIDTH + column.ordinal();
    }

    float get(int row, Column column) {
      return values[at(row, column)];
    }

    Vector3D place(int row) {
      return new Vector3D(get(row, Column.X), get(row, Column.Y), get(row, Column.Z));
    }

    void move(int row, Vector3D motion) {
      values[at(row, Column.CHANGE)] = Change.MOVED.code();
      values[at(row, Column.DX)] = (float) motion.getX();
      values[at(row, Column.DY)] = (float) motion.getY();
      values[at(row, Column.DZ)] = (float) motion.getZ();
    }

    void add(float[] row) {
      if (size * WIDTH == values.length) {
        values = Arrays.copyOf(values, (size + size / 2 + 1024) * WIDTH);
      }
      System.arraycopy(row, 0, values, size++ * WIDTH, WIDTH);
    }

    void keepUnder(int bar) {
      int kept = 0;
      for (int row = 0; row < size; row++) {
        if (get(row, Column.RANK) < bar) {
          System.arraycopy(values, row * WIDTH, values, kept++ * WIDTH, WIDTH);
        }
      }
      size = kept;
      values = size * WIDTH == values.length ? values : Arrays.copyOf(values, size * WIDTH);
    }
  }
}
