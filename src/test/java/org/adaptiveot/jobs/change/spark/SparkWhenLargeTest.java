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
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  private static Engine engine(String master, long points) {
    return new SparkWhenLarge(LocalSpark::session, Map.of("spark.master", master)::getOrDefault)
        .forSurvey(points, new Stages(Progress.SILENT));
  }

  @Test
  void startsSparkOnlyForOtherCoresOrForItsDisk() {
    assertThat(engine("yarn", 100_000)).isInstanceOf(DriverEngine.class);
    assertThat(engine("local[*]", HEAP / 200)).isInstanceOf(DriverEngine.class);
    assertThat(engine("local[*]", HEAP / 100)).isInstanceOf(SparkEngine.class);
    assertThat(engine("local[1]", HEAP / 200)).isInstanceOf(SparkEngine.class);
    assertThat(engine("yarn", HEAP / 200)).isInstanceOf(SparkEngine.class);
  }
}
