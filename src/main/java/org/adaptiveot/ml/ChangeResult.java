package org.adaptiveot.ml;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The folder of a finished comparison, as Datasets and values. Lengths are in metres. */
public final class ChangeResult {

  private final SparkSession spark;
  private final Folder folder;
  private final Summary summary;

  /** The registration cannot be trusted. The result is written all the same, and says why. */
  public static final class NotConvergedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    NotConvergedException(ChangeResult result) {
      super(
          "The comparison did not converge. %s ChangeResult.open reads what was written to %s."
              .formatted(String.join(" ", result.warnings()), result.path()));
    }
  }

  private ChangeResult(SparkSession spark, Folder folder) {
    this.spark = spark;
    this.folder = folder;
    summary = Summary.parse(summaryJson(), Storage.shown(folder.path(Summary.NAME)));
  }

  /** Opens what {@link SurveyChange} or {@code aot change} has written. */
  public static ChangeResult open(SparkSession spark, String path) {
    Folder folder = Folder.at(Storage.of(spark), path);
    if (!folder.has(Output.SUCCESS) || !folder.has(Side.BEFORE.label())) {
      throw new InputException(path + " is not the folder of a finished comparison.");
    }
    return new ChangeResult(spark, folder);
  }

  /** The folder, which also holds the rasters. */
  public String path() {
    return Storage.shown(folder.root());
  }

  /** Whether the registration can be trusted. */
  public boolean converged() {
    return summary.converged();
  }

  /** What was assumed or left out, with options named as {@link SurveyChange#with} takes them. */
  public List<String> warnings() {
    return summary.warnings().stream().map(SurveyChange.keywords()::reworded).toList();
  }

  /** The first epoch's points with dx, dy, dz, distance, lod, change and the uncertainties. */
  public Dataset<Row> before() {
    return points(Side.BEFORE);
  }

  /** The same for the second epoch. */
  public Dataset<Row> after() {
    return points(Side.AFTER);
  }

  /** A row for each object: its id, its properties, and its geometry as GeoJSON text. */
  public Dataset<Row> objects() {
    List<String> rows =
        ObjectRows.read(
            folder,
            Integer.MAX_VALUE,
            one -> ObjectRows.flat(one).put("geometry", one.get("geometry").toString()).toString());
    String schema =
        Stream.concat(GeoJson.COLUMNS.stream(), Stream.of("part_list", "geometry"))
            .map(name -> name + " " + type(name))
            .collect(Collectors.joining(", "));
    return spark.read().schema(schema).json(spark.createDataset(rows, Encoders.STRING()));
  }

  /** The content of summary.json: maps, lists, numbers and strings. */
  public Map<String, Object> summary() {
    return Uncheck.get(() -> new ObjectMapper().readValue(summaryJson(), new TypeReference<>() {}));
  }

  /** The same as text. */
  public String summaryJson() {
    return folder.readText(Summary.NAME);
  }

  /** The report: one HTML page that needs no network. */
  public String report() {
    return folder.readText(ChangeJob.REPORT);
  }

  @Override
  public String toString() {
    return "ChangeResult(" + path() + ")";
  }

  private Dataset<Row> points(Side epoch) {
    return "parquet".equals(summary.tree().at("/settings/format").asText())
        ? EpochRows.joined(spark, epoch, folder)
        : spark.read().format("las").load(folder.path(epoch.label()).toString());
  }

  private static String type(String column) {
    return switch (column) {
      case "id", "points", "parts" -> "LONG";
      case "kind", "type", "geometry" -> "STRING";
      case "part_list" -> "ARRAY<STRUCT<x: DOUBLE, y: DOUBLE, z: DOUBLE, volume: DOUBLE>>";
      default -> "DOUBLE";
    };
  }
}
