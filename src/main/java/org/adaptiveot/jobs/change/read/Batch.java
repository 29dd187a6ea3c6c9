package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;

/**
 * What one task reads, and later writes: many small tiles, or a part of a large one. All are of one
 * epoch.
 */
public record Batch(int number, Side epoch, List<TileSplit> splits) implements Serializable {
  private static final int MOST_SPLITS = 500;
  private static final int INDEX_BITS = 24;

  /** Groups an epoch's tiles, and numbers the batches from {@code first}. */
  static List<Batch> of(Side epoch, List<Tile> tiles, int first) {
    List<Batch> batches = new ArrayList<>();
    List<TileSplit> open = new ArrayList<>();
    long points = 0;
    for (Tile tile : tiles) {
      for (TileSplit split : tile.splits(Tile.USUAL_SPLIT)) {
        if (points + split.count() > Tile.USUAL_SPLIT || open.size() == MOST_SPLITS) {
          batches.add(new Batch(first + batches.size(), epoch, List.copyOf(open)));
          open.clear();
          points = 0;
        }
        open.add(split);
        points += split.count();
      }
    }
    batches.add(new Batch(first + batches.size(), epoch, List.copyOf(open)));
    return batches;
  }

  /** The number of the batch that an {@link #id} belongs to. */
  public static int numberOf(long id) {
    return (int) (id >>> INDEX_BITS);
  }

  /** An {@link #id}'s place in its batch. */
  public static int indexOf(long id) {
    return (int) (id & ((1 << INDEX_BITS) - 1));
  }

  /** The address to which a point's results return. */
  long id(int index) {
    return (long) number << INDEX_BITS | index;
  }

  public int points() {
    return splits.stream().mapToInt(TileSplit::count).sum();
  }
}
