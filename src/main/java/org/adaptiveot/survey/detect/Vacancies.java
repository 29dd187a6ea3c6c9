package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.EVIDENCE_PER_COLUMN;
import static org.adaptiveot.survey.detect.DetectionTuning.EXTENSIONS;
import static org.adaptiveot.survey.detect.DetectionTuning.FACES_DOWN;
import static org.adaptiveot.survey.detect.DetectionTuning.MOST_LOOKS;
import static org.adaptiveot.survey.detect.DetectionTuning.SEE_THROUGH;
import static org.adaptiveot.survey.detect.DetectionTuning.SLENDER;
import static org.adaptiveot.survey.detect.DetectionTuning.STRONG_EVIDENCE;
import static org.adaptiveot.survey.detect.DetectionTuning.VACANCY_DEPTH;
import static org.adaptiveot.survey.detect.DetectionTuning.VACANCY_MARGIN;
import static org.adaptiveot.survey.detect.DetectionTuning.VACANCY_REACH;
import static org.adaptiveot.survey.detect.DetectionTuning.WEAK_EVIDENCE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.OccupiedCells;
import org.adaptiveot.survey.grid.Spread;

/**
 * Finds what stands in one epoch where the other saw open air.
 *
 * <p>About each column's top, if the other epoch looked through it, an upright cylinder widens
 * until it meets a point of the other epoch. Had nothing changed, each point in it could as well
 * have been the other epoch's, so many points of only one epoch are evidence of change. Strong
 * cylinders start a region, and weak ones may extend it by a bounded number of steps.
 */
final class Vacancies {

  private record Vacancy(int top, double radius, double evidence, boolean slender) {
    boolean counts(boolean adjoinsRegion) {
      return adjoinsRegion || (evidence >= STRONG_EVIDENCE && !slender);
    }
  }

  private final EpochEvidence evidence;
  private final Visibility visibility;
  private final double slenderWidth;
  private final Columns own;
  private final Columns other;
  private final Spread spread = new Spread();

  private Vacancies(EpochEvidence evidence) {
    this.evidence = evidence;
    visibility = evidence.visibility();
    own = visibility.own;
    other = visibility.other;
    Scales scales = evidence.distances().settings().scales();
    slenderWidth = own.side * Math.min(1, SLENDER * scales.cover() / scales.spacing());
  }

  /** For each rank, whether the point belongs to something that the other epoch lacks. */
  static boolean[] in(EpochEvidence evidence) {
    return new Vacancies(evidence).find();
  }

  private boolean[] find() {
    List<Vacancy> waiting = new ArrayList<>();
    for (int column = 0; column < own.count(); column++) {
      int top = own.end(column) - 1;
      if (isOpen(top)) {
        weigh(top, waiting);
      }
    }
    boolean[] changed = new boolean[own.size()];
    for (int round = 0; round <= EXTENSIONS; round++) {
      Map<Boolean, List<Vacancy>> counted =
          waiting.stream().collect(Collectors.partitioningBy(v -> v.counts(changed[v.top()])));
      counted.getOrDefault(true, List.of()).forEach(vacancy -> mark(vacancy, changed));
      waiting = counted.getOrDefault(false, List.of());
    }
    return changed;
  }

  /** What lies below a surface that faces down is air, not a sign that the surface was gone. */
  private boolean isOpen(int rank) {
    return visibility.states[rank] == Visibility.OPEN && evidence.upward(rank) > FACES_DOWN;
  }

