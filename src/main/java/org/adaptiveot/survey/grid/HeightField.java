package org.adaptiveot.survey.grid;

import static org.adaptiveot.survey.grid.PointMoments.MEAN;
import static org.adaptiveot.survey.grid.PointMoments.SCATTER;
import static org.adaptiveot.survey.grid.PointMoments.STRIDE;

import org.adaptiveot.math.Symmetric;

/**
 * A surface's height in each cell of a grid, with its variance. A cell's height is the mean of its
 * points, carried to its centre along the local slope. Unlike the highest point, that does not grow
 * with the density or widen an object, and it keeps a grid's own cells as they are. Empty cells
 * continue the plane of their {@linkplain Coverage site}. All lengths are in cells.
 */
public final class HeightField {
  /** One standard deviation, as a share, of what the last points before a shadow stand for. */
  public static final double SILHOUETTE_ERROR = 0.3;

  /** Where neighbours lie this far off their plane, for their distance, its slope counts half. */
  private static final double BROKEN_SLOPE = 0.3;

  /** Points that scatter by more than this are no surface. */
  private static final double DEEP = 0.7;

  /** With fewer degrees of freedom within cells, the noise is read from their plane instead. */
  private static final int LEAST_FREEDOM = 4;

  private final int columns;
  private final int rows;

  /** A {@link PointMoments} record for each cell, about its centre and the base. */
  private final double[] cells;

  private final float[] slopes;
  private final float[] noises;
  private final float[] roughnesses;
  private final int[] counts;
  private double base = Double.NaN;
  private Coverage coverage = Coverage.NONE;

  public HeightField(int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    counts = new int[columns * rows];
    cells = new double[STRIDE * counts.length];
    slopes = new float[2 * counts.length];
    noises = new float[counts.length];
    roughnesses = new float[counts.length];
  }

  /** Adds a point that lies in a cell, so far east and north of the grid's corner. */
  public void add(int column, int row, double u, double v, double height) {
    base = Double.isNaN(base) ? height : base;
    int cell = row * columns + column;
    double east = u - column - 0.5;
    double north = v - row - 0.5;
    double up = height - base;
    int at = STRIDE * cell;
    counts[cell]++;
    cells[at + MEAN] += east;
    cells[at + MEAN + 1] += north;
    cells[at + MEAN + 2] += up;
    Symmetric.addOuter(cells, at + SCATTER, 1, east, north, up);
  }

