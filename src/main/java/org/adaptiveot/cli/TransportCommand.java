package org.adaptiveot.cli;

import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.flags.TileFlags;
import org.adaptiveot.jobs.transport.Machinery;
import org.adaptiveot.jobs.transport.files.Input;
import org.adaptiveot.sources.Storage;
import picocli.CommandLine.Mixin;

/** What {@code fit}, {@code apply} and {@code barycenter} share. */
@SuppressWarnings("NullAway.Init") // picocli sets the field
abstract class TransportCommand extends Job {
  static final String INPUT_KINDS =
      " A table, a point cloud or an elevation grid, a folder of them, or a glob in quotes.";

  @Mixin private TileFlags tileFlags;

  final Input.Options reading(TableFlags tables) {
    return new Input.Options(tables.options(), tileFlags.badTiles());
  }

  final Machinery machinery(Progress progress) {
    return new Machinery(Storage.configured(), this::spark, progress);
  }
}
