package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import org.adaptiveot.jobs.transport.Mapping;
import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * A fitted map as a Transformer. {@link #transform} is lazy, keeps every column, adds the images,
 * and takes streams too. Rows that the label column marks as the target are their own images. A
 * saved model serves {@code aot apply}, and {@link #load} reads what {@code aot fit} has saved.
 * {@link AdaptiveTransportParams} describes what each setter sets.
 */
public final class AdaptiveTransportModel extends Model<AdaptiveTransportModel>
    implements AdaptiveTransportParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final OptimalMap map;

  AdaptiveTransportModel(String uid, OptimalMap map) {
    this.uid = uid;
    this.map = map;
    ChoiceParams.setDefaults(this);
  }

  /** The reader of saved models. */
  public static MLReader<AdaptiveTransportModel> read() {
    return new Reader();
  }

  /** Reads a saved model. One from {@code aot fit} takes the columns that it was fitted on. */
  public static AdaptiveTransportModel load(String path) {
    return read().load(path);
  }

  /** The map itself, for points that are in no Dataset. */
  public OptimalMap map() {
    return map;
  }

  /** Whether there is a {@link #summary}. As in MLlib, a loaded model has none. */
  public boolean hasSummary() {
    return map.summary().isPresent();
  }

  /**
   * How the fit went.
   *
   * @throws IllegalStateException if the model was loaded
   */
  public TransportSummary summary() {
    return map.summary()
        .orElseThrow(() -> new IllegalStateException("A loaded model has no training summary."));
  }

  public AdaptiveTransportModel setInputCol(String value) {
    return (AdaptiveTransportModel) set(inputCol(), value);
  }

  public AdaptiveTransportModel setInputCols(String... value) {
    return (AdaptiveTransportModel) set(inputCols(), value);
  }

  public AdaptiveTransportModel setOutputCol(String value) {
    return (AdaptiveTransportModel) set(outputCol(), value);
  }

  public AdaptiveTransportModel setOutputCols(String... value) {
    return (AdaptiveTransportModel) set(outputCols(), value);
  }

  public AdaptiveTransportModel setKeptCol(String value) {
    return (AdaptiveTransportModel) set(keptCol(), value);
  }

  public AdaptiveTransportModel setHandleInvalid(String value) {
    return (AdaptiveTransportModel) set(handleInvalid(), value);
  }

  public AdaptiveTransportModel setInverse(boolean value) {
    return (AdaptiveTransportModel) set(inverse(), value);
  }

  public AdaptiveTransportModel setTime(double value) {
    return (AdaptiveTransportModel) set(time(), value);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return images().addTo(dataset, arrived(dataset.schema()));
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return images().schema(schema);
  }

  @Override
  public AdaptiveTransportModel copy(ParamMap extra) {
    return copyValues(new AdaptiveTransportModel(uid, map), extra).setParent(parent());
  }

  @Override
  public MLWriter write() {
    return new Writer();
  }

  @Override
  public String uid() {
    return uid;
  }

  @Override
  public String toString() {
    return "AdaptiveTransportModel: uid=" + uid + ", columns=" + map.columns();
  }

  /** The rows whose label says that they already belong to the sample that the map leads to. */
  private Column arrived(StructType schema) {
    return DatasetSamples.isNamed(this, labelCol())
            && Arrays.stream(schema.fieldNames()).anyMatch(getLabelCol()::equalsIgnoreCase)
        ? PointColumns.column(getLabelCol()).cast("double").eqNullSafe(getInverse() ? 0 : 1)
        : lit(false);
  }

  private Images images() {
    Mapping mapping =
        new Mapping(map.model().map(), getTime(), getInverse(), map.model().overlap());
    return new Images(this, mapping, map.columns().size(), mapping.overlap() != null);
  }

  /** Spark's own metadata, beside the files of the command line. */
  private final class Writer extends MLWriter {
    @Override
    public void saveImpl(String path) {
      new DefaultParamsWriter(AdaptiveTransportModel.this).session(sparkSession()).saveImpl(path);
      map.writeTo(Folder.at(Storage.of(sparkSession()), path));
    }
  }

  private static final class Reader extends MLReader<AdaptiveTransportModel> {
    @Override
    public AdaptiveTransportModel load(String path) {
      Storage storage = Storage.of(sparkSession());
      OptimalMap map = new OptimalMap(StoredModel.read(storage, path), null);
      if (!Folder.at(storage, path).has("metadata")) {
        AdaptiveTransportModel model =
            new AdaptiveTransportModel(Identifiable.randomUID("adaptiveTransport"), map);
        model.setDefault(model.inputCols(), map.columns().toArray(String[]::new));
        return model;
      }
      var metadata =
          DefaultParamsReader.loadMetadata(
              path, sparkSession(), AdaptiveTransportModel.class.getName());
      AdaptiveTransportModel model = new AdaptiveTransportModel(metadata.uid(), map);
      metadata.getAndSetParams(model, Option.empty());
      return model;
    }
  }
}
