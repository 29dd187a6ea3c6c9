package org.adaptiveot.jobs.transport.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.solver.Draws;
import org.adaptiveot.solver.paper.GlobalSolver;
import org.adaptiveot.solver.paper.PaperSettings;
import org.adaptiveot.solver.paper.Sweeps;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.reflect.ClassTag;

class SparkSampleTest {
  /** The loaded sample, two steps from it, and what a pass adds. */
  private static final int LONGEST_LINEAGE = 8;

  private final JavaSparkContext spark =
      JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());

  /** Spells out which blocks were summed and how the sums were bracketed. */
  private record Brackets() implements Aggregator<String> {
    @Override
    public String sum(Block block) {
      return block.firstRow() + ":" + block.size();
    }

    @Override
    public String merge(String first, String second) {
      return "(" + first + " " + second + ")";
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void anyPartitioningGivesTheBitsOfTheInMemorySample(int partitions) {
    double[][] rows = rows(19 * Block.ROWS + 77);
    Sample memory = inMemory(rows).push(bend(0.3));
    try (SparkSamples samples = new SparkSamples()) {
      SparkSample loaded = distributed(samples, rows, partitions);
      var both = loaded.push(bend(0.3)).sumBeside(new Brackets(), loaded, new Brackets());

      assertThat(loaded.shards().getNumPartitions()).isEqualTo(partitions);
      assertThat(both.first()).isEqualTo(both.second()).isEqualTo(memory.sum(new Brackets()));
      assertThat(Moments.of(loaded.push(bend(0.3))))
          .usingRecursiveComparison()
          .isEqualTo(Moments.of(memory));
    }
  }

  @Test
  void theOrderInWhichTasksEndDoesNotMatter() {
    List<Integer> order = new ArrayList<>(IntStream.range(0, 8).boxed().toList());
    for (int seed = 0; seed < 20; seed++) {
      Collections.shuffle(order, new Random(seed));
      List<Branches<String>> halves = List.of(new Branches<>(), new Branches<>());
      for (int k = 0; k < 8; k++) {
        int partition = order.get(k);
        halves.get(k % 2).add(Branches.leaf(3, partition, "" + partition), new Brackets());
      }
      assertThat(halves.get(0).add(halves.get(1), new Brackets()).total())
          .isEqualTo("(((0 4) (2 6)) ((1 5) (3 7)))");
    }
  }

  @Test
  void aHundredCachedLayersKeepAShortLineageAndSurviveTheLossOfEveryBlock() {
    double[][] rows = rows(300);
    Set<Integer> before = Set.copyOf(spark.getPersistentRDDs().keySet());
    Sample memory = inMemory(rows);
    try (SparkSamples samples = new SparkSamples()) {
      SparkSample sample = distributed(samples, rows, 1);
      int lineage = lineage(sample.cached());
      for (int layer = 0; layer < 100; layer++) {
        SparkSample next = sample.map(2, bend(0.001 * layer)).cached();
        sample.release();
        sample = next;
        memory = memory.push(bend(0.001 * layer));
      }
      assertThat(lineage(sample)).isEqualTo(lineage);
      assertThat(spark.getPersistentRDDs()).hasSize(before.size() + 3);

      spark.getPersistentRDDs().keySet().stream()
          .filter(id -> !before.contains(id))
          .forEach(id -> SparkEnv.get().blockManager().master().removeRdd(id, true));
      assertThat(Moments.of(sample)).usingRecursiveComparison().isEqualTo(Moments.of(memory));
    }
    assertThat(spark.getPersistentRDDs().keySet()).isEqualTo(before);
  }

  /** Small by default. {@code -Dlayers=100 -Dsweeps=20} takes some minutes. */
  @Test
  void sweepsGiveTheInMemoryMapAndNeitherLengthenTheLineageNorLeaveBlocks() throws Exception {
    double[][] from = rows(200);
    double[][] to = rows(201);
    Arrays.setAll(to[0], i -> to[0][i] * to[0][i]);
    AtomicInteger longest = new AtomicInteger();
    SparkListener lineages =
        new SparkListener() {
          @Override
          public void onStageSubmitted(SparkListenerStageSubmitted event) {
            longest.accumulateAndGet(event.stageInfo().rddInfos().size(), Math::max);
          }
        };
    Set<Integer> before = Set.copyOf(spark.getPersistentRDDs().keySet());
    try (SparkSamples samples = new SparkSamples()) {
      Sample source = distributed(samples, from, 1);
      Sample target = distributed(samples, to, 1);
      spark.sc().addSparkListener(lineages);
      Sweeps found =
          swept(
              source,
              target,
              sweeps -> assertThat(spark.getPersistentRDDs()).hasSize(before.size() + 2));
      spark.sc().listenerBus().waitUntilEmpty();

      assertThat(longest.get()).isBetween(3, LONGEST_LINEAGE);
      assertThat(found)
          .usingRecursiveComparison()
          .isEqualTo(swept(inMemory(from), inMemory(to), sweeps -> {}));
    } finally {
      spark.sc().removeSparkListener(lineages);
    }
    assertThat(spark.getPersistentRDDs().keySet()).isEqualTo(before);
  }

  /** Makes every sweep, even after the map has converged. */
  private static Sweeps swept(Sample source, Sample target, Consumer<Sweeps> afterSweep) {
    PaperSettings settings = Draws.settings("steps", 1).paper();
    Sweeps done = new Sweeps(List.of(), List.of(), false);
    while (done.history().size() < settings.sweeps()) {
      Optional<Sweeps> unfinished = Optional.of(new Sweeps(done.layers(), done.history(), false));
      done =
          new GlobalSolver(settings, 2, 0)
              .solve(source, target, Optional.empty(), unfinished, afterSweep, Progress.SILENT);
    }
    return done;
  }

  @Test
  void layersRunOnlyWhenAPassNeedsThem() {
    try (SparkSamples samples = new SparkSamples()) {
      var runs = spark.sc().longAccumulator();
      Sample pushed =
          distributed(samples, rows(10), 1)
              .push(
                  block -> {
                    runs.add(TaskContext.get() == null ? 1000 : 1);
                    return block;
                  });
      assertThat(runs.value()).isZero();
      Moments.of(pushed);
      assertThat(runs.value()).isOne();
    }
  }

  @Test
  void whatSparkStoresOrShipsPassesThroughKryo() {
    SerializerInstance kryo = new KryoSerializer(new SparkConf(false)).newInstance();
    Block block = Block.ofRows(new double[] {1, 2}, new double[] {3, 6});
    Object[] sent = {new Shard(List.of(block)), Branches.leaf(0, 0, Moments.of(block))};
    ClassTag<Object[]> tag = ClassTag.apply(Object[].class);

    Object[] received = kryo.deserialize(kryo.serialize(sent, tag), tag);

    assertThat(((Shard) received[0]).through(List.of()).get(0).row(1)).containsExactly(3, 6);
    assertThat(((Moments) ((Branches<?>) received[1]).total()).mean()).containsExactly(2, 4);
  }

  private static int lineage(SparkSample sample) {
    return (int) sample.shards().toDebugString().lines().filter(l -> l.contains("] at ")).count();
  }

  private static BlockFunction bend(double strength) {
    return block -> {
      double[][] swapped = {block.columns()[1], block.columns()[0]};
      return block.withColumns(Dense.plus(block.columns(), strength, swapped));
    };
  }

  /** Two coordinates and a weight. */
  private static double[][] rows(int count) {
    Random random = new Random(count);
    return IntStream.range(0, 3)
        .mapToObj(j -> random.doubles(count).toArray())
        .toArray(double[][]::new);
  }

  private static Sample inMemory(double[][] rows) {
    return MemorySample.of(new Block(new double[][] {rows[0], rows[1]}, rows[2], 0));
  }

  /** Delivers the rows in ragged batches, over partitions of which some may be empty. */
  private SparkSample distributed(SparkSamples samples, double[][] rows, int partitions) {
    List<double[][]> batches = new ArrayList<>();
    for (int from = 0; from < rows[0].length; from += 11_003) {
      batches.add(Dense.slice(rows, from, Math.min(rows[0].length, from + 11_003)));
    }
    return samples.count(spark.parallelize(batches, 3)).distribute(2, partitions);
  }
}
