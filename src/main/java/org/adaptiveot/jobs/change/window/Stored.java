package org.adaptiveot.jobs.change.window;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.plan.RunPlan;

/** What the windows have stored, and the engine that reads it. */
public record Stored(Engine engine, RunPlan plan, Checkpoints checkpoints) {
  /** The values of one store, with those of so many tasks in each partition. */
  public <T> Partitioned<T> values(Store<T> store, int tasksPerPartition) {
    int tasks = plan.windows().tasks();
    Checkpoints files = checkpoints;
    List<Integer> firsts =
        IntStream.iterate(0, task -> task < tasks, task -> task + tasksPerPartition)
            .boxed()
            .toList();
    return engine
        .each(firsts)
        .flatMap(
            first ->
                IntStream.range(first, Math.min(tasks, first + tasksPerPartition)).boxed().toList())
        .flatMap(task -> store.load(files, task));
  }
}
