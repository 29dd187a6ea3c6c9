package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.LEAST_CLASSIFIED;
import static org.adaptiveot.survey.DeliveryTuning.MOST_SPACING_RATIO;
import static org.adaptiveot.survey.DeliveryTuning.VOXEL;
import static org.adaptiveot.survey.SurveyTuning.LEAST_CLASS_SHARE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.screen.Occupancy;
import org.adaptiveot.survey.screen.ScreenedSquare;
import org.adaptiveot.survey.screen.Square;
import org.adaptiveot.survey.screen.VoxelStacks;

/** Gathers both epochs' voxels into squares, and finds the strays and the ground in each. */
final class ScreenStage {

  private record Shipment(Side epoch, int batch, Occupancy.Part part) implements Serializable {}

  private record Finding(int batch, Square square, ScreenedSquare found) implements Serializable {}

  private ScreenStage() {}

  /** Stores each batch's findings, so that none passes through the driver. */
  static void run(
      Partitioned<Block> blocks,
      List<Batch> batches,
      List<PointDraw> draws,
      Checkpoints checkpoints) {
    double voxel = voxel(draws);
    List<BitSet> filtered = draws.stream().map(ScreenStage::classesToFilter).toList();
    blocks
        .flatMap(block -> shipments(block, voxel))
        .shuffle(shipment -> shipment.part.square().hashCode(), blocks.partitions())
        .gather((task, shipments) -> screen(shipments, filtered))
        .shuffle(Finding::batch, batches.size())
        .gather(
            batches,
            (batch, findings) -> {
              Map<Square, ScreenedSquare> squares = new HashMap<>();
              findings.forEachRemaining(finding -> squares.put(finding.square, finding.found));
              checkpoints.save(
                  name(batch.number()),
                  new Screen(voxel, squares, filtered.get(batch.epoch().index())));
              return List.<Integer>of();
            })
        .collect();
  }

  /** The blocks with these classes, after the stored findings. A partition holds one batch. */
  static Partitioned<Block> screened(
      Partitioned<Block> read, List<Integer> classes, Checkpoints checkpoints) {
    BitSet wanted = new BitSet();
    classes.forEach(wanted::set);
    return read.<Block>gather(
            (batch, blocks) ->
                List.of(checkpoints.load(name(batch), Screen.class).apply(blocks.next(), wanted)))
        .kept(Partitioned.Medium.DISK);
  }

  /** Whether an epoch's classes tell its ground. */
  static boolean isClassified(PointDraw draw) {
    return classesToFilter(draw).isEmpty();
  }

  private static String name(int batch) {
    return Intake.CHECKPOINT + "/screen-" + batch;
  }

  /**
   * Without a class of ground, the unassigned points; with one, those never classified, if many.
   */
  private static BitSet classesToFilter(PointDraw draw) {
    Points points = draw.points();
    BitSet classes = new BitSet();
    if (draw.shareThat(i -> Points.classOf(points.kind(i)) == PointClass.GROUND)
        < LEAST_CLASSIFIED) {
      classes.set(PointClass.NEVER_CLASSIFIED);
      classes.set(PointClass.UNASSIGNED);
      classes.set(PointClass.OVERLAP);
    } else if (draw.shareThat(i -> Points.classOf(points.kind(i)) == PointClass.NEVER_CLASSIFIED)
        > LEAST_CLASS_SHARE) {
      classes.set(PointClass.NEVER_CLASSIFIED);
    }
    return classes;
  }

  private static List<Shipment> shipments(Block block, double voxel) {
    Points points = block.points();
    Occupancy occupancy = new Occupancy();
    for (int i = 0; i < points.size(); i++) {
      occupancy.add(
          Screen.inVoxels(points.x(i), voxel),
          Screen.inVoxels(points.y(i), voxel),
          Screen.inVoxels(points.z(i), voxel),
          Points.classOf(points.kind(i)));
    }
    return occupancy.parts().stream()
        .map(part -> new Shipment(block.epoch(), Batch.numberOf(points.id(0)), part))
        .toList();
  }

  private static List<Finding> screen(Iterator<Shipment> shipments, List<BitSet> filtered) {
    Map<Square, List<Shipment>> bySquare = new HashMap<>();
    shipments.forEachRemaining(
        one -> bySquare.computeIfAbsent(one.part.square(), square -> new ArrayList<>()).add(one));
    List<Finding> findings = new ArrayList<>();
    bySquare.forEach(
        (square, both) -> {
          List<List<Shipment>> epochs =
              Arrays.stream(Side.values())
                  .map(epoch -> both.stream().filter(one -> one.epoch == epoch).toList())
                  .toList();
          List<VoxelStacks> stacks =
              epochs.stream()
                  .map(some -> new VoxelStacks(some.stream().map(Shipment::part).toList()))
                  .toList();
          for (Side epoch : Side.values()) {
            VoxelStacks own = stacks.get(epoch.index());
            VoxelStacks other = stacks.get(1 - epoch.index());
            if (own.reachesCore()) {
              ScreenedSquare found =
                  filtered.get(epoch.index()).isEmpty()
                      ? ScreenedSquare.ofStrays(own, other)
                      : ScreenedSquare.withGround(own, other);
              epochs
                  .get(epoch.index())
                  .forEach(one -> findings.add(new Finding(one.batch, square, found)));
            }
          }
        });
    return findings;
  }

  /**
   * One size for both epochs, so that the filter treats them alike. It is one of ten sizes in each
   * decade, so that a few points more or fewer do not move the lattice.
   */
  private static double voxel(List<PointDraw> draws) {
    DoubleSummaryStatistics both =
        draws.parallelStream()
            .mapToDouble(draw -> LocalSpacing.typical(draw.census()))
            .summaryStatistics();
    double spacing = Math.min(both.getMax(), MOST_SPACING_RATIO * both.getMin());
    return Math.pow(10, Math.rint(10 * Math.log10(VOXEL * spacing)) / 10);
  }
}
