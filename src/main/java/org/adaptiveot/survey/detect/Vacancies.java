package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.SurveyTuning.FOLIAGE;
import static org.adaptiveot.survey.SurveyTuning.POINTS_FOR_NORMAL;
import static org.adaptiveot.survey.SurveyTuning.STEEP;
import static org.adaptiveot.survey.detect.DetectionTuning.DISPUTED;
import static org.adaptiveot.survey.detect.DetectionTuning.EVIDENCE_PER_COLUMN;
import static org.adaptiveot.survey.detect.DetectionTuning.EXTENSIONS;
import static org.adaptiveot.survey.detect.DetectionTuning.FACES_AWAY;
import static org.adaptiveot.survey.detect.DetectionTuning.LOFTY;
import static org.adaptiveot.survey.detect.DetectionTuning.MATCH;
import static org.adaptiveot.survey.detect.DetectionTuning.SAME_WAY;
import static org.adaptiveot.survey.detect.DetectionTuning.STRONG_EVIDENCE;
import static org.adaptiveot.survey.detect.DetectionTuning.VACANCY_DEPTH;
import static org.adaptiveot.survey.detect.DetectionTuning.VACANCY_REACH;
import static org.adaptiveot.survey.detect.DetectionTuning.WEAK_EVIDENCE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.grid.Basis;
import org.adaptiveot.survey.grid.Indices;
import org.adaptiveot.survey.grid.PointMoments;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Finds what stands in one epoch where the other saw through. A surface that the other epoch lacks
 * may only have lain in its shadow. But if that shows a surface behind it, which faces the same
 * way, then its rays went through the first.
 *
 * <p>Places that stand proud of the other epoch are looked at in columns: plumb, or along the
 * normal on a face. About each column's top a cylinder widens until it meets the other epoch. Had
 * nothing changed, each point in it could as well have been the other epoch's, so many points of
 * only one epoch are evidence of change. Strong cylinders start a region, and weak ones may extend
 * it.
 */
final class Vacancies {
  /** In columns: the side of the cubes that are looked at together, and the margin around them. */
  private static final int CUBE = 32;

  private static final int MARGIN = VACANCY_REACH + EXTENSIONS + 1;

  private static final double LEAST_PROUD = 1.5;

  private static final int CROWD_SIDE = 4;

  /** Leaves fill a volume, so from above they lie closer together than their spacing. */
  private static final int FOLIAGE_LEVEL = Pyramid.GRAIN - 1;

  private static final byte OPEN = 1;
  private static final byte CLOSED = 2;

  /** Which way a place is looked at: along the nearest axis, or through all that is overhead. */
  private record View(int level, int axis, long cube) {
    static final int UP = 4;
    static final int SKY = 6;
  }

  private record Vacancy(int top, double square) {}

  private final Findings mine;
  private final Findings theirs;
  private final Basis basis;
  private final boolean sky;
  private final int level;
  private final double side;
  private final double least;
  private final double slenderWidth;
  private final Columns own;
  private final Columns other;
  private final byte[] states;
  private final PointMoments moments = new PointMoments();

