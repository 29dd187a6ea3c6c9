package org.adaptiveot.jobs.series;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.PointNormals;
import org.adaptiveot.jobs.change.window.PointResults;
import org.adaptiveot.jobs.change.window.PointResults.Message;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.sources.Folder;

/** Returns the windows' values to the first epoch's batches, and stores them. */
final class ReadingsStage {

  private ReadingsStage() {}

  static void run(Stored stored, Partitioned<Message> messages, Survey survey, Folder folder) {
    List<Batch> batches = firstBatches(survey);
    int count = batches.size();
    double resolution = stored.plan().resolution();
    Partitioned<Serializable> values =
        messages
            .<Serializable>flatMap(one -> one.batch() < count ? List.of(one) : List.of())
            .followedBy(stored.values(Store.NORMALS, 1).map(normals -> normals));
    Supplier<List<Integer>> work =
        () ->
            values
                .shuffle(
                    one ->
                        one instanceof PointNormals some ? some.batch() : ((Message) one).batch(),
                    count)
                .gather(batches, (batch, arrived) -> write(batch, arrived, resolution, folder))
                .collect();
    stored.engine().stage("Storing the comparison", work);
  }

  /** The first epoch's batches, which are numbered from 0. */
  static List<Batch> firstBatches(Survey survey) {
    return survey.batches().stream().filter(batch -> batch.epoch() == Side.BEFORE).toList();
  }

  private static List<Integer> write(
      Batch batch, Iterator<Serializable> arrived, double resolution, Folder folder) {
    PointResults results = new PointResults(batch.points(), resolution);
    byte[] normals = new byte[3 * batch.points()];
    while (arrived.hasNext()) {
      Serializable content = arrived.next();
      if (content instanceof PointNormals some) {
        for (int k = 0; k < some.indices().length; k++) {
          System.arraycopy(some.normals(), 3 * k, normals, 3 * some.indices()[k], 3);
        }
      } else {
        results.add((Message) content);
      }
    }
    new ReadingsFile(folder, batch.number(), batch.points()).write(results.values(), normals);
    return List.of(batch.number());
  }
}
