package org.adaptiveot.cli;

import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.flags.TableFlags;
import org.adaptiveot.jobs.transport.Machinery;
import org.adaptiveot.jobs.transport.files.Input;
import org.adaptiveot.sources.Storage;

/** What {@code fit}, {@code apply} and {@code barycenter} share. */
abstract class TransportCommand extends Job {
  static final String INPUT_KINDS =
      " A table, a point cloud or an elevation grid, a folder of them, or a glob in quotes.";

  final Input.Options reading(TableFlags tables) {
    return new Input.Options(tables.options(), tables.badTiles());
  }

  final Machinery machinery(Progress progress) {
    return new Machinery(Storage.configured(), this::spark, progress);
  }
}
