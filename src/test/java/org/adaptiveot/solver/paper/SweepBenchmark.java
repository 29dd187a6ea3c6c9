package org.adaptiveot.solver.paper;

import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.adaptiveot.core.Progress;
import org.adaptiveot.game.MemorySample;
import org.adaptiveot.solver.paper.PaperSettings.Schedule;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One sweep under each schedule, on samples of one block, whose passes use only one core. */
@State(Scope.Benchmark)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class SweepBenchmark {
  @Param public Schedule schedule;

  private final MemorySample source = MemorySample.of(Draws.normal(1, 2000, 2));
  private final MemorySample target =
      MemorySample.of(
          Draws.image(2, 2000, 2, x -> new double[] {x[0] + Math.tanh(3 * x[0]), x[1]}));

  @Benchmark
  public Sweeps sweep() {
    PaperSettings settings =
        Draft.of(
            PaperSettings.DEFAULTS,
            draft -> {
              draft.sweeps = 1;
              draft.schedule = schedule;
            });
    return new GlobalSolver(settings, 2, 0)
        .solve(source, target, Optional.empty(), Optional.empty(), sweeps -> {}, Progress.SILENT);
  }
}
