package org.adaptiveot.jobs.change;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.adaptiveot.jobs.change.Results.Reply;
import org.adaptiveot.jobs.change.Router.Packet;
import org.adaptiveot.jobs.change.WindowPlan.Window;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.motion.MotionField;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.objects.Grid;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.objects.WindowSummary;

/**
 * One task's work: it plays its windows in memory, one after another, and stores what they find.
 */
final class District {
  /** One of the files that a district leaves in the work folder. */
  record Store<T>(String name, Class<T[]> type) implements Serializable {
    static final Store<Reply> REPLIES = new Store<>("replies", Reply[].class);
    static final Store<Grid> GRIDS = new Store<>("grids", Grid[].class);
    static final Store<Region> REGIONS = new Store<>("regions", Region[].class);
    static final Store<Piece> PIECES = new Store<>("pieces", Piece[].class);

    List<T> load(Checkpoints checkpoints, int district) {
      return List.of(checkpoints.load(name + "/" + district, type));
    }

    private void save(Checkpoints checkpoints, int district, T[] values) {
      checkpoints.save(name + "/" + district, values);
    }
  }

  /** An epoch's points in one window, as they came and without duplicates. */
  private record Arrival(Side side, Points points, Distinct distinct) {}

  private static final String TALLIES = "tallies";

  private final int number;
  private final Groundwork groundwork;
  private final Tally tally = new Tally();
  private final List<Reply> replies = new ArrayList<>();
  private final List<Grid> grids = new ArrayList<>();
  private final List<Region> regions = new ArrayList<>();
  private final List<Piece> pieces = new ArrayList<>();

  private District(int number, Groundwork groundwork) {
    this.number = number;
    this.groundwork = groundwork;
  }

  /** The districts that an interrupted run has finished. */
  static Set<Integer> finished(Checkpoints checkpoints) {
    return checkpoints.folder().child(TALLIES).names().stream()
        .map(Integer::valueOf)
        .collect(Collectors.toSet());
  }

  /** Plays a district, unless it is finished: its tally is stored last. */
  static Tally play(
      int number, List<Packet> packets, Groundwork groundwork, Checkpoints checkpoints) {
    return checkpoints.keep(
        TALLIES + "/" + number,
        Tally.class,
        () -> playAnew(number, packets, groundwork, checkpoints));
  }

  private static Tally playAnew(
      int number, List<Packet> packets, Groundwork groundwork, Checkpoints checkpoints) {
    District district = new District(number, groundwork);
    Map<Window, List<Packet>> byWindow = new TreeMap<>();
    for (Packet packet : packets) {
      byWindow.computeIfAbsent(packet.window(), window -> new ArrayList<>()).add(packet);
      district.tally.shuffledBytes += packet.whole().length + packet.sieved().length;
    }
    byWindow.forEach(district::play);
    district.replies.forEach(reply -> district.tally.shuffledBytes += reply.packed().length);
    district.tally.openPieces = district.pieces.size();
    district.tally.kernels.add(Kernel.chosen().name());
    Store.REPLIES.save(checkpoints, number, district.replies.toArray(Reply[]::new));
    Store.GRIDS.save(checkpoints, number, district.grids.toArray(Grid[]::new));
    Store.REGIONS.save(checkpoints, number, district.regions.toArray(Region[]::new));
    Store.PIECES.save(checkpoints, number, district.pieces.toArray(Piece[]::new));
    return district.tally;
  }

  private void play(Window window, List<Packet> packets) {
    Box core = groundwork.plan().core(window);
    Arrival before = arrival(Side.BEFORE, packets);
    Arrival after = arrival(Side.AFTER, packets);
    Cloud first = before.distinct().cloud();
    Cloud second = after.distinct().cloud();
    if (!reaches(first, core) && !reaches(second, core)) {
      return;
    }
    MotionField field = MotionField.play(first, second, groundwork.layer(), groundwork.scales());
    Epoch earlier = new Epoch(first, field.ofBefore(first));
    Epoch later = new Epoch(second, field.ofAfter(second));

    Detection detection = Detection.of(earlier, later, groundwork.detection(), core);
    answer(before, earlier.motions(), detection.before(), core);
    answer(after, later.motions(), detection.after(), core);

    WindowSummary summary =
        WindowSummary.of(earlier, later, detection, groundwork.detection(), core);
    grids.addAll(summary.grids());
    regions.addAll(summary.regions());
    pieces.addAll(summary.pieces());
    tally.add(number, summary.volumes());
    tally.sheets.addAll(new Rasters(groundwork).sheetsWithChange(summary.grids()));
    tally.windows++;
    tally.playedPoints += first.size() + second.size();
  }

  private Arrival arrival(Side side, List<Packet> packets) {
    Points points =
        Router.received(
            groundwork, packets.stream().filter(packet -> packet.epoch() == side).toList());
    return new Arrival(side, points, Distinct.of(points, groundwork.origin()));
  }

  private static boolean reaches(Cloud cloud, Box core) {
    for (int i = 0; i < cloud.size(); i++) {
      if (core.holds(cloud.x()[i], cloud.y()[i])) {
        return true;
      }
    }
    return false;
  }

  private void answer(Arrival arrival, Motions motions, Findings findings, Box core) {
    float[][] values =
        Dimension.ALL.stream().map(one -> one.of(motions, findings)).toArray(float[][]::new);
    replies.addAll(
        Results.replies(arrival.points(), arrival.distinct(), values, core, groundwork.band()));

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
    for (int i = 0; arrival.side() == Side.BEFORE && i < cloud.size(); i++) {
      if (counted[i]) {
        tally.distances.add(findings.distance()[i]);
        tally.levelsOfDetection.add(findings.lod()[i]);
        if (findings.change()[i] == Change.MOVED.code()) {
          double dx = motions.dx()[i] - groundwork.layer().dx();
          double dy = motions.dy()[i] - groundwork.layer().dy();
          double dz = motions.dz()[i] - groundwork.layer().dz(cloud.x()[i], cloud.y()[i]);
          double length = Math.sqrt(dx * dx + dy * dy + dz * dz);
          tally.motions.add((float) length);
          tally.largestMotion = Math.max(tally.largestMotion, length);
        }
      }
    }
  }
}
