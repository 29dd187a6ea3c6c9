package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.FACE_MAJORITY;
import static org.adaptiveot.survey.detect.DetectionTuning.FACE_REACH;
import static org.adaptiveot.survey.detect.DetectionTuning.MOST_LOOKS;
import static org.adaptiveot.survey.detect.DetectionTuning.SAME_WAY;
import static org.adaptiveot.survey.detect.DetectionTuning.STRONG_EVIDENCE;

import java.util.function.IntPredicate;
import org.adaptiveot.survey.detect.Distances.Reading;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.OccupiedCells;

/**
 * Finds change where the sky tells nothing: on walls and cliffs, and under overhangs.
 *
 * <p>A surface that the other epoch lacks may only have lain in its shadow. But if the other epoch
 * shows a surface right behind it, which faces the same way and which this epoch lacks in turn,
 * then its rays went through the first.
 */
final class Faces {

  private final EpochEvidence mine;
  private final EpochEvidence theirs;
  private final Columns own;
  private final Columns other;

  /** For each rank, how far behind it the other epoch's surface lies; zero if none does. */
  private final float[] depths;

  Faces(EpochEvidence mine, EpochEvidence theirs) {
    this.mine = mine;
    this.theirs = theirs;
    own = mine.visibility().own;
    other = mine.visibility().other;
    depths = new float[own.size()];
  }

  /** Adds the faces that the other epoch lacks to the points already known to have changed. */
  void addTo(boolean[] changed) {
    for (int rank = 0; rank < depths.length; rank++) {
      if (!mine.isMatched(rank)) {
        Reading reading = mine.reading(rank);
        if (reading.isSurface() && (reading.isSteep() || !changed[rank])) {
          depths[rank] = depthBehind(rank, reading);
        }
      }
    }
    boolean[] earlier = changed.clone();
    for (int column = 0; column < own.count(); column++) {
      // One vote serves a column's height of points, however dense they are.
      double next = Double.NEGATIVE_INFINITY;
      for (int rank = own.start(column); rank < own.end(column); rank++) {
        if (depths[rank] > 0 && !earlier[rank] && own.z[rank] >= next) {
          next = own.z[rank] + own.side;
          if (isCarried(rank)) {
            markAround(rank, changed);
          }
        }
      }
    }
  }

  /** The volume between a point's share of its face and the surface behind; zero off faces. */
  float volume(int rank) {
    Reading reading = mine.reading(rank);
    boolean covered = mine.visibility().states[rank] == Visibility.COVERED;
    return reading.isSteep() || covered ? depths[rank] * reading.area() : 0;
  }

  private float depthBehind(int rank, Reading face) {
    double side = own.side;
    for (double back = side / 2; back < mine.distances().settings().reach(); back += side / 2) {
      double z = own.z[rank] - back * face.nz();
      int column =
          other.find(
              other.cell(own.x[rank] - back * face.nx()),
              other.cell(own.y[rank] - back * face.ny()));
      if (column != OccupiedCells.EMPTY) {
        int q = other.firstFrom(column, z - side / 2);
        if (q < other.end(column) && other.z[q] < z + side / 2) {
          return uncovers(rank, face, q);
        }
      }
    }
    return 0;
  }

  /** The depth of the other epoch's point behind a face, if it shows the face to be gone. */
  private float uncovers(int rank, Reading face, int behind) {
    Reading back = theirs.reading(behind);
    double depth =
        face.along(
            own.x[rank] - other.x[behind],
            own.y[rank] - other.y[behind],
            own.z[rank] - other.z[behind]);
    boolean shown =
        !theirs.isMatched(behind)
            && back.isSurface()
            && face.along(back.nx(), back.ny(), back.nz()) > SAME_WAY
            && depth > mine.visibility().leastHeight;
    return shown ? (float) depth : 0;
  }

  /** Whether most points nearby, and enough of them, have a surface uncovered behind them. */
  private boolean isCarried(int rank) {
    double votes = countAround(rank, q -> depths[q] > 0);
    return votes * Math.log(2) >= STRONG_EVIDENCE
        && votes >= FACE_MAJORITY * countAround(rank, q -> true);
  }

  private void markAround(int rank, boolean[] changed) {
    forRunsAround(
        rank,
        (first, end) -> {
          for (int q = first; q < end; q++) {
            changed[q] |= depths[q] > 0 || (!mine.isMatched(q) && isInPlane(q, rank));
          }
        });
  }

  /** A face's rim has no normal of its own, so it is known by lying in the face's plane. */
  private boolean isInPlane(int rim, int rank) {
    double off =
        mine.reading(rank)
            .along(own.x[rim] - own.x[rank], own.y[rim] - own.y[rank], own.z[rim] - own.z[rank]);
    return Math.abs(off) < mine.visibility().leastHeight;
  }

  private int countAround(int rank, IntPredicate counted) {
    int[] count = {0};
    forRunsAround(
        rank,
        (first, end) -> {
          int stride = 1 + (end - first) / MOST_LOOKS;
          for (int q = first; q < end; q += stride) {
            count[0] += counted.test(q) ? stride : 0;
          }
        });
    return count[0];
  }

  private interface Run {
    void accept(int first, int end);
  }

  /** Visits the ranks of each column in the cube about a point. */
  private void forRunsAround(int rank, Run run) {
    int i = own.cell(own.x[rank]);
    int j = own.cell(own.y[rank]);
    double reach = (FACE_REACH + 0.5) * own.side;
    for (int row = j - FACE_REACH; row <= j + FACE_REACH; row++) {
      for (int file = i - FACE_REACH; file <= i + FACE_REACH; file++) {
        int column = own.find(file, row);
        if (column != OccupiedCells.EMPTY) {
          run.accept(
              own.firstFrom(column, own.z[rank] - reach),
              own.firstFrom(column, own.z[rank] + reach));
        }
      }
    }
  }
}
