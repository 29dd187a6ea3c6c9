package org.adaptiveot.jobs.change.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.DriverEngine;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.testing.LocalSpark;
import org.junit.jupiter.api.Test;

class SparkWhenLargeTest {
  /** What is left of the heap when each core has its gigabyte. */
  private static final long SPARE =
      Runtime.getRuntime().maxMemory()
          - Runtime.getRuntime().availableProcessors() * 1_000_000_000L;

  private static Engine engine(String master, long points) {
    return new SparkWhenLarge(LocalSpark::session, Map.of("spark.master", master)::getOrDefault)
        .forSurvey(points, new Stages(Progress.SILENT));
  }

  @Test
  void startsSparkOnlyForOtherCoresOrForItsDisk() {
    assertThat(engine("yarn", 100_000)).isInstanceOf(DriverEngine.class);
    assertThat(engine("yarn", 5_000_000)).isInstanceOf(SparkEngine.class);
    assertThat(engine("local[1]", 5_000_000)).isInstanceOf(SparkEngine.class);
    assertThat(engine("local[*]", SPARE / 70)).isInstanceOf(DriverEngine.class);
    assertThat(engine("local[*]", Math.max(5_000_000, SPARE / 60))).isInstanceOf(SparkEngine.class);
  }
}
