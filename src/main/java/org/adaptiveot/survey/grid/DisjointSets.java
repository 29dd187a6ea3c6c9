package org.adaptiveot.survey.grid;

import java.util.stream.IntStream;

/** Tarjan's union-find. The least member names each set. */
public final class DisjointSets {
  private final int[] parent;

  public DisjointSets(int size) {
    parent = IntStream.range(0, size).toArray();
  }

  public int find(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  public void unite(int one, int other) {
    int first = find(one);
    int second = find(other);
    parent[Math.max(first, second)] = Math.min(first, second);
  }
}
