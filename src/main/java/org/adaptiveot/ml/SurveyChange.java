package org.adaptiveot.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Format;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.change.write.Summary;
import org.adaptiveot.jobs.flags.ChangeFlags;
import org.adaptiveot.jobs.flags.Keywords;
import org.adaptiveot.jobs.flags.OutputOptions;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.spark.LasSource;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

/**
 * Finds what moved, vanished and appeared between two surveys, as {@code aot change} does. It is
 * immutable.
 *
 * <pre>{@code
 * ChangeResult result = new SurveyChange().with("align", true).run(spark, "2019", "2024", "change");
 * result.objects().where("volume > 10").show();
 * }</pre>
 *
 * <p>Bad input throws {@link IllegalArgumentException}, and a registration that cannot be trusted
 * {@link ChangeResult.NotConvergedException}.
 */
public final class SurveyChange {
  private final List<String> flags;

  /** With the defaults of {@code aot change}, but for the format, which is Parquet. */
  public SurveyChange() {
    this(List.of());
  }

  private SurveyChange(List<String> flags) {
    this.flags = flags;
  }

  /**
   * The same with one more option.
   *
   * @param name a flag of {@code aot change} without its dashes, such as {@code max-shift}, {@code
   *     max_shift} or {@code overwrite}
   * @param value as on the command line, and true or false for a switch. It replaces an earlier
   *     one, unless the flag may be repeated
   * @throws IllegalArgumentException if there is no such flag, or it does not take the value
   */
  public SurveyChange with(String name, Object value) {
    List<String> more = new ArrayList<>(flags);
    more.add(keywords().argument(name, String.valueOf(value)));
    SurveyChange changed = new SurveyChange(List.copyOf(more));
    changed.options();
    return changed;
  }

  /**
   * Compares two files, folders or globs.
   *
   * @param out the folder for the result, which the returned Datasets read
   */
  public ChangeResult run(SparkSession spark, String before, String after, String out) {
    Options options = options();
    ChangeSettings settings = options.change.settings(before, after);
    return finished(spark, out, () -> job(spark).run(settings, out, options.output.policy()));
  }

  /**
   * Compares two Datasets with the numeric columns x, y and z. Those of the {@code las} source
   * bring their coordinate system along, and LAS's columns for classes, returns and withheld points
   * count as in LAS. Every row comes back with all its columns. Each Dataset is evaluated once.
   *
   * @param out the folder for the result, which also gets a copy of the rows
   */
  public ChangeResult run(Dataset<?> before, Dataset<?> after, String out) {
    Options options = options();
    ChangeSettings given =
        options.change.settings(EpochRows.points(Side.BEFORE), EpochRows.points(Side.AFTER));
    if (options.output.policy().resume() || given.format() != Format.PARQUET) {
      throw new InputException(
          "A comparison of Datasets cannot be resumed, and its format is parquet. Write them to"
              + " files first, or leave the option out.");
    }
    ChangeSettings settings =
        given.between(
            EpochRows.input(before, Side.BEFORE, given.before()),
            EpochRows.input(after, Side.AFTER, given.after()));
    SparkSession spark = before.sparkSession();
    return finished(
        spark,
        out,
        () -> {
          List<String> inputs = new ArrayList<>(LasSource.inputFiles(before));
          inputs.addAll(LasSource.inputFiles(after));
          inputs.addAll(settings.withPaths(own -> "").files());
          try (Output output = Output.at(Storage.of(spark), out, options.output.policy(), inputs)) {
            output.begin(Map.of());
            EpochRows.write(before, Side.BEFORE, output.result());
            EpochRows.write(after, Side.AFTER, output.result());
            Summary summary = job(spark).runOnOwnInputs(settings, output);
            output.commit();
            return summary;
          }
        });
  }

  private static ChangeResult finished(SparkSession spark, String out, Supplier<Summary> run) {
    InputException.unwrapping(run, keywords()::reworded);
    ChangeResult result = ChangeResult.open(spark, out);
    if (!result.converged()) {
      throw new ChangeResult.NotConvergedException(result);
    }
    return result;
  }

  private static ChangeJob job(SparkSession spark) {
    return new ChangeJob(
        new SparkWhenLarge(() -> spark, (name, usual) -> spark.conf().get(name, usual)),
        Storage.of(spark),
        new LoggedProgress());
  }

  private Options options() {
    Options options = new Options();
    List<String> all = new ArrayList<>(List.of("--format=parquet"));
    all.addAll(flags);
    try {
      parser(options).parseArgs(all.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new InputException(keywords().reworded(String.valueOf(e.getMessage())), e);
    }
    return options;
  }

  static Keywords keywords() {
    return new Keywords(parser(new Options()).getCommandSpec());
  }

  private static CommandLine parser(Options options) {
    return new CommandLine(options)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true);
  }

  private static final class Options {
    @Mixin private ChangeFlags change = new ChangeFlags();
    @Mixin private OutputOptions.Resumable output = new OutputOptions.Resumable();
  }
}
