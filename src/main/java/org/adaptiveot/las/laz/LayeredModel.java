package org.adaptiveot.las.laz;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records of point formats 6 to 10: the first 30 bytes, and then colours, wave packets and extra
 * bytes in a context that depends on the scanner channel.
 *
 * <p>In version 4 that context is the channel. Version 3, which nearly all files use, has two
 * quirks that are now part of the format: the context is 0 unless the channel has just changed, and
 * on a return to a known context the point is predicted from, and remembered in, the context just
 * left.
 */
final class LayeredModel implements RecordModel {
  private record Context(FieldModel[] fields, byte[] last) {}

  private final List<Item> items;
  private final @Nullable Coder[] coders;
  private final boolean quirky;
  private final ExtendedPointModel core;
  private final Context[] contexts = new Context[ExtendedPointModel.CHANNELS];
  private int channel;
  private int context;

  /** Takes a coder for each layer of each item, or null to pass the layer over. */
  LayeredModel(List<Item> items, @Nullable Coder[] coders, byte[] first) {
    this.items = items;
    this.coders = coders;
    quirky = items.get(0).version() == 3;
    core = new ExtendedPointModel(coders, first);
    channel = ExtendedPointModel.channel(first);
    context = channel;
    contexts[context] = newContext(first);
  }

  @Override
  public void code(byte[] point) throws IOException {
    core.code(point);
    int lastChannel = channel;
    channel = ExtendedPointModel.channel(point);
    byte[] last = contexts[context].last();
    context = quirky && channel == lastChannel ? 0 : channel;
    if (contexts[context] == null) {
      contexts[context] = newContext(last);
      last = contexts[context].last();
    } else if (!quirky) {
      last = contexts[context].last();
    }
    FieldModel[] fields = contexts[context].fields();
    if (fields.length > 0) {
      for (FieldModel field : fields) {
        field.code(point, last);
      }
      System.arraycopy(point, 0, last, 0, last.length);
    }
  }

  private Context newContext(byte[] seed) {
    List<FieldModel> fields = new ArrayList<>();
    int index = ExtendedPointModel.LAYERS.size();
    for (Item item : items.subList(1, items.size())) {
      for (LayerBytes layer : item.layers()) {
        Coder coder = coders[index++];
        if (coder != null) {
          fields.add(item.model(coder, seed, layer.at()));
        }
      }
    }
    return new Context(fields.toArray(FieldModel[]::new), seed.clone());
  }
}