  /** Works the surface out, once all points are in. */
  public HeightField finish() {
    for (int cell = 0; cell < counts.length; cell++) {
      if (counts[cell] > 0) {
        int at = STRIDE * cell + MEAN;
        for (int axis = 0; axis < 3; axis++) {
          cells[at + axis] /= counts[cell];
        }
        Symmetric.addOuter(
            cells, STRIDE * cell + SCATTER, -counts[cell], cells[at], cells[at + 1], cells[at + 2]);
        cells[at] += cell % columns;
        cells[at + 1] += Math.floorDiv(cell, columns);
      }
    }
    coverage = new Coverage(columns, rows, counts, cells);
    PointMoments plane = new PointMoments();
    double[] slope = new double[2];
    int[] around = new int[9];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        if (counts[row * columns + column] > 0) {
          fit(column, row, plane, slope, around);
        }
      }
    }
    return this;
  }

  /**
   * Takes the points for the nodes of a grid with cells like these, and interpolates them
   * bilinearly where all four are there.
   */
  public void interpolate() {
    double[] nodes = cells.clone();
    for (int cell = 0; cell < counts.length; cell++) {
      int row = cell / columns;
      int column = cell - row * columns;
      double weights = 0;
      double sum = 0;
      for (int k = 0; k < 9; k++) {
        int near = cell + (k / 3 - 1) * columns + k % 3 - 1;
        if (near >= 0 && near < counts.length && counts[near] == 1) {
          int at = STRIDE * near + MEAN;
          double weight =
              Math.max(0, 1 - Math.abs(nodes[at] - column))
                  * Math.max(0, 1 - Math.abs(nodes[at + 1] - row));
          weights += weight;
          sum += weight * nodes[at + 2];
        }
      }
      if (counts[cell] == 1 && Math.abs(weights - 1) < 0.01) {
        cells[STRIDE * cell + MEAN] = column;
        cells[STRIDE * cell + MEAN + 1] = row;
        cells[STRIDE * cell + MEAN + 2] = sum / weights;
      }
    }
  }

  public int count(int cell) {
    return counts[cell];
  }

  /** The cell with points that answers for a cell, or -1 if the grid has none. */
  public int site(int cell) {
    return coverage.site(cell);
  }

  /** The share of a cell that the scan saw: less than 1 beside a shadow, and 0 within it. */
  public double cover(int cell) {
    return coverage.cover(cell);
  }

  /** Whether a cell lies at the edge of a shadow, where the surface's true end is unknown. */
  public boolean isSilhouette(int cell) {
    return coverage.isSilhouette(cell);
  }

  /** At a cell's centre, even in a shadow; NaN if the grid has no points. */
  public double height(int cell) {
    int site = site(cell);
    if (site < 0) {
      return Double.NaN;
    }
    int at = STRIDE * site + MEAN;
    int row = cell / columns;
    return base
        + cells[at + 2]
        + slopes[2 * site] * (cell - row * columns - cells[at])
        + slopes[2 * site + 1] * (row - cells[at + 1]);
  }

  /** What a cell adds to the variance of a sum of heights. The cells of one site err alike. */
  public double variance(int cell) {
    int site = site(cell);
    return noises[site] / counts[site] * coverage.area(site);
  }

  /** The same if the relief between cells is noise too, as it is for any one of them. */
  public double testVariance(int cell) {
    int site = site(cell);
    return Math.max(noises[site] / counts[site], roughnesses[site]) * coverage.area(site);
  }

  /**
   * Whether a cell's points lie at many depths, as in leaves or on a wall, and so have no one
   * height.
   */
  public boolean isDeep(int cell) {
    return noises[site(cell)] > DEEP * DEEP;
  }

  /** About how far the height changes from a cell to the next. */
  public double relief(int cell) {
    int site = site(cell);
    return Math.abs(slopes[2 * site])
        + Math.abs(slopes[2 * site + 1])
        + Math.sqrt(roughnesses[site]);
  }

  private void fit(int column, int row, PointMoments plane, double[] slope, int[] around) {
    int cell = row * columns + column;
    int step = coverage.step(cell);
    int found = 0;
    for (int north = row - step; north <= row + step; north += step) {
      for (int east = column - step; east <= column + step; east += step) {
        int near = north * columns + east;
        if (east >= 0 && east < columns && north >= 0 && north < rows && cover(near) > 0) {
          around[found] = site(near);
          found += near == cell || around[found] != cell ? 1 : 0;
        }
      }
    }
    plane.restart(column, row, cells[STRIDE * cell + MEAN + 2]);
    for (int n = 0; n < found; n++) {
      int at = STRIDE * around[n] + MEAN;
      plane.add(1, cells[at], cells[at + 1], cells[at + 2]);
    }
    double roughness = plane.regress(slope) / Math.max(1, found - 3);
    double broken = roughness / (BROKEN_SLOPE * BROKEN_SLOPE * step * step);
    double trust = 1 / (1 + broken * broken);
    double east = trust * slope[0];
    double north = trust * slope[1];
    double squares = 0;
    int freedom = 0;
    for (int n = 0; n < found; n++) {
      squares += Symmetric.form(cells, STRIDE * around[n] + SCATTER, -east, -north, 1);
      freedom += counts[around[n]] - 1;
    }
    slopes[2 * cell] = (float) east;
    slopes[2 * cell + 1] = (float) north;
    roughnesses[cell] = (float) roughness;
    noises[cell] = (float) (freedom < LEAST_FREEDOM ? roughness : Math.max(0, squares) / freedom);
  }
}
