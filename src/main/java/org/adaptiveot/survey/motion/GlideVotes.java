package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.VOXEL_PER_LENS;
import static org.adaptiveot.survey.motion.MotionTuning.FEWEST_VOTERS;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_MISSING_SHARE;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_PEAK;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_BINS;
import static org.adaptiveot.survey.motion.MotionTuning.MOST_VOTERS;
import static org.adaptiveot.survey.motion.MotionTuning.SAME_BINS;
import static org.adaptiveot.survey.motion.MotionTuning.VOTER_MATCH;
import static org.adaptiveot.survey.motion.MotionTuning.VOTING_LEVEL;
import static org.adaptiveot.survey.motion.MotionTuning.WINNING_LEAD;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.Centroids;
import org.adaptiveot.survey.lens.LensMoments;
import org.adaptiveot.survey.lens.Strips;
import org.adaptiveot.survey.lens.Warp;

/**
 * Proposes far glides by a Hough transform (Ballard, 1981). In each square of the plan, what the
 * second epoch lacks votes for every shift that would take it to something that the first lacks.
 */
final class GlideVotes {

  /** A shift that the voxels over a square ask for. */
  record Proposal(Box square, double[] glide, int votes) {}

  private record Peak(int bin, int prominence) {}

  private final double reach;
  private final double side;
  private final double bin;
  private final int half;
  private final int bins;

  GlideVotes(Scales scales) {
    reach = scales.maxShift();
    side = VOXEL_PER_LENS * scales.width(VOTING_LEVEL);
    bin = Math.max(side, reach / MOST_BINS);
    half = (int) Math.ceil(reach / bin) + 1;
    bins = 2 * half + 1;
  }

  /** The proposals for what a motion has not followed, from the best supported down. */
  List<Proposal> proposals(Adversary adversary, Warp followed) {
    List<Adversary.StratumVoxels> strata = adversary.voxels(VOTING_LEVEL);
    if (strata.isEmpty() || half <= SAME_BINS + 1) {
      return List.of();
    }
    Centroids first =
        Centroids.merged(
            side,
            strata.stream().map(one -> one.before().moved(followed)).toArray(Centroids[]::new));
    Centroids second =
        Centroids.merged(side, strata.stream().map(one -> one.after()).toArray(Centroids[]::new));
    Map<Long, Square> lost = missing(first, second);
    Map<Long, Square> gained = missing(second, first);
    List<Proposal> proposals = new ArrayList<>();
    int[] votes = new int[bins * bins * bins];
    for (Square square : lost.values()) {
      if (square.missing.size() >= Math.max(FEWEST_VOTERS, LEAST_MISSING_SHARE * square.voxels)) {
        Arrays.fill(votes, 0);
        for (int n = 0; n < 9; n++) {
          Square near =
              gained.get(VoxelTable.key(square.column + n % 3 - 1, square.row + n / 3 - 1, 0));
          if (near != null) {
            vote(square.missing, near.missing, votes);
          }
        }
        count(square, votes, proposals);
      }
    }
    proposals.sort(Comparator.comparingInt(Proposal::votes).reversed());
    return proposals;
  }

  private Map<Long, Square> missing(Centroids voxels, Centroids other) {
    Centroids own = new Strips(voxels, VOTER_MATCH * side).sorted();
    Strips theirs = new Strips(other, VOTER_MATCH * side);
    LensMoments near = new LensMoments();
    Map<Long, Square> squares = new TreeMap<>();
    Square square = new Square(Long.MIN_VALUE, 0);
    for (int i = 0; i < own.size(); i++) {
      double[] place = own.place(i);
      long column = (long) Math.floor(place[0] / reach);
      long row = (long) Math.floor(place[1] / reach);
      if (column != square.column || row != square.row) {
        square =
            squares.computeIfAbsent(VoxelTable.key(column, row, 0), key -> new Square(column, row));
      }
      square.voxels++;
      theirs.measure(place, near);
      if (near.mass == 0) {
        square.missing.add(Dense.times(1 / bin, place));
      }
    }
    return squares;
  }

  private void vote(List<double[]> voters, List<double[]> targets, int[] votes) {
    int stride = 1 + (voters.size() - 1) / MOST_VOTERS;
    for (double[] target : targets) {
      for (int k = 0; k < voters.size(); k += stride) {
        double[] voter = voters.get(k);
        double x = target[0] - voter[0];
        double y = target[1] - voter[1];
        double z = target[2] - voter[2];
        if (reaches(x, y, z)) {
          votes[(binOf(z) * bins + binOf(y)) * bins + binOf(x)]++;
        }
      }
    }
  }

