package org.adaptiveot.jobs.transport;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.transport.Placement.Waiting;
import org.adaptiveot.jobs.transport.files.Part;
import org.adaptiveot.jobs.transport.files.Selection;
import org.adaptiveot.jobs.transport.files.Tasks;
import org.adaptiveot.jobs.transport.sample.Blocks;
import org.adaptiveot.jobs.transport.sample.SparkSamples;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import scala.Tuple2;

/** Reads samples from files: on the driver if they fit there, and otherwise onto the executors. */
final class Loader implements AutoCloseable {
  private final Machinery machinery;
  private final Placement placement;
  private final Notes notes;
  private final SparkSamples onSpark = new SparkSamples();

  private record Contents(List<double[][]> batches, long skippedRows) {
    static Contents of(Part part, Consumer<double[][]> watcher) {
      List<double[][]> batches = new ArrayList<>();
      return new Contents(batches, part.reader().read(watcher.andThen(batches::add)));
    }
  }

  /** A compressed table has turned out to hold more rows than its size suggested. */
  private static final class TooManyForTheDriver extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  Loader(Machinery machinery, Placement placement, Notes notes) {
    this.machinery = machinery;
    this.placement = placement;
    this.notes = notes;
  }

  List<Loaded> load(List<Selection> selections) {
    List<Loaded> loaded = onDriver(selections).orElseGet(() -> throughSpark(selections));
    loaded.forEach(one -> notes.skipped(one.side().skippedRows(), one.side().name()));
    return loaded;
  }

  @Override
  public void close() {
    onSpark.close();
  }

  private Optional<List<Loaded>> onDriver(List<Selection> selections) {
    AtomicLong room = new AtomicLong(placement.driverPoints());
    if (selections.stream().mapToLong(one -> one.input().roughRows()).sum() > room.get()) {
      return Optional.empty();
    }
    Consumer<double[][]> watcher =
        batch -> {
          if (room.addAndGet(-batch[0].length) < 0) {
            throw new TooManyForTheDriver();
          }
        };
    try {
      return Optional.of(selections.stream().map(one -> readHere(one, watcher)).toList());
    } catch (TooManyForTheDriver e) {
      return Optional.empty();
    }
  }

  private Loaded readHere(Selection selection, Consumer<double[][]> watcher) {
    List<Tasks.Task<Contents>> reads = new ArrayList<>();
    selection.parts().forEach(part -> reads.add(() -> Contents.of(part, watcher)));
    Blocks blocks = new Blocks(0);
    long skipped = 0;
    for (Contents contents : new Tasks(notes, null).run(stage(selection), reads)) {
      contents.batches().forEach(blocks::add);
      contents.batches().clear();
      skipped += contents.skippedRows();
    }
    return Loaded.of(selection.input().name(), blocks.finish(), skipped);
  }

  private List<Loaded> throughSpark(List<Selection> selections) {
    List<Waiting> waiting = selections.stream().map(this::readOnSpark).toList();
    notes.stage("Packing the points");
    return placement.settle(onSpark, waiting);
  }

  private Waiting readOnSpark(Selection selection) {
    SparkSession spark = machinery.spark().get();
    List<Part> parts = selection.parts();
    // By part, since a task that runs twice reports twice.
    CollectionAccumulator<long[]> skipped = spark.sparkContext().collectionAccumulator();
    JavaRDD<double[][]> batches =
        Tasks.spread(
                spark,
                IntStream.range(0, parts.size())
                    .mapToObj(k -> new Tuple2<>(k, parts.get(k)))
                    .toList())
            .flatMap(
                numbered -> {
                  Contents contents = Contents.of(numbered._2(), batch -> {});
                  skipped.add(new long[] {numbered._1(), contents.skippedRows()});
                  return contents.batches().iterator();
                });
    var rows =
        new Stages(notes).run(stage(selection), spark.sparkContext(), () -> onSpark.count(batches));
    Map<Long, Long> byPart =
        skipped.value().stream().collect(Collectors.toMap(p -> p[0], p -> p[1], Math::max));
    return new Waiting(
        selection.input().name(), rows, byPart.values().stream().mapToLong(n -> n).sum());
  }

  private static String stage(Selection selection) {
    return "Reading " + selection.input().name();
  }
}