  private Vacancies(
      Findings mine, Findings theirs, View view, int[] proud, DetectionSettings settings) {
    this.mine = mine;
    this.theirs = theirs;
    sky = view.axis == View.SKY;
    boolean plumb = sky || view.axis == View.UP;
    side = mine.epoch().pyramid().side(view.level);
    level = view.level;
    least = settings.leastHeight(view.level);
    // Wires, masts and lone branches are often missed by one scan. They are narrower than a column.
    slenderWidth = Math.min(1, settings.scales().cover() / settings.spacing());
    basis = plumb ? Basis.PLUMB : new Basis(mine.meanNormal(proud).normalize());
    double[] low = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
    double[] high = {-Double.MAX_VALUE, -Double.MAX_VALUE, -Double.MAX_VALUE};
    for (int p : proud) {
      for (int axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], mine.along(basis, axis, p, 0));
        high[axis] = Math.max(high[axis], mine.along(basis, axis, p, 0));
      }
      if (!sky) {
        low[2] = Math.min(low[2], theirs.along(basis, 2, mine.counterpart()[p], theirs.lead()));
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      low[axis] = side * (Math.floor(low[axis] / side) - MARGIN);
      high[axis] = side * (Math.floor(high[axis] / side) + MARGIN + 1);
    }
    low[2] = Math.max(low[2], high[2] - CUBE * side - settings.reach());
    if (sky) {
      low[2] = Double.NEGATIVE_INFINITY;
      high[2] = Double.POSITIVE_INFINITY;
    }
    int coarse = Math.max(Pyramid.GRAIN, view.level + 1);
    int[] near = mine.epoch().pyramid().pointsWithin(basis, low, high, coarse);
    own = new Columns(mine, near, 0, basis, low, high, side);
    near = mine.othersWithin(theirs, proud, basis, low, high, coarse);
    other = new Columns(theirs, near, theirs.lead(), basis, low, high, side);
    states = new byte[own.points.length];
  }

  /** Gives its class to each point of one epoch that the other saw through. */
  static void mark(Findings mine, Findings theirs, DetectionSettings settings) {
    mark(mine, theirs, true, settings);
    mark(mine, theirs, false, settings);
  }

  /** Looks from the open sky, or else at the faces and at what lies under cover. */
  private static void mark(
      Findings mine, Findings theirs, boolean sky, DetectionSettings settings) {
    Map<View, Indices> crowds = new LinkedHashMap<>();
    for (int p = 0; p < mine.epoch().size(); p++) {
      boolean steep = mine.normal()[3 * p + 2] < STEEP;
      boolean inView = sky ? !steep : mine.is(p, steep ? Findings.FACE : Findings.SURFACE);
      if (mine.is(p, Findings.PROUD) && !mine.isAlone(p) && inView) {
        crowds
            .computeIfAbsent(
                viewOf(mine, p, mine.level()[p], sky, CROWD_SIDE), key -> new Indices())
            .add(p);
      }
      if (sky && isScattered(mine, p)) {
        crowds
            .computeIfAbsent(viewOf(mine, p, FOLIAGE_LEVEL, sky, CROWD_SIDE), key -> new Indices())
            .add(p);
      }
    }
    Map<View, Indices> views = new LinkedHashMap<>();
    crowds.forEach(
        (view, members) -> {
          int[] crowd = members.toArray();
          double side = mine.epoch().pyramid().side(view.level);
          if (crowd.length >= POINTS_FOR_NORMAL
              && Arrays.stream(crowd).mapToDouble(p -> mine.area()[p]).sum()
                  >= LEAST_PROUD * side * side) {
            Arrays.stream(crowd)
                .forEach(
                    views.computeIfAbsent(
                            viewOf(mine, crowd[0], view.level, sky, CUBE), key -> new Indices())
                        ::add);
          }
        });
    views.forEach(
        (view, proud) -> new Vacancies(mine, theirs, view, proud.toArray(), settings).find());
  }

  /**
   * Whether a point is foliage that the other epoch lacks close by. Its distance may be to the next
   * crown, and so hide that it stands proud.
   */
  private static boolean isScattered(Findings mine, int p) {
    return mine.level()[p] >= Pyramid.GRAIN
        && !mine.is(p, Findings.SURFACE | Findings.FROM_SIDE | Findings.SUNK)
        && (mine.counterpart()[p] < 0 || mine.is(p, Findings.ASIDE));
  }

  private static View viewOf(Findings mine, int p, int level, boolean sky, int columns) {
    Cloud cloud = mine.cloud();
    double cube = columns * mine.epoch().pyramid().side(level);
    return new View(
        level,
        sky ? View.SKY : axisOf(mine, p),
        VoxelTable.key(cloud.x()[p] / cube, cloud.y()[p] / cube, sky ? 0 : cloud.z()[p] / cube));
  }

  private static int axisOf(Findings findings, int p) {
    float[] normal = findings.normal();
    if (normal[3 * p + 2] >= STEEP) {
      return View.UP;
    }
    int axis = Math.abs(normal[3 * p]) > Math.abs(normal[3 * p + 1]) ? 0 : 1;
    axis = -normal[3 * p + 2] > Math.abs(normal[3 * p + axis]) ? 2 : axis;
    return 2 * axis + (normal[3 * p + axis] < 0 ? 1 : 0);
  }

  /**
   * Whether the epochs take opposite sides of the surface that they share for air. One is then
   * inside out.
   */
  private boolean isSideDisputed() {
    double balance = 0;
    for (int p : own.points) {
      if (mine.isMatched(p)) {
        double cosine = 0;
        for (int axis = 0; axis < 3; axis++) {
          cosine += mine.normal()[3 * p + axis] * theirs.normal()[3 * mine.counterpart()[p] + axis];
        }
        balance += cosine < 0 ? 1 - DISPUTED : -DISPUTED;
      }
    }
    return balance > 0;
  }

  private void find() {
    BitSet weighed = new BitSet();
    for (int round = 0; round <= EXTENSIONS; round++) {
      List<Vacancy> found = new ArrayList<>();
      for (int row = VACANCY_REACH; row < own.height - VACANCY_REACH; row++) {
        for (int column = VACANCY_REACH; column < own.width - VACANCY_REACH; column++) {
          int top = own.tops[row * own.width + column];
          int p = top < 0 || weighed.get(top) ? -1 : own.points[top];
          if (p >= 0
              && (round > 0 ? mine.isAlone(p) : mayStartRegion(p))
              && mine.normalAlong(basis, 2, p) > FACES_AWAY
              && isOpen(top)) {
            weigh(top, round == 0, found);
          }
        }
      }
      if (found.isEmpty() || (round == 0 && isSideDisputed())) {
        return;
      }
      for (Vacancy vacancy : found) {
        weighed.set(vacancy.top);
        mark(vacancy);
      }
    }
  }

  /** Without the sky for a witness, it takes a plane that stands proud. */
  private boolean mayStartRegion(int p) {
    return (sky && level == FOLIAGE_LEVEL && isScattered(mine, p))
        || (mine.is(p, Findings.PROUD)
            && mine.level()[p] == level
            && (sky || mine.is(p, Findings.SURFACE)));
  }

  /** Whether the other epoch's nearest points lie behind a point, and on most sides of it. */
  private boolean isOpen(int rank) {
    if (states[rank] == 0) {
      states[rank] = !mine.isMatched(own.points[rank]) && isSeenThrough(rank) ? OPEN : CLOSED;
    }
    return states[rank] == OPEN;
  }

  private boolean isSeenThrough(int rank) {
    double u = own.u[rank];
    double v = own.v[rank];
    double before = Double.POSITIVE_INFINITY;
    double behind = Double.POSITIVE_INFINITY;
    int nearest = -1;
    int quadrants = 0;
    for (int row = (int) v - 1; row <= (int) v + 1; row++) {
      for (int q = other.start((int) u, row, 1), end = other.end((int) u, row, 1); q < end; q++) {
        double square = other.square(q, u, v);
        quadrants |= 1 << ((other.u[q] < u ? 1 : 0) + (other.v[q] < v ? 2 : 0));
        if (other.w[q] >= own.w[rank] - least) {
          if (square < MATCH * MATCH) {
            return false;
          }
          before = Math.min(before, square);
        } else if (square < behind && isUncovered(other.points[q])) {
          behind = square;
          nearest = q;
        }
      }
    }
    // With points on two sides or fewer, this is the edge of the other epoch's footprint.
    return nearest >= 0 && behind < before && Integer.bitCount(quadrants) >= 3;
  }

  /**
   * Ground shows through leaves. But what both epochs show behind a face was never hidden by it.
   */
  private boolean isUncovered(int point) {
    return theirs.normalAlong(basis, 2, point) > SAME_WAY
        && !(sky ? theirs.is(point, Findings.FROM_SIDE) : theirs.isMatched(point));
  }

  /**
   * Lists the cylinder about a column's top, if it is evidence enough to start or to extend a
   * region.
   */
  private void weigh(int top, boolean starting, List<Vacancy> found) {
    double needed = starting ? STRONG_EVIDENCE : WEAK_EVIDENCE;
    double u = own.u[top];
    double v = own.v[top];
    // The cylinder's floor is parallel to the surface behind, or it would soon run into a slope.
    int behind = mine.counterpart()[own.points[top]];
    double facing = behind < 0 ? 0 : theirs.normalAlong(basis, 2, behind);
    double east = facing > SAME_WAY ? -side * theirs.normalAlong(basis, 0, behind) / facing : 0;
    double north = facing > SAME_WAY ? -side * theirs.normalAlong(basis, 1, behind) / facing : 0;
    double height = own.w[top] - east * u - north * v;
    double lowest = height;
    for (int row = (int) v - 1; row <= (int) v + 1; row++) {
      for (int q = other.start((int) u, row, 1), end = other.end((int) u, row, 1); q < end; q++) {
        lowest = Math.min(lowest, other.w[q] - east * other.u[q] - north * other.v[q]);
      }
    }
    double floor = height - Math.max(least, VACANCY_DEPTH * (height - lowest));
    double square = VACANCY_REACH * VACANCY_REACH;
    for (int n = 0;
        n <= 2 * VACANCY_REACH && EVIDENCE_PER_COLUMN * Math.PI * square >= needed;
        n++) {
      int row = (int) v + (n % 2 == 0 ? n / 2 : -(n + 1) / 2);
      int reach = (int) Math.ceil(Math.sqrt(square));
      int end = (n + 1) / 2 > reach ? 0 : other.end((int) u, row, reach);
      for (int q = other.start((int) u, row, reach); q < end; q++) {
        if (other.w[q] - east * other.u[q] - north * other.v[q] >= floor) {
          square = Math.min(square, other.square(q, u, v));
        }
      }
    }
    double most = EVIDENCE_PER_COLUMN * Math.PI * square;
    int reach = (int) Math.ceil(Math.sqrt(square));
    double all = 0;
    double others = 0;
    double passed = 0;
    moments.restart(u, v, 0);
    for (int row = (int) v - reach; row <= (int) v + reach && most >= needed; row++) {
      others += other.end((int) u, row, reach) - other.start((int) u, row, reach);
      for (int q = own.start((int) u, row, reach), end = own.end((int) u, row, reach);
          q < end;
          q++) {
        all++;
        if (own.square(q, u, v) < square) {
          if (own.w[q] - east * own.u[q] - north * own.v[q] < floor) {
            int above = own.tops[row * own.width + (int) own.u[q]];
            passed += own.w[above] - east * own.u[above] - north * own.v[above] >= floor ? 1 : 0;
          } else if (isOpen(q)) {
            moments.add(1, own.u[q], own.v[q], 0);
          }
        }
      }
    }
    double evidence = Math.min(most, moments.count() * Math.log1p(others / all));
    if (evidence >= needed) {
      double width = moments.planWidth();
      boolean lofty = height - lowest > LOFTY * width * side;
      double openness = lofty ? 1 : Math.min(1, passed / (passed + moments.count()) / FOLIAGE);
      if (!starting || width >= openness * slenderWidth) {
        found.add(new Vacancy(top, square));
      }
    }
  }

  private void mark(Vacancy vacancy) {
    double u = own.u[vacancy.top];
    double v = own.v[vacancy.top];
    int reach = (int) Math.ceil(Math.sqrt(vacancy.square));
    for (int row = (int) v - reach; row <= (int) v + reach; row++) {
      for (int q = own.start((int) u, row, reach), end = own.end((int) u, row, reach);
          q < end;
          q++) {
        if (!mine.isAlone(own.points[q]) && own.square(q, u, v) < vacancy.square && isOpen(q)) {
          mine.change()[own.points[q]] = mine.alone().code();
        }
      }
    }
  }
}
