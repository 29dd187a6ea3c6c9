package org.adaptiveot.ml;

import static org.apache.spark.sql.functions.lit;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.jobs.transport.Compared;
import org.adaptiveot.jobs.transport.Notes;
import org.adaptiveot.jobs.transport.Shares;
import org.adaptiveot.ml.DatasetSamples.Side;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Fits the optimal transport map from a source to a target. The target is either a second Dataset
 * ({@link #setTarget}) or the rows labelled 1 ({@link #setLabelCol}). {@link
 * AdaptiveTransportParams} describes what each setter sets.
 *
 * <pre>{@code
 * AdaptiveTransportModel model =
 *     new AdaptiveTransport().setInputCols("x", "y").setTarget(target).fit(source);
 * model.transform(source).show(); // adds mapped_x and mapped_y
 * }</pre>
 *
 * <p>A fit caches what it needs and frees it again, so its input need not be cached. Bad input
 * throws {@link IllegalArgumentException}.
 */
public final class AdaptiveTransport extends Estimator<AdaptiveTransportModel>
    implements AdaptiveTransportParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private transient @Nullable Dataset<?> target;

  /** With a new uid. */
  public AdaptiveTransport() {
    this(Identifiable.randomUID("adaptiveTransport"));
  }

  /** With this uid. */
  public AdaptiveTransport(String uid) {
    this.uid = uid;
    ChoiceParams.setDefaults(this);
  }

  /** The reader of saved Estimators. */
  public static MLReader<AdaptiveTransport> read() {
    return new DefaultParamsReader<>();
  }

  /** Reads a saved Estimator. */
  public static AdaptiveTransport load(String path) {
    return read().load(path);
  }

  /**
   * Sets the target, which has the source's input and weight columns. It is data and no Param: a
   * copy of the Estimator keeps it, but it is not saved, and in a Pipeline it does not pass through
   * the earlier stages. A label column has neither drawback.
   */
  public AdaptiveTransport setTarget(Dataset<?> value) {
    target = value;
    return this;
  }

  public AdaptiveTransport setInputCol(String value) {
    return (AdaptiveTransport) set(inputCol(), value);
  }

  public AdaptiveTransport setInputCols(String... value) {
    return (AdaptiveTransport) set(inputCols(), value);
  }

  public AdaptiveTransport setOutputCol(String value) {
    return (AdaptiveTransport) set(outputCol(), value);
  }

  public AdaptiveTransport setOutputCols(String... value) {
    return (AdaptiveTransport) set(outputCols(), value);
  }

  public AdaptiveTransport setWeightCol(String value) {
    return (AdaptiveTransport) set(weightCol(), value);
  }

  public AdaptiveTransport setLabelCol(String value) {
    return (AdaptiveTransport) set(labelCol(), value);
  }

  public AdaptiveTransport setHandleInvalid(String value) {
    return (AdaptiveTransport) set(handleInvalid(), value);
  }

  public AdaptiveTransport setInverse(boolean value) {
    return (AdaptiveTransport) set(inverse(), value);
  }

  public AdaptiveTransport setTime(double value) {
    return (AdaptiveTransport) set(time(), value);
  }

  public AdaptiveTransport setPreset(String value) {
    return (AdaptiveTransport) set(preset(), value);
  }

  public AdaptiveTransport setCost(String value) {
    return (AdaptiveTransport) set(cost(), value);
  }

  public AdaptiveTransport setSeed(long value) {
    return (AdaptiveTransport) set(seed(), value);
  }

  public AdaptiveTransport setPartial(boolean value) {
    return (AdaptiveTransport) set(partial(), value);
  }

  public AdaptiveTransport setStrays(double value) {
    return (AdaptiveTransport) set(strays(), value);
  }

  public AdaptiveTransport setKeptCol(String value) {
    return (AdaptiveTransport) set(keptCol(), value);
  }

  public AdaptiveTransport setLayers(int value) {
    return (AdaptiveTransport) set(layers(), value);
  }

  public AdaptiveTransport setGaussians(int value) {
    return (AdaptiveTransport) set(gaussians(), value);
  }

  public AdaptiveTransport setFamily(String value) {
    return (AdaptiveTransport) set(family(), value);
  }

  public AdaptiveTransport setLambda(double value) {
    return (AdaptiveTransport) set(lambda(), value);
  }

  public AdaptiveTransport setEpsilon(double value) {
    return (AdaptiveTransport) set(epsilon(), value);
  }

  public AdaptiveTransport setSweeps(int value) {
    return (AdaptiveTransport) set(sweeps(), value);
  }

  public AdaptiveTransport setSteps(int value) {
    return (AdaptiveTransport) set(steps(), value);
  }

  public AdaptiveTransport setStart(String value) {
    return (AdaptiveTransport) set(start(), value);
  }

  public AdaptiveTransport setFirstAdversary(String value) {
    return (AdaptiveTransport) set(firstAdversary(), value);
  }

  public AdaptiveTransport setObjective(String value) {
    return (AdaptiveTransport) set(objective(), value);
  }

  public AdaptiveTransport setUpdate(String value) {
    return (AdaptiveTransport) set(update(), value);
  }

  public AdaptiveTransport setSchedule(String value) {
    return (AdaptiveTransport) set(schedule(), value);
  }

  @Override
  public AdaptiveTransportModel fit(Dataset<?> source) {
    transformSchema(source.schema());
    Choices choices = ChoiceParams.choices(this);
    try (DatasetSamples samples = new DatasetSamples(this, sides(source))) {
      OptimalMap map = OptimalMap.fit(samples.load(choices), samples.coordinateNames(), choices);
      return copyValues(new AdaptiveTransportModel(uid, map).setParent(this), ParamMap.empty());
    }
  }

  /**
   * Compares the source with the target, which are given as for {@link #fit}. Of the solver's
   * Params only the seed plays a part.
   */
  public SampleComparison compare(Dataset<?> source) {
    transformSchema(source.schema());
    try (DatasetSamples samples = new DatasetSamples(this, sides(source))) {
      var loaded = samples.load(Choices.NONE);
      return new SampleComparison(
          copy(ParamMap.empty()),
          Compared.between(
              loaded.get(0),
              loaded.get(1),
              samples.coordinateNames(),
              getSeed(),
              new Notes(new LoggedProgress())));
    }
  }

  private List<Side> sides(Dataset<?> source) {
    return target == null
        ? List.of(
            Side.labelled("The source", source, getLabelCol(), 0),
            Side.labelled("The target", source, getLabelCol(), 1))
        : List.of(Side.whole("The source", source), Side.whole("The target", target));
  }

  /**
   * The barycenter of some samples, under a square cost: the rows of one of them, with the
   * barycenter's points in the output columns. The target and the label column play no part.
   *
   * @param weights how much each sample counts, on any scale; none if all count the same
   */
  public Barycenter<Dataset<Row>> barycenter(
      List<? extends Dataset<?>> samples, double... weights) {
    Shares shares = Shares.of(samples.size(), weights);
    Choices choices = ChoiceParams.choices(this);
    List<Side> sides =
        IntStream.range(0, samples.size())
            .mapToObj(k -> Side.whole("Sample " + k, samples.get(k)))
            .toList();
    try (DatasetSamples loader = new DatasetSamples(this, sides)) {
      var found = shares.barycenter(loader.load(choices), choices, new LoggedProgress());
      Images images = new Images(this, found.map(), loader.coordinateNames().size(), false);
      return new Barycenter<>(
          images.addTo(samples.get(found.reference()), lit(false)),
          found.reference(),
          found.converged());
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    if (DatasetSamples.isNamed(this, labelCol()) == (target != null)) {
      throw new InputException(
          "Give the target in one way: as a Dataset by setTarget, or as rows by setLabelCol.");
    }
    if (target == null
        && !PointColumns.field(schema, getLabelCol()).dataType().equals(DataTypes.BooleanType)) {
      PointColumns.numeric(schema, getLabelCol());
    }
    DatasetSamples.weights(this, schema);
    PointColumns columns = PointColumns.of(this, schema);
    StructType wider = columns.withOutputs(schema, columns.dimension());
    return getPartial() ? PointColumns.withKept(wider, getKeptCol()) : wider;
  }

  @Override
  public AdaptiveTransport copy(ParamMap extra) {
    AdaptiveTransport copy = defaultCopy(extra);
    copy.target = target;
    return copy;
  }

  @Override
  public String uid() {
    return uid;
  }
}
