package org.adaptiveot.game;

import java.util.List;
import java.util.stream.Stream;

/** An aggregator that lists what it takes from each block, in the order of the rows. */
@FunctionalInterface
public interface Gatherer<T> extends Aggregator<List<T>> {
  @Override
  default List<T> merge(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
