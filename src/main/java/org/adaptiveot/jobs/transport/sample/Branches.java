package org.adaptiveot.jobs.transport.sample;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.adaptiveot.core.Parcel;
import org.adaptiveot.game.Aggregator;

/**
 * Sums over branches of a {@link BranchPartitioner}'s tree. A sum waits for its sibling and merges
 * with nothing else, so the total has the same bits in whatever order the tasks end.
 */
final class Branches<S> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By node: a leading one, then the turns from the root, the first in the lowest bit. */
  private final Map<Integer, Parcel<S>> sums = new HashMap<>();

  static <S> Branches<S> leaf(int depth, int partition, S sum) {
    Branches<S> leaf = new Branches<>();
    leaf.sums.put(1 << depth | partition, new Parcel<>(sum));
    return leaf;
  }

  Branches<S> add(Branches<S> other, Aggregator<S> aggregator) {
    other.sums.forEach((node, sum) -> add(node, sum, aggregator));
    return this;
  }

  private void add(int node, Parcel<S> sum, Aggregator<S> aggregator) {
    int lastTurn = Integer.highestOneBit(node) >> 1;
    Parcel<S> sibling = sums.remove(node ^ lastTurn);
    if (sibling == null) {
      sums.put(node, sum);
      return;
    }
    S merged =
        (node & lastTurn) == 0
            ? aggregator.merge(sum.open(), sibling.open())
            : aggregator.merge(sibling.open(), sum.open());
    add(lastTurn | (node & (lastTurn - 1)), new Parcel<>(merged), aggregator);
  }

  S total() {
    return Objects.requireNonNull(sums.get(1), "a partition is missing from the sum").open();
  }
}
