package org.adaptiveot.jobs.change.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.plan.WindowPlan.Window;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.PointResults.Reply;
import org.adaptiveot.jobs.change.window.Router.Packet;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.WindowComparison;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.objects.WindowObjects;
import org.adaptiveot.survey.raster.BlockVolumes;
import org.adaptiveot.survey.raster.RasterGrid;

/**
 * One task's work: it compares its windows in memory, one after another, and stores what they find.
 */
final class WindowTask {

  /** An epoch's points in one window, as they came and without duplicates. */
  private record Arrival(Side side, Points points, Distinct distinct) {}

  private static final String TALLIES = "tallies";

  private final int number;
  private final RunPlan plan;
  private final WindowStage.Extras extras;

  private final Tally tally = new Tally();
  private final List<Reply> replies = new ArrayList<>();
  private final List<RasterGrid> grids = new ArrayList<>();
  private final List<PieceMembers> members = new ArrayList<>();
  private final List<BlockVolumes> volumes = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();

  private WindowTask(int number, RunPlan plan, WindowStage.Extras extras) {
    this.extras = extras;
    this.number = number;
    this.plan = plan;
  }

  /** The tasks that an interrupted run has finished. */
  static Set<Integer> finished(Checkpoints checkpoints) {
    return checkpoints.folder().child(TALLIES).names().stream()
        .map(Integer::valueOf)
        .collect(Collectors.toSet());
  }

  /** Runs a task, unless it is finished: its tally is stored last. */
  static Tally run(
      int number,
      List<Packet> packets,
      RunPlan plan,
      Checkpoints checkpoints,
      WindowStage.Extras extras) {
    return checkpoints.keep(
        TALLIES + "/" + number,
        Tally.class,
        () -> new WindowTask(number, plan, extras).run(packets, checkpoints));
  }

  private Tally run(List<Packet> packets, Checkpoints checkpoints) {
    packets.forEach(
        packet -> tally.shuffledBytes += packet.whole().length + packet.thinned().length);
    packets.stream()
        .collect(Collectors.groupingBy(Packet::window, TreeMap::new, Collectors.toList()))
        .forEach(this::compare);
    replies.forEach(reply -> tally.shuffledBytes += reply.packed().length);
    tally.kernels.add(Kernel.chosen().name());

    if (extras.volumes()) {
      Store.VOLUMES.save(checkpoints, number, volumes.toArray(BlockVolumes[]::new));
    }
    Store.REPLIES.save(checkpoints, number, replies.toArray(Reply[]::new));
    SheetGrids.save(checkpoints, number, plan.sheets(), grids);
    Store.MEMBERS.save(checkpoints, number, members.toArray(PieceMembers[]::new));
    Store.PIECES.save(checkpoints, number, pieces.toArray(Piece[]::new));
    return tally;
  }

  private void compare(Window window, List<Packet> packets) {
    Box core = plan.windows().core(window);
    Arrival before = arrival(Side.BEFORE, packets);
    Arrival after = arrival(Side.AFTER, packets);
    Cloud first = before.distinct().cloud();
    Cloud second = after.distinct().cloud();
    if (!reaches(first, core) && !reaches(second, core)) {
      return;
    }
    WindowComparison found = WindowComparison.of(first, second, plan.detection(), core);
    answer(before, found.detection().before(), core);
    answer(after, found.detection().after(), core);
    grids.addAll(found.rasters().grids());
    if (extras.volumes()) {
      volumes.addAll(found.rasters().cells());
    }
    WindowObjects objects = found.objects();
    pieces.addAll(objects.pieces());
    members.addAll(
        PieceMembers.of(
            before.points(), before.distinct(), objects.before(), objects.pieces(), core));
    members.addAll(
        PieceMembers.of(after.points(), after.distinct(), objects.after(), objects.pieces(), core));
    tally.add(number, found.rasters().volumes());
    tally.sheets.addAll(plan.sheets().withChange(found.rasters().grids()));
    tally.windows++;
    tally.playedPoints += first.size() + second.size();
  }

  private Arrival arrival(Side side, List<Packet> packets) {
    Points points =
        Router.received(plan, packets.stream().filter(packet -> packet.epoch() == side).toList());
    return new Arrival(side, points, Distinct.of(points, plan.origin(), plan.scales().spacing()));
  }

  private static boolean reaches(Cloud cloud, Box core) {
    return IntStream.range(0, cloud.size()).anyMatch(i -> core.holds(cloud.x()[i], cloud.y()[i]));
  }

  private void answer(Arrival arrival, Findings findings, Box core) {
    Motions motions = findings.epoch().motions();
    replies.addAll(
        PointResults.replies(
            arrival.points(),
            arrival.distinct().placeOf(),
            findings,
            core,
            plan.registration(),
            plan.band(),
            plan.resolution(),
            extras.normals() && arrival.side() == Side.BEFORE));

    Cloud cloud = arrival.distinct().cloud();
    int epoch = arrival.side().index();
    boolean[] counted = new boolean[cloud.size()];
    for (int i : arrival.distinct().placeOf()) {
      if (core.holds(cloud.x()[i], cloud.y()[i])) {
        tally.counts[epoch][findings.change()[i]]++;
        tally.duplicates[epoch] += counted[i] ? 1 : 0;
        counted[i] = true;
      }
    }
    tally.sample.offer(plan.windows().tasks(), arrival.side(), counted, findings);
    for (int i = 0; arrival.side() == Side.BEFORE && i < cloud.size(); i++) {
      if (counted[i]) {
        tally.distances.add(findings.distance()[i]);
        tally.levelsOfDetection.add(findings.lod()[i]);
        if (findings.change()[i] == Change.MOVED.code()) {
          double dx = motions.dx()[i];
          double dy = motions.dy()[i];
          double dz = motions.dz()[i];
          double length = Math.sqrt(dx * dx + dy * dy + dz * dz);
          tally.motions.add((float) length);
          tally.largestMotion = Math.max(tally.largestMotion, length);
        }
      }
    }
  }
}
