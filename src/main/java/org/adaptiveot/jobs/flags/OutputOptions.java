package org.adaptiveot.jobs.flags;

import org.adaptiveot.sources.Output;
import picocli.CommandLine.Option;

/** The flag of every command that writes an output. */
public class OutputOptions {
  @Option(
      names = "--overwrite",
      description = "Replace an earlier output, once the new one is whole.")
  boolean overwrite;

  public Output.Policy policy() {
    return new Output.Policy(overwrite, false);
  }

  /** The flags of a command that can go on after a failure. */
  public static final class Resumable extends OutputOptions {
    @Option(
        names = "--resume",
        description =
            "Go on from where an interrupted run with the same inputs and settings stopped.")
    private boolean resume;

    @Override
    public Output.Policy policy() {
      return new Output.Policy(overwrite, resume);
    }
  }
}