  /** Lists the cylinder about a column's top, if it is any evidence. */
  private void weigh(int top, List<Vacancy> found) {
    double x = own.x[top];
    double y = own.y[top];
    double z = own.z[top];
    int i = own.cell(x);
    int j = own.cell(y);
    double floor = z - Math.max(visibility.leastHeight, VACANCY_DEPTH * (z - lowestOther(i, j, z)));
    double square = clearSquare(x, y, floor);
    double most = EVIDENCE_PER_COLUMN * Math.PI * square / (own.side * own.side);
    if (most < WEAK_EVIDENCE) {
      return;
    }
    int reach = (int) Math.ceil(Math.sqrt(square) / own.side);
    double mine = 0;
    double theirs = 0;
    double passed = 0;
    spread.restart(x, y, 0);
    for (int row = j - reach; row <= j + reach; row++) {
      for (int file = i - reach; file <= i + reach; file++) {
        theirs += other.pointsIn(other.find(file, row));
        int column = own.find(file, row);
        if (column != OccupiedCells.EMPTY) {
          int first = own.firstFrom(column, floor);
          mine += own.pointsIn(column);
          passed += addOpen(first, own.end(column), top, square) ? first - own.start(column) : 0;
        }
      }
    }
    double weight = Math.min(most, spread.count() * Math.log1p(theirs / mine));
    if (weight >= WEAK_EVIDENCE) {
      double openness = Math.min(1, passed / (passed + spread.count()) / SEE_THROUGH);
      boolean slender = spread.planWidth() < openness * slenderWidth;
      found.add(new Vacancy(top, Math.sqrt(square), weight, slender));
    }
  }

  /** Adds to the spread those of these ranks that are open and in the cylinder, if any. */
  private boolean addOpen(int first, int end, int top, double square) {
    double earlier = spread.count();
    int stride = 1 + (end - first) / MOST_LOOKS;
    for (int q = first; q < end; q += stride) {
      if (isOpen(q) && own.planSquare(q, own.x[top], own.y[top]) < square) {
        spread.add(stride, own.x[q], own.y[q], 0);
      }
    }
    return spread.count() > earlier;
  }

  /** The lowest point of the other epoch in and next to a column. */
  private double lowestOther(int i, int j, double z) {
    double lowest = z;
    for (int row = j - 1; row <= j + 1; row++) {
      for (int file = i - 1; file <= i + 1; file++) {
        int found = other.find(file, row);
        lowest =
            found == OccupiedCells.EMPTY ? lowest : Math.min(lowest, other.z[other.start(found)]);
      }
    }
    return lowest;
  }

  /** The squared distance in plan to the other epoch's nearest point above the floor. */
  private double clearSquare(double x, double y, double floor) {
    int i = own.cell(x);
    int j = own.cell(y);
    double square = VACANCY_REACH * VACANCY_REACH * own.side * own.side;
    for (int ring = 0; ring <= VACANCY_REACH; ring++) {
      for (int row = j - ring; row <= j + ring; row++) {
        int step = Math.abs(row - j) == ring ? 1 : 2 * ring;
        for (int file = i - ring; file <= i + ring; file += step) {
          int found = other.find(file, row);
          if (found != OccupiedCells.EMPTY) {
            int last = Math.max(other.start(found), other.end(found) - MOST_LOOKS);
            for (int q = other.end(found) - 1; q >= last && other.z[q] >= floor; q--) {
              square = Math.min(square, other.planSquare(q, x, y));
            }
          }
        }
      }
      if (square <= ring * ring * own.side * own.side) {
        break;
      }
    }
    return square;
  }

  private void mark(Vacancy vacancy, boolean[] changed) {
    double x = own.x[vacancy.top()];
    double y = own.y[vacancy.top()];
    double radius = vacancy.radius() - VACANCY_MARGIN * own.side;
    for (int row = own.cell(y - radius); row <= own.cell(y + radius); row++) {
      for (int file = own.cell(x - radius); file <= own.cell(x + radius); file++) {
        int column = own.find(file, row);
        if (column != OccupiedCells.EMPTY) {
          for (int q = own.start(column); q < own.end(column); q++) {
            if (!changed[q] && isOpen(q)) {
              changed[q] = own.planSquare(q, x, y) < radius * radius;
            }
          }
        }
      }
    }
  }
}
