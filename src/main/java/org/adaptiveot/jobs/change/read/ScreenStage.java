package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.BARE;
import static org.adaptiveot.survey.DeliveryTuning.LEAST_CLASSIFIED;
import static org.adaptiveot.survey.DeliveryTuning.MOST_SPACING_RATIO;
import static org.adaptiveot.survey.DeliveryTuning.VOXEL;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.screen.Occupancy;
import org.adaptiveot.survey.screen.ScreenedSquare;
import org.adaptiveot.survey.screen.Square;
import org.adaptiveot.survey.screen.VoxelStacks;

/** Gathers both epochs' voxels into squares, and finds the strays and the ground in each. */
final class ScreenStage {
  /** The spacing is read from cubes that hold about this many points of the sample. */
  private static final double CROWD = 8;

  private record Shipment(Side epoch, int batch, Occupancy.Part part) implements Serializable {}

  private record Finding(Side epoch, Square square, int[] batches, ScreenedSquare found)
      implements Serializable {}

  /** Each epoch's screen, and each batch's part of it. All classes take part. */
  record Screens(List<Screen> byEpoch, List<Screen> byBatch) {}

  private ScreenStage() {}

  static Screens run(Partitioned<Block> blocks, List<Batch> batches, List<PointDraw> draws) {
    double voxel = voxel(draws);
    List<BitSet> filtered = draws.stream().map(ScreenStage::classesToFilter).toList();
    List<Finding> findings =
        blocks
            .flatMap(block -> shipments(block, voxel))
            .shuffle(shipment -> shipment.part.square().hashCode(), blocks.partitions())
            .gather((task, shipments) -> screen(shipments, filtered))
            .collect();
    BitSet all = new BitSet();
    all.set(0, 1 << Byte.SIZE);
    List<Screen> byEpoch =
        filtered.stream().map(classes -> new Screen(voxel, new HashMap<>(), classes, all)).toList();
    List<Screen> byBatch =
        batches.stream()
            .map(one -> new Screen(voxel, new HashMap<>(), filtered.get(one.epoch().index()), all))
            .toList();
    for (Finding finding : findings) {
      byEpoch.get(finding.epoch.index()).squares().put(finding.square, finding.found);
      for (int batch : finding.batches) {
        byBatch.get(batch).squares().put(finding.square, finding.found);
      }
    }
    return new Screens(byEpoch, byBatch);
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
        > BARE) {
      classes.set(PointClass.NEVER_CLASSIFIED);
    }
    return classes;
  }

  private static List<Shipment> shipments(Block block, double voxel) {
    Points points = block.points();
    Occupancy occupancy = new Occupancy();
    for (int i = 0; i < points.size(); i++) {
      int pointClass = Points.classOf(points.kind(i));
      if (!PointClass.isNoise(pointClass)) {
        occupancy.add(
            Screen.inVoxels(points.x(i), voxel),
            Screen.inVoxels(points.y(i), voxel),
            Screen.inVoxels(points.z(i), voxel),
            pointClass);
      }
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
              findings.add(
                  new Finding(
                      epoch,
                      square,
                      epochs.get(epoch.index()).stream().mapToInt(Shipment::batch).toArray(),
                      filtered.get(epoch.index()).isEmpty()
                          ? ScreenedSquare.ofStrays(own, other)
                          : ScreenedSquare.withGround(own, other)));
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
    double first = spacing(draws.get(0));
    double second = spacing(draws.get(1));
    double spacing =
        Math.min(Math.max(first, second), MOST_SPACING_RATIO * Math.min(first, second));
    return Math.pow(10, Math.rint(10 * Math.log10(VOXEL * spacing)) / 10);
  }

  /** The side of the square of surface that holds one point, from the crowds in cubes. */
  static double spacing(PointDraw draw) {
    if (draw.size() < 2 * CROWD) {
      return Math.max(Packing.metres(1), Math.max(draw.bounds().width(), draw.bounds().height()));
    }
    double side =
        Math.max(Packing.metres(1), SampleSpread.of(draw).size() / Math.sqrt(draw.size()));
    double crowd = 1;
    for (int round = 0; round < 4; round++) {
      side *= Math.min(4, Math.sqrt(CROWD / crowd));
      crowd = medianCrowd(draw, side);
    }
    return Math.max(Packing.metres(1), side * Math.sqrt(draw.share() / crowd));
  }

  /** How many others share a cube with the median point. */
  private static double medianCrowd(PointDraw draw, double side) {
    int crowd =
        VoxelTable.medianCrowd(
            draw.size(), i -> VoxelTable.key(draw.x(i) / side, draw.y(i) / side, draw.z(i) / side));
    return Math.max(0.5, crowd - 1);
  }
}
