package org.adaptiveot.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Independent tasks on new threads, which inherit the caller's class loader and Spark job group.
 */
public final class Threads {
  private Threads() {}

  /** Runs some tasks side by side, and counts them. */
  public static int runAll(List<Runnable> tasks) {
    Function<Runnable, Boolean> run =
        task -> {
          task.run();
          return true;
        };
    return map(tasks, tasks.size(), run, share -> {}).size();
  }

  /**
   * The results in order, from a thread for each core up to a limit. Of several failures the first
   * in order is thrown, once all is still.
   */
  public static <T, R> List<R> map(
      List<T> items, int most, Function<T, R> work, DoubleConsumer progress) {
    ExecutorService threads =
        Executors.newFixedThreadPool(Math.min(most, Runtime.getRuntime().availableProcessors()));
    AtomicBoolean over = new AtomicBoolean();
    List<CompletableFuture<R>> tasks =
        items.stream()
            .map(
                item ->
                    CompletableFuture.supplyAsync(
                        () -> over.get() ? null : work.apply(item), threads))
            .toList();
    try {
      List<R> results = new ArrayList<>();
      for (CompletableFuture<R> task : tasks) {
        results.add(task.join());
        progress.accept((double) results.size() / tasks.size());
      }
      return results;
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    } finally {
      over.set(true);
      tasks.forEach(task -> task.handle((result, failure) -> true).join());
      threads.shutdown();
    }
  }
}
