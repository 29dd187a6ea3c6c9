package org.adaptiveot.ml;

import java.io.Serializable;
import org.adaptiveot.jobs.transport.Choice;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import scala.Function1;

/**
 * The Params of the Estimator and its Model. Those from {@link #preset} on are the flags of {@code
 * aot fit}; {@code explainParams()} gives their defaults and the values that they take.
 */
public sealed interface AdaptiveTransportParams extends Params
    permits AdaptiveTransport, AdaptiveTransportModel {
  // Spark tells Params apart by owner and name, so each call may make a new one.

  /** The column of points: vectors, arrays of numbers, or single numbers. */
  default Param<String> inputCol() {
    return new Param<>(
        this, "inputCol", "The column of points: vectors, arrays or single numbers.");
  }

  default String getInputCol() {
    return getOrDefault(inputCol());
  }

  /** One numeric column for each coordinate, in place of {@link #inputCol}. */
  default StringArrayParam inputCols() {
    return new StringArrayParam(
        this,
        "inputCols",
        "One numeric column for each coordinate, in place of inputCol.",
        (Function1<String[], Object> & Serializable) names -> names.length > 0);
  }

  default String[] getInputCols() {
    return getOrDefault(inputCols());
  }

  /** The images of {@link #inputCol}, of its kind. By default {@code mapped_} and its name. */
  default Param<String> outputCol() {
    return new Param<>(
        this, "outputCol", "The column of images. By default mapped_ and the name of inputCol.");
  }

  default String getOutputCol() {
    return getOrDefault(outputCol());
  }

  /** The images of {@link #inputCols}. By default {@code mapped_} and their names. */
  default StringArrayParam outputCols() {
    return new StringArrayParam(
        this,
        "outputCols",
        "The columns of images. By default mapped_ and the names of inputCols.");
  }

  default String[] getOutputCols() {
    return getOrDefault(outputCols());
  }

  /** The column of weights, each zero or more. Without it all rows weigh the same. */
  default Param<String> weightCol() {
    return new Param<>(
        this, "weightCol", "The column of weights, each zero or more. By default all are equal.");
  }

  default String getWeightCol() {
    return getOrDefault(weightCol());
  }

  /** The column that is 0 or false in the source's rows, and 1 or true in the target's. */
  default Param<String> labelCol() {
    return new Param<>(
        this,
        "labelCol",
        "The column that is 0 or false in the source and 1 or true in the target.");
  }

  default String getLabelCol() {
    return getOrDefault(labelCol());
  }

  /**
   * What becomes of a row with a null, NaN or infinity: {@code error}, {@code skip}, or {@code
   * keep} with a null image. A fit leaves out the rows that it would keep.
   */
  default Param<String> handleInvalid() {
    return new Param<>(
        this,
        "handleInvalid",
        "For a row with a null, NaN or infinity: error, skip, or keep with a null image.",
        ParamValidators.inArray(new String[] {"error", "skip", "keep"}));
  }

  default String getHandleInvalid() {
    return getOrDefault(handleInvalid());
  }

  /** Whether the model goes back to the source, from the {@link #time}. */
  default BooleanParam inverse() {
    return new BooleanParam(this, "inverse", "Whether the model goes back to the source.");
  }

  default boolean getInverse() {
    return (boolean) getOrDefault(inverse());
  }

  /** How far the model moves each point along its straight path, from 0 to 1. */
  default DoubleParam time() {
    return new DoubleParam(
        this,
        "time",
        "How far to move, from 0 (the source) to 1 (the target).",
        ParamValidators.inRange(0, 1));
  }

  default double getTime() {
    return (double) getOrDefault(time());
  }

  /** The solver: {@code default} or {@code paper}. */
  default Param<String> preset() {
    return ChoiceParams.text(this, Choice.PRESET);
  }

  default String getPreset() {
    return getOrDefault(preset());
  }

  /** The cost of a move: {@code square}, {@code power:P} or {@code weights:W,W,...}. */
  default Param<String> cost() {
    return ChoiceParams.text(this, Choice.COST);
  }

  default String getCost() {
    return getOrDefault(cost());
  }

  /** The seed. The same seed and rows, in the same order, give the same model. */
  default LongParam seed() {
    return ChoiceParams.wide(this, Choice.SEED);
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  /** Whether mass that has no counterpart in the other sample stays out of the fit. */
  default BooleanParam partial() {
    return ChoiceParams.flag(this, Choice.PARTIAL);
  }

  default boolean getPartial() {
    return (boolean) getOrDefault(partial());
  }

  /** The share of each sample that a partial map leaves out. With 0 it is found from the data. */
  default DoubleParam strays() {
    return ChoiceParams.real(this, Choice.STRAYS);
  }

  default double getStrays() {
    return (double) getOrDefault(strays());
  }

  /** The column that a partial map adds: the share of a point's mass that has a counterpart. */
  default Param<String> keptCol() {
    return new Param<>(
        this,
        "keptCol",
        "The column in which a partial map gives the share of a point's mass that has a counterpart.");
  }

  default String getKeptCol() {
    return getOrDefault(keptCol());
  }

  /** For the paper's preset: the number of local maps. */
  default IntParam layers() {
    return ChoiceParams.whole(this, Choice.LAYERS);
  }

  default int getLayers() {
    return (int) getOrDefault(layers());
  }

  /** For the paper's preset: the Gaussians in a layer. Zero fits an affine map in any preset. */
  default IntParam gaussians() {
    return ChoiceParams.whole(this, Choice.GAUSSIANS);
  }

  default int getGaussians() {
    return (int) getOrDefault(gaussians());
  }

  /** For the paper's preset: the shape of the Gaussians. */
  default Param<String> family() {
    return ChoiceParams.text(this, Choice.FAMILY);
  }

  default String getFamily() {
    return getOrDefault(family());
  }

  /** For the paper's preset: λ, the strength of the penalties. */
  default DoubleParam lambda() {
    return ChoiceParams.real(this, Choice.LAMBDA);
  }

  default double getLambda() {
    return (double) getOrDefault(lambda());
  }

  /** For the paper's preset: ε, the mixture's share and the finest scale. */
  default DoubleParam epsilon() {
    return ChoiceParams.real(this, Choice.EPSILON);
  }

  default double getEpsilon() {
    return (double) getOrDefault(epsilon());
  }

  /** For the paper's preset: the most sweeps. */
  default IntParam sweeps() {
    return ChoiceParams.whole(this, Choice.SWEEPS);
  }

  default int getSweeps() {
    return (int) getOrDefault(sweeps());
  }

  /** For the paper's preset: the most steps of one local game. */
  default IntParam steps() {
    return ChoiceParams.whole(this, Choice.STEPS);
  }

  default int getSteps() {
    return (int) getOrDefault(steps());
  }

  /** For the paper's preset: where the inner nodes lie before the first sweep. */
  default Param<String> start() {
    return ChoiceParams.text(this, Choice.START);
  }

  default String getStart() {
    return getOrDefault(start());
  }

  /** For the paper's preset: where the adversary starts. */
  default Param<String> firstAdversary() {
    return ChoiceParams.text(this, Choice.FIRST_ADVERSARY);
  }

  default String getFirstAdversary() {
    return getOrDefault(firstAdversary());
  }

  /** For the paper's preset: the form of the adversary's bound. */
  default Param<String> objective() {
    return ChoiceParams.text(this, Choice.OBJECTIVE);
  }

  default String getObjective() {
    return getOrDefault(objective());
  }

  /** For the paper's preset: how the players choose a step. */
  default Param<String> update() {
    return ChoiceParams.text(this, Choice.UPDATE);
  }

  default String getUpdate() {
    return getOrDefault(update());
  }

  /** For the paper's preset: how the local maps of a sweep are solved. */
  default Param<String> schedule() {
    return ChoiceParams.text(this, Choice.SCHEDULE);
  }

  default String getSchedule() {
    return getOrDefault(schedule());
  }
}
