package org.adaptiveot.survey.grid;

import static org.adaptiveot.survey.grid.PointMoments.MEAN;
import static org.adaptiveot.survey.grid.PointMoments.STRIDE;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Which cells of a grid a scan saw. Each cell belongs to the nearest one with points, its site: a
 * discrete Voronoi diagram, by Danielsson's two passes (1980). Gaps between points are seen,
 * however thin or striped the scan is. But a site beside a shadow stands for no more ground than
 * its neighbours' points do, so a surface ends half a spacing beyond its last point.
 */
final class Coverage {
  static final Coverage NONE = new Coverage(0, 0, new int[0], new double[0]);

  /** In cells: the side of the squares in which the usual area of a point is measured. */
  private static final int SQUARE = 32;

  /** A square with fewer sites tells no usual area. */
  private static final int FEWEST_SITES = 24;

  /** A site with this many times the usual area borders a hole. One in twenty does by chance. */
  private static final double OVERSIZE = 2;

  /** A hole is a shadow if it would have held this many points. */
  private static final double SHADOW_POINTS = 16;

  /**
   * What casts a shadow stands higher than its surroundings, so rays meet it this much further
   * apart.
   */
  private static final double OBLIQUE = 1.1;

  private final int columns;
  private final int rows;
  private final int[] counts;
  private final int[] sites;
  private final float[] squares;
  private final int[] areas;
  private final float[] covers;

  /** For each site, the squared distance to the farthest cell that it covers. */
  private final float[] reaches;

  private final boolean[] silhouettes;

  Coverage(int columns, int rows, int[] counts, double[] cells) {
    this.columns = columns;
    this.rows = rows;
    this.counts = counts;
    sites = new int[counts.length];
    squares = new float[counts.length];
    areas = new int[counts.length];
    covers = new float[counts.length];
    reaches = new float[counts.length];
    silhouettes = new boolean[counts.length];
    for (int cell = 0; cell < counts.length; cell++) {
      sites[cell] = counts[cell] > 0 ? cell : -1;
      squares[cell] = counts[cell] > 0 ? 0 : Float.POSITIVE_INFINITY;
    }
    sweep(cells, 1);
    sweep(cells, -1);
    if (counts.length == 0 || sites[0] < 0) {
      return;
    }
    for (int cell = 0; cell < counts.length; cell++) {
      areas[sites[cell]]++;
      reaches[sites[cell]] = Math.max(reaches[sites[cell]], squares[cell]);
      covers[cell] = 1;
    }
    findShadows();
    Arrays.fill(areas, 0);
    Arrays.fill(reaches, 0);
    for (int cell = 0; cell < counts.length; cell++) {
      if (covers[cell] > 0) {
        areas[sites[cell]]++;
        reaches[sites[cell]] = Math.max(reaches[sites[cell]], squares[cell]);
      }
    }
  }

  int site(int cell) {
    return sites[cell];
  }

  double cover(int cell) {
    return covers[cell];
  }

  int area(int site) {
    return areas[site];
  }

  boolean isSilhouette(int cell) {
    return silhouettes[sites[cell]];
  }

  /** How many cells from a site its neighbours lie. */
  int step(int site) {
    return 1 + (int) (1.5 * Math.sqrt(reaches[site]));
  }

  private void sweep(double[] cells, int way) {
    for (int n = 0; n < rows; n++) {
      int row = way > 0 ? n : rows - 1 - n;
      for (int column = 0; column < columns; column++) {
        if (counts[row * columns + column] == 0) {
          offer(cells, column, row, column - 1, row);
          for (int east = column - 1; east <= column + 1; east++) {
            offer(cells, column, row, east, row - way);
          }
        }
      }
      for (int column = columns - 1; column >= 0; column--) {
        if (counts[row * columns + column] == 0) {
          offer(cells, column, row, column + 1, row);
        }
      }
    }
  }

  /** Gives a cell its neighbour's site, if that is nearer than its own. */
  private void offer(double[] cells, int column, int row, int east, int north) {
    int site =
        east < 0 || east >= columns || north < 0 || north >= rows
            ? -1
            : sites[north * columns + east];
    if (site >= 0) {
      double u = cells[STRIDE * site + MEAN] - column;
      double v = cells[STRIDE * site + MEAN + 1] - row;
      int cell = row * columns + column;
      if (u * u + v * v < squares[cell]) {
        squares[cell] = (float) (u * u + v * v);
        sites[cell] = site;
      }
    }
  }

