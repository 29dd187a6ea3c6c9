package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.objects.ObjectStage;
import org.adaptiveot.jobs.change.objects.ObjectSummary;
import org.adaptiveot.jobs.change.plan.RunPlan;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Intake;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.window.LeftOutPoints;
import org.adaptiveot.jobs.change.window.PointResults;
import org.adaptiveot.jobs.change.window.PointResults.Message;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.jobs.change.window.Tally;
import org.adaptiveot.jobs.change.window.WindowStage;
import org.adaptiveot.sources.Folder;

/**
 * Two epochs whose windows are compared and whose objects are joined: the source of every output.
 */
public record ComparedPair(
    ChangeSettings settings,
    Survey survey,
    Intake intake,
    Stored stored,
    Tally tally,
    ObjectSummary objects) {
  /** Takes the values of one batch's points, in a task. */
  public interface Receiver extends BiConsumer<Batch, PointResults>, Serializable {}

  /**
   * Compares the windows, and writes the objects to a folder.
   *
   * @param normals whether the first epoch's points get theirs back
   */
  public static ComparedPair of(
      ChangeSettings settings,
      Survey survey,
      Intake intake,
      Stored stored,
      boolean normals,
      Folder result) {
    Tally tally =
        WindowStage.run(
            stored,
            intake.blocks(),
            new WindowStage.Extras(settings.options().zones() != null, normals));
    return new ComparedPair(
        settings,
        survey,
        intake,
        stored,
        tally,
        ObjectStage.run(stored, tally, survey.frame(), result));
  }

  /**
   * Returns all that is known of the points to the first so many batches, and counts those: from
   * the windows, of displaced objects, and of the left out.
   */
  public int deliver(List<Batch> batches, Receiver receiver) {
    RunPlan plan = plan();
    int count = batches.size();
    Partitioned<Message> messages = objects.relocations().messages(stored);
    if (intake.screening().leavesAnyOut()) {
      messages =
          messages.followedBy(
              intake
                  .blocks()
                  .flatMap(block -> LeftOutPoints.replies(block, plan))
                  .map(reply -> reply));
    }
    return messages
        .filter(one -> one.batch() < count)
        .shuffle(Message::batch, count)
        .gather(
            batches,
            (batch, arrived) -> {
              receiver.accept(batch, new PointResults(batch.points(), plan.resolution(), arrived));
              return List.of(batch.number());
            })
        .collect()
        .size();
  }

  /** Sums the zones, and measures at the check points. */
  public SummaryBuilder account(Optional<CheckPoints> checks) {
    return new SummaryBuilder(
        settings,
        survey,
        intake.screening(),
        plan(),
        tally,
        objects,
        ZoneStage.run(stored, survey, settings.options()),
        checks.map(some -> some.residuals(stored)).orElse(null));
  }

  public RunPlan plan() {
    return stored.plan();
  }
}
