package org.adaptiveot.game;

/**
 * One quantity at each point of a tile: a stretch of the memory of {@link RowAlgebra}, which gives
 * it its place. Two rows are the same only if they are one object.
 */
final class Row {
  /** The index of its first entry. */
  int at;
}
