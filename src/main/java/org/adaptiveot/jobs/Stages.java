package org.adaptiveot.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.Progress;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.StageInfo;
import scala.jdk.javaapi.CollectionConverters;

/** Runs a job's named stages, times them, and turns Spark's finished tasks into progress. */
public final class Stages {
  private static final String TAG = "adaptiveot.stage";

  private final Progress progress;
  private final Map<String, Double> seconds = Collections.synchronizedMap(new LinkedHashMap<>());

  public Stages(Progress progress) {
    this.progress = progress;
  }

  /** Runs a stage that tells its own progress, or has none to tell. */
  public <T> T run(String name, Supplier<T> work) {
    progress.stage(name);
    long began = System.nanoTime();
    T result = work.get();
    seconds.merge(name, (System.nanoTime() - began) / 1e9, Double::sum);
    return result;
  }

  /** Runs a stage that is one Spark action. Its progress is the share of tasks that have ended. */
  public <T> T run(String name, SparkContext spark, Supplier<T> work) {
    TaskCounter counter = new TaskCounter();
    spark.addSparkListener(counter);
    spark.setLocalProperty(TAG, counter.tag);
    spark.setJobDescription(name);
    try {
      return run(name, work);
    } finally {
      spark.setJobDescription(null);
      spark.setLocalProperty(TAG, null);
      spark.removeSparkListener(counter);
    }
  }

  /** Tells the share of a stage's tasks that have ended. */
  public void done(double share) {
    progress.done(share);
  }

  /** Adds the wall-clock seconds of each finished stage to a summary, in order. */
  public void writeTo(ObjectNode summary) {
    ObjectNode timings = summary.putObject("timings");
    seconds.forEach((stage, time) -> timings.put(stage, Figures.rounded(time, 2)));
  }

  private final class TaskCounter extends SparkListener {
    private final String tag = UUID.randomUUID().toString();
    private final Map<Integer, Integer> tasksByStage = new LinkedHashMap<>();
    private final Set<Integer> submitted = new HashSet<>();
    private long ended;

    @Override
    public void onJobStart(SparkListenerJobStart job) {
      if (job.properties() != null && tag.equals(job.properties().getProperty(TAG))) {
        for (StageInfo stage : CollectionConverters.asJava(job.stageInfos())) {
          tasksByStage.put(stage.stageId(), stage.numTasks());
        }
      }
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted event) {
      int id = event.stageInfo().stageId();
      if (tasksByStage.containsKey(id)) {
        submitted.add(id);
        // A parent that has not run by now is skipped: its shuffle files are already there.
        for (Object parent : CollectionConverters.asJava(event.stageInfo().parentIds())) {
          if (!submitted.contains((Integer) parent)) {
            tasksByStage.remove((Integer) parent);
          }
        }
      }
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      if (tasksByStage.containsKey(task.stageId()) && task.taskInfo().successful()) {
        ended++;
        progress.done(
            (double) ended / tasksByStage.values().stream().mapToLong(Integer::longValue).sum());
      }
    }
  }
}
