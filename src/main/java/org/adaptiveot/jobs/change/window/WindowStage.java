package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.window.Router.Packet;

/** Sorts the points into windows and compares them: all that an interrupted run has not. */
public final class WindowStage {
  private WindowStage() {}

  /** What is stored only when it is needed: each cell's volumes, and the first epoch's normals. */
  public record Extras(boolean volumes, boolean normals) implements Serializable {}

  public static Tally run(Stored stored, Partitioned<Block> blocks, Extras extras) {
    Engine engine = stored.engine();
    RunPlan plan = stored.plan();
    Checkpoints checkpoints = stored.checkpoints();
    int tasks = plan.windows().tasks();
    Set<Integer> finished = WindowTask.finished(checkpoints);
    Partitioned<Packet> routed =
        finished.size() == tasks
            ? engine.each(List.of(0)).flatMap(none -> List.of())
            : blocks.flatMap(
                block ->
                    Router.route(plan, block.epoch(), block.points()).stream()
                        .filter(packet -> !finished.contains(packet.window().task()))
                        .toList());
    Partitioned<Packet> packets =
        engine.stage(
            "Sorting points into windows",
            () -> routed.shuffle(packet -> packet.window().task(), tasks));
    Partitioned<Tally> tallies =
        packets.gather(
            (task, arrived) ->
                List.of(
                    WindowTask.run(task, Partitioned.listed(arrived), plan, checkpoints, extras)));
    return engine.stage("Comparing the windows", () -> tallies.reduce(Tally::add));
  }
}
