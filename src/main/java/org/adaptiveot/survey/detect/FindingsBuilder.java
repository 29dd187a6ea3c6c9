package org.adaptiveot.survey.detect;

import java.util.Arrays;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Distances.Reading;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.motion.Motions;

/** One epoch's findings while they are gathered. */
final class FindingsBuilder {
  private final Epoch epoch;
  private final Change alone;
  private final Distances distances;
  private final Findings findings;

  /** The points whose distance, if they have one, is to something that never took their place. */
  private final boolean[] shadowed;

  /** {@code alone} is the class of what only this epoch has. */
  FindingsBuilder(Epoch epoch, Change alone, Distances distances) {
    this.epoch = epoch;
    this.alone = alone;
    this.distances = distances;
    int size = epoch.size();
    findings =
        new Findings(
            new float[size],
            new float[size],
            new byte[size],
            new float[3 * size],
            new boolean[size],
            new float[size]);
    shadowed = new boolean[size];
    Arrays.fill(findings.change(), Change.UNKNOWN.code());
    Arrays.fill(findings.distance(), Float.NaN);
    Arrays.fill(findings.lod(), Float.NaN);
  }

  EpochEvidence evidence(Visibility visibility) {
    return new EpochEvidence(visibility, distances);
  }

  /** Classes the points in an area. A later call replaces what an earlier one found there. */
  void classify(Verdict mine, Verdict theirs, Area area) {
    Columns columns = mine.evidence().visibility().own;
    for (int rank = 0; rank < columns.size(); rank++) {
      if (area.holds(columns.x[rank], columns.y[rank])) {
        int p = columns.source[rank];
        Change change = classOf(rank, mine, theirs);
        findings.change()[p] = change.code();
        findings.faceVolume()[p] = change == alone ? mine.faces().volume(rank) : 0;
        shadowed[p] = change == Change.UNKNOWN && !isReplaced(rank, mine, theirs);
      }
    }
  }

  /** Adds the distances of the points that lie in the core as given, or with motion undone. */
  Findings measured(Places unmoved, Area core) {
    Cloud cloud = epoch.cloud();
    int towardsSecond = alone == Change.REMOVED ? 1 : -1;
    // In this order, a point's neighbours are still in the cache.
    for (int p : distances.pointsByPlace()) {
      if (core.holds(cloud.x()[p], cloud.y()[p]) || core.holds(unmoved.x()[p], unmoved.y()[p])) {
        Reading reading = distances.at(p);
        findings.normal()[3 * p] = reading.nx();
        findings.normal()[3 * p + 1] = reading.ny();
        findings.normal()[3 * p + 2] = reading.nz();
        findings.steep()[p] = reading.isSteep();
        if (!shadowed[p]) {
          findings.distance()[p] = towardsSecond * reading.towardsOther();
          findings.lod()[p] = reading.lod();
        }
      }
    }
    return findings;
  }

  private Change classOf(int rank, Verdict mine, Verdict theirs) {

    if (mine.alone()[rank]) {
      return alone;
    }
    if (mine.isUnseen(rank, theirs)) {
      return Change.UNKNOWN;
    }
    int p = mine.evidence().visibility().own.source[rank];
    return epoch.motions().moved()[p] ? Change.MOVED : Change.STABLE;
  }

  /**
   * Whether the surface that a hidden point's normal meets is itself new, as a mound over old
   * ground is. The roof over a shadowed street is not, and the distance to it would be no change.
   */
  private boolean isReplaced(int rank, Verdict mine, Verdict theirs) {
    Columns columns = mine.evidence().visibility().own;
    int p = columns.source[rank];
    Reading reading = distances.at(p);
    double out = reading.towardsOther();
    Motions motions = epoch.motions();
    // The distance may hold the motion, which these columns have undone.
    double slack = Math.abs(reading.along(motions.dx()[p], motions.dy()[p], motions.dz()[p]));
    return !Double.isNaN(out)
        && theirs.isNewAt(
            columns.x[rank] + out * reading.nx(),
            columns.y[rank] + out * reading.ny(),
            columns.z[rank] + out * reading.nz(),
            2 * columns.side + slack,
            mine);
  }
}
