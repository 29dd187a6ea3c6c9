package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tiles.Tile;

/** Writes the tiles with the values that the windows found for their points. */
public final class TileStage {
  private record LargeTile(Side epoch, Tile tile) implements Serializable {}

  private TileStage() {}

  public static void run(ComparedPair pair, Folder result) {
    Checkpoints checkpoints = pair.stored().checkpoints();
    TileOutput output =
        new TileOutput(pair.settings().format(), result, checkpoints.folder().child("parts"));
    checkpoints.keep(
        "tiles", Integer.class, () -> pair.deliver(pair.survey().batches(), output::write));
    List<LargeTile> large = new ArrayList<>();
    for (Side epoch : Side.values()) {
      pair.survey().catalogue(epoch).tiles().stream()
          .filter(output::needsJoining)
          .forEach(tile -> large.add(new LargeTile(epoch, tile)));
    }
    if (!large.isEmpty()) {
      pair.stored().engine().each(large).map(one -> output.join(one.epoch(), one.tile())).collect();
    }
  }
}
