package org.adaptiveot.jobs.flags;

import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import picocli.CommandLine.Option;

/** The flag of every command that reads tiles. */
public final class TileFlags {
  @Option(
      names = "--skip-bad-tiles",
      description = "Leave out damaged tiles with a warning, instead of stopping.")
  private boolean skipBadTiles;

  public BadTiles badTiles() {
    return skipBadTiles ? BadTiles.SKIP : BadTiles.REFUSE;
  }
}
