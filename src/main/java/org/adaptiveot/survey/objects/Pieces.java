package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.objects.Piece.Group;
import org.adaptiveot.survey.raster.RasterGrid;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Joins the pieces of regions that cross windows, in rounds over ever larger squares of the raster.
 * A region is whole once it keeps clear of its square's edge, so each round passes on only what
 * lies along those edges, and the last round takes all that is left.
 *
 * @param regions those that are whole
 * @param pieces those that go on to the next round
 */
public record Pieces(List<Region> regions, List<Piece> pieces) implements Serializable {
  /** The squares' sides in cells. Each is a multiple of the one before, and of a grid's block. */
  private static final int[] SIDES = {64 * RasterGrid.BLOCK};

  public static final int ROUNDS = SIDES.length + 1;

  /** Pieces with equal keys must be joined together in this round. */
  public static long key(Piece piece, int round) {
    return round < SIDES.length ? square(piece, round).key() : 0;
  }

  /** Joins all the pieces that have one key. Their order does not matter. */
  public static Pieces join(Iterable<Piece> group, int round, DetectionSettings settings) {
    Predicate<Piece> isWhole =
        piece ->
            round >= SIDES.length
                || square(piece, round).surrounds(piece.outline.getEnvelopeInternal());
    List<Piece> united = connected(group).stream().map(Group::union).toList();
    return new Pieces(
        regions(united.stream().filter(isWhole), settings.cell()),
        united.stream().filter(isWhole.negate()).toList());
  }

  static List<Region> regions(Stream<Piece> whole, double cell) {
    return whole.filter(Piece::isWorthListing).map(piece -> piece.whole(cell)).toList();
  }

  /** Unites the pieces of one kind that share an edge. The largest come first. */
  static List<Group> connected(Iterable<Piece> group) {
    List<Piece> pieces = new ArrayList<>();
    group.forEach(pieces::add);
    pieces.sort(Piece.LARGEST_FIRST);
    STRtree index = new STRtree();
    for (int n = 0; n < pieces.size(); n++) {
      index.insert(pieces.get(n).outline.getEnvelopeInternal(), n);
    }
    boolean[] taken = new boolean[pieces.size()];
    List<Group> united = new ArrayList<>();
    for (int first = 0; first < pieces.size(); first++) {
      if (!taken[first]) {
        united.add(new Group(reached(first, pieces, index, taken)));
      }
    }
    united.sort(Comparator.comparing(Group::union, Piece.LARGEST_FIRST));
    return united;
  }

  private static List<Piece> reached(int first, List<Piece> all, STRtree index, boolean[] taken) {
    List<Piece> members = new ArrayList<>();
    Deque<Integer> waiting = new ArrayDeque<>(List.of(first));
    taken[first] = true;
    while (!waiting.isEmpty()) {
      Piece piece = all.get(waiting.pop());
      members.add(piece);
      for (Object near : index.query(piece.outline.getEnvelopeInternal())) {
        int n = (Integer) near;
        if (!taken[n] && all.get(n).kind == piece.kind && abut(piece.outline, all.get(n).outline)) {
          taken[n] = true;
          waiting.push(n);
        }
      }
    }
    members.sort(Piece.LARGEST_FIRST);
    return members;
  }

  /** Whether the boundaries have a line in common; a corner is not enough. */
  private static boolean abut(Geometry one, Geometry other) {
    return one.relate(other, "****1****");
  }

  private static PlanCellBox square(Piece piece, int round) {
    Envelope bounds = piece.outline.getEnvelopeInternal();
    return PlanCellBox.squareAt((int) bounds.getMinX(), (int) bounds.getMinY(), SIDES[round]);
  }
}