  /**
   * Pools two bins along each axis, so that no edge splits a vote, and proposes the most prominent
   * shifts: the more of the square is missing, the more of them.
   */
  private void count(Square square, int[] votes, List<Proposal> proposals) {
    for (int step = 1; step < votes.length; step *= bins) {
      for (int k = 0; k + step < votes.length; k++) {
        votes[k] += votes[k + step];
      }
    }
    int least = (int) (LEAST_PEAK * Arrays.stream(votes).max().orElseThrow());
    int none = (half - 1) * (1 + bins + bins * bins);
    List<Peak> peaks = new ArrayList<>();
    for (int k = 0; k < votes.length; k++) {
      if (votes[k] > least && isSummit(votes, k)) {
        peaks.add(new Peak(k, prominence(votes, k)));
      }
    }
    peaks.sort(Comparator.comparingInt(Peak::prominence).reversed());
    int tries = (int) Math.sqrt(square.missing.size() / (LEAST_MISSING_SHARE * square.voxels));
    List<Peak> distinct = new ArrayList<>();
    for (Peak peak : peaks) {
      if (distinct.size() <= tries
          && distinct.stream().allMatch(other -> apart(peak.bin, other.bin) > SAME_BINS)) {
        distinct.add(peak);
      }
    }
    double chance = distinct.size() > tries ? WINNING_LEAD * distinct.get(tries).prominence : 0;
    Box box =
        new Box(
            reach * (double) square.column,
            reach * (double) square.row,
            reach * (double) (square.column + 1),
            reach * (double) (square.row + 1));
    for (Peak peak : distinct) {
      if (peak.prominence > Math.max(0, chance) && apart(peak.bin, none) >= SAME_BINS) {
        double[] glide = new double[3];
        for (int axis = 0, rest = peak.bin; axis < 3; axis++, rest /= bins) {
          glide[axis] = bin * (rest % bins + 1 - half);
        }
        proposals.add(new Proposal(box, glide, peak.prominence));
      }
    }
  }

  private int binOf(double shift) {
    return (int) (shift + half);
  }

  private boolean reaches(double x, double y, double z) {
    return x * x + y * y + z * z < (half - 1) * (half - 1);
  }

  private boolean isSummit(int[] votes, int at) {
    for (int step = 1; step < votes.length; step *= bins) {
      if (votesAt(votes, at - step) > votes[at] || votesAt(votes, at + step) > votes[at]) {
        return false;
      }
    }
    return true;
  }

  /**
   * How far a bin stands above both its sides, in the direction where that is least. Planes and
   * ridges match along themselves, and so have none.
   */
  private int prominence(int[] votes, int at) {
    int sides = 0;
    int x = at % bins + 1 - half;
    int y = at / bins % bins + 1 - half;
    int z = at / bins / bins + 1 - half;
    for (int k = 0; k <= SAME_BINS; k++) {
      for (int j = -SAME_BINS; j <= SAME_BINS; j++) {
        for (int i = -SAME_BINS; i <= SAME_BINS; i++) {
          if (Math.max(k, Math.max(Math.abs(j), Math.abs(i))) == SAME_BINS) {
            int step = (k * bins + j) * bins + i;
            // Beyond the reach nothing votes, so there the inner side stands for both.
            int behind = votesAt(votes, reaches(x - i, y - j, z - k) ? at - step : at + step);
            int ahead = votesAt(votes, reaches(x + i, y + j, z + k) ? at + step : at - step);
            sides = Math.max(sides, behind + ahead);
          }
        }
      }
    }
    return votes[at] - sides / 2;
  }

  private static int votesAt(int[] votes, int at) {
    return at >= 0 && at < votes.length ? votes[at] : 0;
  }

  /** The largest gap between two bins along any axis. */
  private int apart(int one, int other) {
    int gap = 0;
    for (int step = 1; step < bins * bins * bins; step *= bins) {
      gap = Math.max(gap, Math.abs(one / step % bins - other / step % bins));
    }
    return gap;
  }

  /**
   * One epoch's voxels over a square as wide as the reach, and those that the other lacks, in bins.
   */
  private static final class Square {
    private final long column;
    private final long row;
    private final List<double[]> missing = new ArrayList<>();
    private int voxels;

    Square(long column, long row) {
      this.column = column;
      this.row = row;
    }
  }
}
