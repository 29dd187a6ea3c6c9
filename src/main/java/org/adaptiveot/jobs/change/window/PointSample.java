package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.report.PointScene;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * A bounded sample of both epochs' results, in the first epoch's frame, for the report. Changed
 * points have a quota of their own, which keeps small objects visible.
 */
public final class PointSample implements Serializable {

  static final int MOST_POINTS = 200_000;
  private static final int MOST_CHANGED = 70_000;

  /** Change gathers in few places, so one task may keep this many times its even share of it. */
  private static final int CHANGED_EXCESS = 12;

  private static final int REST_EXCESS = 2;

  /** A moved point is this many times as likely to stay as a stable one. */
  private static final int MOVED_WEIGHT = 2;

  /** A distance of this many levels of detection counts as change, whatever the point's class. */
  private static final float CLEAR = 3;

  /** What is known of each point. The motion is zero unless the point moved. */
  private static final List<String> NAMES =
      List.of("change", "dx", "dy", "dz", "distance", "lod", "motion_uncertainty", "epoch");

  private final LotSample changed = new LotSample(NAMES.size(), 1);
  private final LotSample rest = new LotSample(NAMES.size(), 1);

  /** Offers the chosen points of one epoch in a window of one of so many tasks. */
  void offer(int tasks, Side epoch, boolean[] chosen, Findings findings) {
    Cloud cloud = findings.cloud();
    Motions motions = findings.epoch().motions();
    int changedQuota = MOST_CHANGED * Math.min(tasks, CHANGED_EXCESS) / tasks;
    int restQuota = MOST_POINTS * Math.min(tasks, REST_EXCESS) / tasks;
    for (int i = 0; i < cloud.size(); i++) {
      byte kind = findings.change()[i];
      int moved = kind == Change.MOVED.code() ? 1 : 0;
      boolean far = moved == 0 && Math.abs(findings.distance()[i]) > CLEAR * findings.lod()[i];
      LotSample stratum = findings.isAlone(i) || far ? changed : rest;
      float lot = (float) lot(cloud, i, epoch) / (moved == 1 ? MOVED_WEIGHT : 1);
      if (chosen[i] && stratum.takes(lot)) {
        float[] normal = findings.normal();
        stratum.add(
            new float[] {
              lot,
              (float) cloud.x()[i],
              (float) cloud.y()[i],
              (float) cloud.z()[i],
              normal[3 * i],
              normal[3 * i + 1],
              normal[3 * i + 2],
              kind,
              (float) motions.dx()[i] * moved + 0f,
              (float) motions.dy()[i] * moved + 0f,
              (float) motions.dz()[i] * moved + 0f,
              findings.distance()[i],
              findings.lod()[i],
              moved
                  * Math.max(motions.horizontalUncertainty()[i], motions.verticalUncertainty()[i]),
              epoch.index()
            },
            stratum == changed ? changedQuota : restQuota);
      }
    }
    changed.limit(changedQuota);
    rest.limit(restQuota);
  }

  /** Takes in the sample of other tasks. */
  void add(PointSample other) {
    changed.add(other.changed, MOST_CHANGED);
    rest.add(other.rest, MOST_POINTS);
  }

  /** Makes moved points of those removed or appeared ones for which a motion is now known. */
  public void relocate(BiFunction<Change, Vector3D, Optional<Vector3D>> motionAt) {
    changed.amend(
        row -> {
          Vector3D place = new Vector3D(row.get(1), row.get(2), row.get(3));
          Stream.of(Change.REMOVED, Change.APPEARED)
              .filter(was -> was.code() == row.get(LotSample.VALUES))
              .findAny()
              .flatMap(was -> motionAt.apply(was, place))
              .ifPresent(
                  way ->
                      row.position(LotSample.VALUES)
                          .put(Change.MOVED.code())
                          .put((float) way.getX())
                          .put((float) way.getY())
                          .put((float) way.getZ()));
        });
  }

  /** As many points as fit into so many bytes of a page. */
  public PointScene scene(int room, double[] origin, double precision) {
    return thinned(Math.min(PointScene.most(room, NAMES), MOST_POINTS))
        .scene(origin, precision, NAMES);
  }

  LotSample thinned(int most) {
    rest.limit(most - changed.limit((int) ((long) MOST_CHANGED * most / MOST_POINTS)));
    LotSample both = new LotSample(NAMES.size(), 1);
    both.append(changed);
    both.append(rest);
    return both;
  }

  private static double lot(Cloud cloud, int i, Side epoch) {
    return Points.lot(bits(cloud.x()[i]), bits(cloud.y()[i]), bits(cloud.z()[i]) + epoch.index());
  }

  /** Round coordinates differ only in their high bits, which a product would lose. */
  private static long bits(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ (bits >>> 32);
  }
}
