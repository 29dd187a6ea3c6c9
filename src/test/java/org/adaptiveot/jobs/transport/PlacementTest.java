package org.adaptiveot.jobs.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.adaptiveot.jobs.transport.Placement.Waiting;
import org.adaptiveot.jobs.transport.sample.SparkSamples;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementTest {
  @ParameterizedTest
  @CsvSource({"256k, true", "4m, false", "0, false"})
  void aSampleBeyondSparksLimitOnAResultStaysOnTheExecutors(String limit, boolean stays) {
    var spark = JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
    double[] ones = new double[1000];
    Arrays.fill(ones, 1);
    var batches =
        spark
            .parallelize(Collections.nCopies(30, ones), 2)
            .map(column -> new double[][] {column.clone(), column.clone()});
    spark.sc().conf().set("spark.driver.maxResultSize", limit);
    try (SparkSamples owner = new SparkSamples()) {
      Waiting sample = new Waiting("480 kB", owner.count(batches), 0);

      Loaded loaded = new Placement(1, Long.MAX_VALUE).settle(owner, List.of(sample)).get(0);

      assertThat(loaded.executors().isEmpty()).isNotEqualTo(stays);
    } finally {
      spark.sc().conf().remove("spark.driver.maxResultSize");
    }
  }
}
