package org.adaptiveot.solver.map;

import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Layer;
import org.adaptiveot.math.Dense;

/**
 * A fitted map in the data's own units: into the source's frame, through the layers in order, and
 * out of the target's frame. The two frames differ only in their centres.
 */
public record TransportMap(Frame source, Frame target, List<Layer> layers)
    implements BlockFunction {

  public TransportMap {
    layers = List.copyOf(layers);
    if (!Arrays.equals(source.scales(), target.scales())) {
      throw new IllegalArgumentException("A map's two frames differ in dimension or scale");
    }
  }

  public int dimension() {
    return source.centre().length;
  }

  @Override
  public Block apply(Block block) {
    return target.leave(new Composition(layers).apply(source.enter(block)));
  }

  public double[] apply(double[] x) {
    return apply(Block.ofRows(x)).row(0);
  }

  /**
   * The points whose images these are.
   *
   * @throws InputException if a layer folds, so that a point has no preimage within reach
   */
  public Block inverse(Block block) {
    return source.leave(target.enter(block).eachRow(this::undoLayers));
  }

  /** The displacement interpolant (1 − time)·x + time·T(x), for a time from 0 to 1. */
  public Block interpolant(Block block, double time) {
    requireTime(time);
    if (time == 1) {
      return apply(block);
    }
    return block.plus(time, apply(block).plus(-1, block));
  }

  /** The points that {@link #interpolant} takes to these. */
  public Block inverseInterpolant(Block block, double time) {
    requireTime(time);
    if (time == 0 || time == 1) {
      return time == 0 ? block : inverse(block);
    }
    double[] travel = Dense.plus(target.centre(), -1, source.centre());
    Frame between = new Frame(Dense.plus(source.centre(), time, travel), source.scales());
    Layer partway = new Partway(layers, time);
    return source.leave(between.enter(block).eachRow(y -> Inversion.preimage(partway, y)));
  }

  private double[] undoLayers(double[] y) {
    double[] x = y;
    for (int k = layers.size() - 1; k >= 0; k--) {
      x = Inversion.preimage(layers.get(k), x);
    }
    return x;
  }

  /** Refuses a time that is not on the way from the source to the target. */
  public static void requireTime(double time) {
    if (!(time >= 0 && time <= 1)) {
      throw new InputException(
          "The time must lie between 0 (the source) and 1 (the target), not " + time + ".");
    }
  }

  /** The interpolant between the frames. */
  private record Partway(List<Layer> layers, double time) implements Layer {
    @Override
    public Block apply(Block block) {
      return block.plus(time, new Composition(layers).apply(block).plus(-1, block));
    }

    @Override
    public double[][] jacobian(double[] x) {
      double[][] identity = Dense.identity(x.length);
      double[][] product = identity;
      double[] z = x;
      for (Layer layer : layers) {
        product = Dense.times(layer.jacobian(z), product);
        z = layer.apply(z);
      }
      return Dense.plus(identity, time, Dense.plus(product, -1, identity));
    }
  }
}
