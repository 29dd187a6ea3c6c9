package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.udf;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.game.Block;
import org.adaptiveot.jobs.transport.Compared;
import org.adaptiveot.jobs.transport.model.StoredComparison;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/**
 * Whether two samples differ, by how much, in which columns and where: {@link
 * AdaptiveTransport#compare}.
 */
public final class SampleComparison {
  private final AdaptiveTransportParams params;
  private final Compared compared;

  SampleComparison(AdaptiveTransportParams params, Compared compared) {
    this.params = params;
    this.compared = compared;
  }

  /** The chance of such evidence between two draws of one source. */
  public double pValue() {
    return compared.summary().pValue();
  }

  /** The KL divergence of the source from the target that the adversary proves, in nats. */
  public double klDivergence() {
    return compared.summary().kl();
  }

  /** The Wasserstein distance between the samples, in the data's units. */
  public double wassersteinDistance() {
    return compared.summary().wasserstein();
  }

  /** Each column's share of the difference, the largest first. */
  public Map<String, Double> columnShares() {
    Map<String, Double> shares = new LinkedHashMap<>();
    compared.summary().columns().forEach(column -> shares.put(column.name(), column.share()));
    return shares;
  }

  /**
   * All that {@code aot compare} writes to {@code summary.json}, with the uncertainties and
   * regions.
   */
  public String summaryJson() {
    return compared.summary().json();
  }

  /** The result in sentences. */
  public List<String> findings() {
    return compared.summary().findings();
  }

  /**
   * The rows with one more column, {@code log_ratio}: positive where the source is denser than the
   * target, and null for a point with a missing value.
   */
  public Dataset<Row> transform(Dataset<?> rows) {
    return rows.withColumn(
        StoredComparison.LOG_RATIO,
        udf(new Score(compared.model()), DataTypes.DoubleType)
            .apply(PointColumns.of(params, rows.schema()).points()));
  }

  @Override
  public String toString() {
    return String.join(" ", findings());
  }

  private record Score(StoredComparison model) implements UDF1<Object, Object> {
    @Override
    public @Nullable Object call(Object cell) {
      double[] point = PointColumns.coordinates(cell);
      if (point == null) {
        return null;
      }
      PointColumns.requireDimension(model.columns().size(), point.length);
      return model.adversary().logRatios(Block.ofRows(point))[0];
    }
  }
}