  private void findShadows() {
    int across = (columns + SQUARE - 1) / SQUARE;
    double[] usual = usualAreas(across);
    double[] sparsest = sparsestAround(usual, across);
    boolean any = false;
    for (int site = 0; site < counts.length; site++) {
      silhouettes[site] =
          areas[site] > OVERSIZE
              && areas[site] > OVERSIZE * counts[site] * sparsest[squareOf(site, across)];
      any |= silhouettes[site];
    }
    // The oversize sites show where the shadows are, and then all sites beside one are held back.
    for (int round = 0; round < 2 && any; round++) {
      double more = round == 0 ? 1 : OBLIQUE;
      int[] doubtful =
          ration(
              site ->
                  more
                      * (usual[squareOf(site, across)] > 0
                          ? usual[squareOf(site, across)]
                          : sparsest[squareOf(site, across)]));
      Arrays.fill(silhouettes, false);
      any = false;
      boolean[] visited = new boolean[counts.length];
      Indices hole = new Indices();
      for (int first : doubtful) {
        if (covers[first] < 1 && !visited[first]) {
          boolean shadow =
              flood(first, visited, hole)
                  > SHADOW_POINTS * sparsest[squareOf(sites[first], across)];
          any |= shadow;
          for (int k = 0; k < hole.size(); k++) {
            int cell = hole.get(k);
            covers[cell] = shadow ? covers[cell] : 1;
            for (int side = 0; shadow && squares[cell] < SQUARE && side < 4; side++) {
              silhouettes[sites[beside(cell, side)]] = true;
            }
            silhouettes[sites[cell]] |= shadow;
          }
        }
      }
    }
  }

  /**
   * Gives each site at a silhouette the usual area for its points, nearest cells first, and lists
   * those.
   */
  private int[] ration(IntToDoubleFunction usual) {
    float[] allowances = new float[counts.length];
    LongStream.Builder near = LongStream.builder();
    for (int cell = 0; cell < counts.length; cell++) {
      int site = sites[cell];
      if (silhouettes[site]) {
        allowances[site] =
            cell == site ? (float) (counts[site] * usual.applyAsDouble(site)) : allowances[site];
        covers[cell] = 0;
        if (squares[cell] < SQUARE * SQUARE / 4.0) {
          near.add((long) Float.floatToIntBits(squares[cell]) << Integer.SIZE | cell);
        }
      }
    }
    int[] cells = near.build().sorted().mapToInt(key -> (int) key).toArray();
    for (int cell : cells) {
      covers[cell] = Math.min(1, allowances[sites[cell]]);
      allowances[sites[cell]] -= covers[cell];
    }
    return cells;
  }

  /** One of a cell's four neighbours, or the cell itself at the edge of the grid. */
  private int beside(int cell, int side) {
    int near = cell + (side < 2 ? 1 : columns) * (side % 2 * 2 - 1);
    return near >= 0 && near < covers.length && (side >= 2 || near / columns == cell / columns)
        ? near
        : cell;
  }

  /** Lists the connected cells that are not wholly covered, and returns their uncovered area. */
  private double flood(int first, boolean[] visited, Indices hole) {
    hole.clear();
    hole.add(first);
    visited[first] = true;
    double area = 0;
    for (int k = 0; k < hole.size(); k++) {
      int cell = hole.get(k);
      area += 1 - covers[cell];
      for (int side = 0; side < 4; side++) {
        int near = beside(cell, side);
        if (covers[near] < 1 && !visited[near]) {
          visited[near] = true;
          hole.add(near);
        }
      }
    }
    return area;
  }

  /**
   * For each square, the area that a point stands for, or zero. Sites far from the usual do not
   * count.
   */
  private double[] usualAreas(int across) {
    int size = across * ((rows + SQUARE - 1) / SQUARE);
    double[] middles = new double[size];
    int[] found = new int[size];
    for (int site = 0; site < counts.length; site++) {
      if (isInner(site)) { // A float's bits rise with its logarithm, so this is a geometric mean.
        middles[squareOf(site, across)] += Float.floatToIntBits((float) areas[site] / counts[site]);
        found[squareOf(site, across)]++;
      }
    }
    double[] usual = new double[size];
    double[] points = new double[size];
    for (int site = 0; site < counts.length; site++) {
      int square = isInner(site) ? squareOf(site, across) : -1;
      if (square >= 0 && found[square] >= FEWEST_SITES) {
        double ratio =
            areas[site]
                / (counts[site] * Float.intBitsToFloat((int) (middles[square] / found[square])));
        usual[square] += ratio < 3 && 3 * ratio > 1 ? areas[site] : 0;
        points[square] += ratio < 3 && 3 * ratio > 1 ? counts[site] : 0;
      }
    }
    Arrays.setAll(usual, square -> points[square] > 0 ? usual[square] / points[square] : 0);
    return usual;
  }

  /** Thin ground beside dense ground is no shadow. A lone point stands for its own cell. */
  private static double[] sparsestAround(double[] usual, int across) {
    double[] sparsest = new double[usual.length];
    for (int square = 0; square < usual.length; square++) {
      for (int n = 0; n < 9; n++) {
        int east = square % across + n % 3 - 1;
        int near = (square / across + n / 3 - 1) * across + east;
        if (east >= 0 && east < across && near >= 0 && near < usual.length) {
          sparsest[square] = Math.max(sparsest[square], usual[near]);
        }
      }
      sparsest[square] = sparsest[square] > 0 ? sparsest[square] : 1;
    }
    return sparsest;
  }

  /** Whether a cell is a site whose cells do not trail off beyond the edge of the scan. */
  private boolean isInner(int site) {
    return counts[site] > 0 && reaches[site] < 2 * areas[site];
  }

  private int squareOf(int cell, int across) {
    int row = cell / columns;
    return row / SQUARE * across + (cell - row * columns) / SQUARE;
  }
}
