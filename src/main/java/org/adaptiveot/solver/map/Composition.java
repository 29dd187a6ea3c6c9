package org.adaptiveot.solver.map;

import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Layer;

/** Layers applied in order, in one loop however many there are. With none it is the identity. */
public record Composition(List<Layer> layers) implements BlockFunction {
  public Composition {
    layers = List.copyOf(layers);
  }

  @Override
  public Block apply(Block block) {
    Block moved = block;
    for (Layer layer : layers) {
      moved = layer.apply(moved);
    }
    return moved;
  }
}
