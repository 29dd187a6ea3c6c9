package org.adaptiveot.game;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.adaptiveot.math.Kernel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One pass of value, gradient and Hessian on all cores: three dimensions, two isotropic Gaussians a
 * player, a million points a side.
 */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class PassBenchmark {
  private static final int POINTS = 1_000_000;
  private static final Rules RULES = Rules.of(0.05, new Penalty(0.002, 0.1, 10, new double[3]));

  /** The game. */
  @State(Scope.Benchmark)
  public static class Game {

    private Lagrangian lagrangian;
    private Strategies strategies;

    @Setup
    public void draw() {
      RandomGame game = game();
      lagrangian = game.lagrangian(RULES);
      strategies = game.strategies();
    }
  }

  @Benchmark
  public Position vector(Game game) {
    if (!Kernel.chosen().isVector()) {
      throw new IllegalStateException(Kernel.reason());
    }
    return game.lagrangian.at(game.strategies, Order.HESSIAN);
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-Daot.kernel=scalar")
  public Position scalar(Game game) {
    return game.lagrangian.at(game.strategies, Order.HESSIAN);
  }

  private static RandomGame game() {
    return RandomGame.of(1, 3, Family.ISOTROPIC, 2, POINTS);
  }

  /** Writes the game and our answer into a folder, for a peer to compute the same. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    RandomGame game = game();
    write(folder.resolve("source.bin"), game.source());
    write(folder.resolve("target.bin"), game.target());
    Strategies strategies = game.strategies();
    Position position = game.lagrangian(RULES).at(strategies, Order.HESSIAN);
    new ObjectMapper()
        .writeValue(
            folder.resolve("game.json").toFile(),
            Map.of(
                "mover", strategies.mover().parameters(),
                "adversary", strategies.adversary().parameters(),
                "mixture", RULES.mixture(),
                "penalty", RULES.penalty(),
                "value", position.value(),
                "gradient", position.gradient(),
                "hessian", position.hessian()));
  }

  /** The columns and then the weights, as big-endian doubles. */
  private static void write(Path file, Block block) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (block.dimension() + 1) * block.size());
    var doubles = bytes.asDoubleBuffer();
    List.of(block.columns()).forEach(doubles::put);
    doubles.put(block.weights());
    Files.write(file, bytes.array());
  }
}
