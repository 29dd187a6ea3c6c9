package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.Relocations;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.LeftOutPoints;
import org.adaptiveot.jobs.change.window.PointResults;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tiles.Tile;

/** Returns the windows' values to the tiles that their points came from, and writes those. */
public final class TileStage {
  private record LargeTile(Side epoch, Tile tile) implements Serializable {}

  private TileStage() {}

  public static void run(
      Stored stored,
      Relocations relocations,
      Survey survey,
      Intake intake,
      ChangeSettings.Format format,
      Folder result) {
    Engine engine = stored.engine();
    TileOutput output =
        new TileOutput(format, result, stored.checkpoints().folder().child("parts"));
    stored
        .checkpoints()
        .keep(
            "tiles",
            Integer.class,
            () ->
                engine.stage(
                    "Writing the tiles",
                    () -> write(stored, relocations, intake, survey.batches(), output)));
    List<LargeTile> large = new ArrayList<>();
    for (Side epoch : Side.values()) {
      survey.catalogue(epoch).tiles().stream()
          .filter(output::needsJoining)
          .forEach(tile -> large.add(new LargeTile(epoch, tile)));
    }
    if (!large.isEmpty()) {
      engine.stage(
          "Joining the large tiles",
          engine
                  .each(large)
                  .map(
                      one -> {
                        output.join(one.epoch(), one.tile());
                        return one.epoch();
                      })
              ::collect);
    }
  }

  /**
   * All that is known of the points: from the windows, of displaced objects, and of the left out.
   */
  public static Partitioned<PointResults.Message> messages(
      Stored stored, Relocations relocations, Intake intake) {
    RunPlan plan = stored.plan();
    Partitioned<PointResults.Message> found = relocations.messages(stored);
    return intake.screening().leavesAnyOut()
        ? found.followedBy(
            intake
                .blocks()
                .flatMap(
                    block -> List.<PointResults.Message>copyOf(LeftOutPoints.replies(block, plan))))
        : found;
  }

  /** Writes every batch, and counts them. */
  private static int write(
      Stored stored,
      Relocations relocations,
      Intake intake,
      List<Batch> batches,
      TileOutput output) {
    double resolution = stored.plan().resolution();
    return messages(stored, relocations, intake)
        .shuffle(PointResults.Message::batch, batches.size())
        .gather(
            batches,
            (batch, replies) -> {
              PointResults results = new PointResults(batch.points(), resolution);
              replies.forEachRemaining(results::add);
              output.write(batch, results.values());
              return List.of(batch.number());
            })
        .collect()
        .size();
  }
}
