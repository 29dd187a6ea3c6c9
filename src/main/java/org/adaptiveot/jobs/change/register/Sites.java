package org.adaptiveot.jobs.change.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.jobs.change.read.LocalSpacing;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.Box;

/**
 * The pieces of ground that stand for the whole survey, spread evenly over the area that both
 * epochs cover. A small survey is one piece.
 *
 * @param wide wide enough to find the offset in, and thinned where they are dense
 * @param narrow small enough to need no thinning, so that they show the true spacing
 * @param most the points of one epoch that a piece may bring
 */
public record Sites(List<Box> wide, List<Box> narrow, int most) {
  /** Of a site's side: how much more of the second epoch is gathered around it. */
  static final double MARGIN = 0.08;

  private static final int POINTS = 600_000;
  private static final int USUAL_SITES = 24;
  private static final int MOST_SITES = 128;

  /** A large survey gets a site for every so many points, which is a twentieth of them. */
  private static final int SURVEY_POINTS_PER_SITE = 500_000;

  private static final int FEWEST_SITES = 4;
  private static final int NARROW_POINTS = 3_000;
  private static final int NARROW_SITES = 21;
  private static final int SQUARES = 1024;

  /** The marks of both epochs in one square of a coarse grid. */
  private record Square(Box box, List<Mark> before, List<Mark> after) {
    double points() {
      return before.stream().mapToDouble(Mark::weight).sum()
          + after.stream().mapToDouble(Mark::weight).sum();
    }

    Mark middle() {
      List<Mark> marks = before.size() > after.size() ? before : after;
      return marks.get(marks.size() / 2);
    }
  }

  /**
   * The sites within the box that both epochs reach.
   *
   * @param before the part of the {@code whole} first epoch that may be stable
   */
  static Sites choose(Census whole, Census before, Census after, Box overlap) {
    double margin = Math.max(overlap.width(), overlap.height()) / 4 + Packing.metres(1);
    List<Box> one = List.of(overlap.grown(margin));
    double pitch = Math.sqrt(overlap.width() * overlap.height() / SQUARES) + Packing.metres(1);
    List<Box> narrow = narrow(shared(whole, after, overlap, pitch));
    double total = whole.points() + after.points();
    List<Square> squares = total <= POINTS ? List.of() : shared(before, after, overlap, pitch);
    if (squares.isEmpty()) {
      return new Sites(one, narrow, total <= POINTS ? POINTS : POINTS / 2);
    }
    double[] points = squares.stream().mapToDouble(Square::points).sorted().toArray();
    double density = points[points.length / 2] / (pitch * pitch);
    double side = Math.sqrt(POINTS / density / USUAL_SITES);
    double earned = Math.min(MOST_SITES, total / SURVEY_POINTS_PER_SITE);
    int room =
        (int)
            Math.min(
                Math.max(USUAL_SITES, earned),
                squares.size() * pitch * pitch / (1.5 * side * side));

    Box all = squares.stream().map(Square::box).reduce(Box.NOWHERE, Box::spanning);
    return room < FEWEST_SITES
        ? new Sites(List.of(all.grown(pitch)), narrow, POINTS / 2)
        : new Sites(
            spread(squares, room, side), narrow, POINTS * 3 / 4 / Math.min(room, USUAL_SITES));
  }

  /** Sites around marks that stand for the survey's densities, whatever its size. */
  private static List<Box> narrow(List<Square> squares) {
    List<Mark> marks =
        squares.stream()
            .flatMap(square -> square.before().stream())
            .sorted(Comparator.comparingDouble(Mark::x).thenComparingDouble(Mark::y))
            .toList();
    if (marks.isEmpty()) {
      return List.of();
    }
    double[] inPlan = LocalSpacing.of(marks, 0);
    return Arrays.stream(LocalSpacing.typical(LocalSpacing.of(marks, 1), NARROW_SITES))
        .mapToObj(
            i ->
                Box.around(
                    marks.get(i).x(), marks.get(i).y(), inPlan[i] * Math.sqrt(NARROW_POINTS) / 2))
        .toList();
  }

  /** The wide sites, then the narrow ones. */
  List<Box> all() {
    return Stream.concat(wide.stream(), narrow.stream()).toList();
  }

  /** The squares that both epochs have marks in, or either if one is too thinly sampled there. */
  private static List<Square> shared(Census before, Census after, Box overlap, double pitch) {
    Map<Box, Square> squares = new HashMap<>();
    for (Side epoch : Side.values()) {
      for (Mark mark : (epoch == Side.BEFORE ? before : after).marks()) {
        if (overlap.holds(mark.x(), mark.y())) {
          Square square =
              squares.computeIfAbsent(
                  Box.around(mark.x(), mark.y(), 0).snapped(pitch),
                  box -> new Square(box, new ArrayList<>(), new ArrayList<>()));
          (epoch == Side.BEFORE ? square.before() : square.after()).add(mark);
        }
      }
    }
    List<Square> both =
        squares.values().stream()
            .filter(square -> !square.before().isEmpty() && !square.after().isEmpty())
            .toList();
    long fewest =
        Math.min(
            squares.values().stream().mapToLong(square -> square.before().size()).sum(),
            squares.values().stream().mapToLong(square -> square.after().size()).sum());
    return fewest < USUAL_SITES ? List.copyOf(squares.values()) : both;
  }

  /** Halves the squares along their longer extent until there is one group for each site. */
  private static List<Box> spread(List<Square> squares, int sites, double side) {
    Box all = squares.stream().map(Square::box).reduce(Box.NOWHERE, Box::spanning);
    Comparator<Square> eastward = Comparator.comparingDouble(square -> square.box().west());
    Comparator<Square> northward = Comparator.comparingDouble(square -> square.box().south());
    List<Square> sorted = new ArrayList<>(squares);
    sorted.sort(
        all.width() >= all.height()
            ? eastward.thenComparing(northward)
            : northward.thenComparing(eastward));
    int cut = sorted.size() * (sites / 2) / sites;
    if (cut == 0) {
      double x = (all.west() + all.east()) / 2;
      double y = (all.south() + all.north()) / 2;
      Mark centre =
          sorted.stream()
              .map(Square::middle)
              .min(Comparator.comparingDouble(mark -> Math.hypot(mark.x() - x, mark.y() - y)))
              .orElseThrow();
      return List.of(Box.around(centre.x(), centre.y(), side / 2));
    }
    List<Box> boxes = new ArrayList<>(spread(sorted.subList(0, cut), sites / 2, side));
    boxes.addAll(spread(sorted.subList(cut, sorted.size()), sites - sites / 2, side));
    return boxes;
  }
}
