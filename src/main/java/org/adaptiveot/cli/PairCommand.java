package org.adaptiveot.cli;

import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.transport.Sampling;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code fit} and {@code compare} share: they make a model of two samples. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
abstract class PairCommand extends TransportCommand {
  @Option(
      names = "--source",
      required = true,
      paramLabel = "PATH",
      description = "The first sample, which a map moves." + INPUT_KINDS)
  String source;

  @Option(
      names = "--target",
      required = true,
      paramLabel = "PATH",
      description = "The sample that it should look like.")
  String target;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the model, its summary and its report.")
  String model;

  @Mixin private SampleFlags samples;
  @Mixin private TableFlags tables;

  final Sampling sampling() {
    return samples.sampling(reading(tables));
  }
}
