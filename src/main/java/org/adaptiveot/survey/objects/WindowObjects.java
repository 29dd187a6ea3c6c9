package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Places;
import org.adaptiveot.survey.objects.Piece.Group;
import org.adaptiveot.survey.raster.RasterGrid;

/**
 * What one window's core adds to the survey's regions.
 *
 * @param regions those that lie wholly inside the core
 * @param pieces those that touch its edge, to be joined by {@link Pieces}
 */
public record WindowObjects(List<Region> regions, List<Piece> pieces) implements Serializable {
  /** This many of the largest regions get a profile, and as many of the pieces. */
  private static final int PROFILES = 6;

  /** Sums up a core whose edges are multiples of the raster cell. */
  public static WindowObjects of(
      Epoch before, Epoch after, Detection detection, DetectionSettings settings, Box core) {
    double cell = settings.cell();
    PlanCellBox cells = PlanCellBox.of(core, cell);
    PlanView first = PlanView.of(before, detection.before(), Places.given(before), cell);
    PlanView second = PlanView.of(after, detection.after(), Places.measured(after, settings), cell);
    PlanView carriedBack = PlanView.of(after, detection.after(), Places.carriedBack(after), cell);
    List<Piece> pieces = new ArrayList<>();
    for (PlanCellBox box : blocks(cells, first, second, carriedBack)) {
      PlanBlock block = new PlanBlock(box, first, carriedBack, settings);
      pieces.addAll(block.pieces());
    }
    Predicate<Group> isWhole =
        group -> cells.surrounds(group.union().outline.getEnvelopeInternal());
    List<Group> groups = Pieces.connected(pieces);
    Stream<Group> whole = profiled(groups.stream().filter(isWhole).toList(), first, second, cell);
    Stream<Group> open =
        profiled(groups.stream().filter(isWhole.negate()).toList(), first, second, cell);
    // Open groups go on as their members, because each of those lies within one block.
    return new WindowObjects(
        Pieces.regions(whole.map(Group::union), cell),
        open.flatMap(group -> group.members().stream()).toList());
  }

  /** For each block, from the south-west on, the part of the core in which any view has points. */
  private static Collection<PlanCellBox> blocks(PlanCellBox core, PlanView... views) {
    Map<Long, PlanCellBox> blocks = new TreeMap<>();
    for (PlanView view : views) {
      for (PlanCellBox bin : view.points().occupied()) {
        if (!bin.within(core).isEmpty()) {
          long block = PlanCellBox.squareAt(bin.west(), bin.south(), RasterGrid.BLOCK).key();
          blocks.merge(block, bin.within(core), PlanCellBox::spanning);
        }
      }
    }
    return blocks.values();
  }

  private static Stream<Group> profiled(
      List<Group> largestFirst, PlanView before, PlanView after, double cell) {
    return Stream.concat(
        largestFirst.stream()
            .limit(PROFILES)
            .map(
                group ->
                    group.with(
                        Profile.through(
                            group.union().outline, cell, before.places(), after.places()))),
        largestFirst.stream().skip(PROFILES));
  }
}
