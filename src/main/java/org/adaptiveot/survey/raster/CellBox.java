package org.adaptiveot.survey.raster;

import java.io.Serializable;
import org.adaptiveot.survey.Box;

/** A rectangle of raster cells. It holds its west and south edges but not the other two. */
record CellBox(int west, int south, int east, int north) implements Serializable {
  /** The square of the aligned lattice of this side that holds a cell. */
  static CellBox squareAt(int column, int row, int side) {
    int west = Math.floorDiv(column, side) * side;
    int south = Math.floorDiv(row, side) * side;
    return new CellBox(west, south, west + side, south + side);
  }

  /** The cells of a box whose edges are multiples of the cell's side. */
  static CellBox of(Box box, double cell) {
    return new CellBox(
        line(box.west(), cell),
        line(box.south(), cell),
        line(box.east(), cell),
        line(box.north(), cell));
  }

  /** An open side ends far beyond any survey, where sums of indices still fit an int. */
  private static int line(double edge, double cell) {
    return (int) Math.max(-1e9, Math.min(1e9, Math.rint(edge / cell)));
  }

  int columns() {
    return east - west;
  }

  int rows() {
    return north - south;
  }

  int size() {
    return columns() * rows();
  }

  boolean holds(int column, int row) {
    return column >= west && column < east && row >= south && row < north;
  }

  /** A cell's place in an array of rows from the south. */
  int index(int column, int row) {
    return (row - south) * columns() + column - west;
  }

  /** The index here of the n-th cell of a box that lies within this one. */
  int indexOf(CellBox inner, int n) {
    return index(inner.west + n % inner.columns(), inner.south + n / inner.columns());
  }

  CellBox grown(int margin) {
    return new CellBox(west - margin, south - margin, east + margin, north + margin);
  }

  /** The least box that holds both. */
  CellBox spanning(CellBox other) {
    return new CellBox(
        Math.min(west, other.west),
        Math.min(south, other.south),
        Math.max(east, other.east),
        Math.max(north, other.north));
  }

  CellBox within(CellBox other) {
    return new CellBox(
        Math.max(west, other.west),
        Math.max(south, other.south),
        Math.min(east, other.east),
        Math.min(north, other.north));
  }

  /** One number for the south-west cell; it orders boxes by row, then by column. */
  long key() {
    return ((long) south << 32) + west;
  }

  /** The index of the cell that is nearest to a place, which is given in cells. */
  int nearest(double u, double v) {
    return index(
        (int) Math.max(west, Math.min(east - 1, Math.floor(u))),
        (int) Math.max(south, Math.min(north - 1, Math.floor(v))));
  }

  /** How far outside such a place lies. */
  double gap(double u, double v) {
    return Math.max(Math.max(west - u, u - east), Math.max(south - v, v - north));
  }
}
