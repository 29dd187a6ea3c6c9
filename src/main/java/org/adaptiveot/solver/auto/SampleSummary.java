package org.adaptiveot.solver.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;
import org.adaptiveot.solver.Pilot;
import org.adaptiveot.solver.map.Affine;

/**
 * What the driver holds of a sample. A small sample is held whole. A large one is cut into cells,
 * and each cell is represented by a few of its own points, moved so that they have the weight, mean
 * and covariance of all the data in the cell. Unlike a subsample this splits mass rightly between
 * modes, and unlike cluster centres it does not understate the spread. In many dimensions cells
 * would be few and large, and a random part stands for the sample.
 *
 * @param all stands for every point
 * @param rest stands more coarsely for the points that are not held out
 * @param heldOut independent of {@code rest}, unless the sample is too small to spare any
 * @param whole whether {@code all} is the sample itself
 */
record SampleSummary(PointSet all, PointSet rest, PointSet heldOut, boolean whole, Ties ties) {
  private static final int PILOT_SIZE = 1 << 17;
  private static final int MAX_WHOLE = 4096;
  private static final int MIN_SIZE = 2048;
  private static final int MAX_SIZE = 16384;
  private static final int COARSER = 4;

  /** The numbers in a wide sample's summary, and the points of its rehearsal. */
  private static final int WIDE_NUMBERS = 1 << 22;

  private static final int WIDE_REHEARSAL = 8192;

  private static final double HELD_OUT_SHARE = 0.2;
  private static final int MAX_HELD_OUT = 8000;
  private static final int FEWEST_TO_HOLD_OUT = 50;

  /** A cell's points are taken to spread at least this share of its variance along every axis. */
  private static final double LEAST_SPREAD = 1e-6;

  /** At most two passes over a centred sample of these moments. */
  static SampleSummary of(Sample sample, Moments moments, long seed) {
    boolean wide = Problem.isWide(sample.dimension());
    Pilot pilot =
        Pilot.of(
            moments, wide ? WIDE_NUMBERS / Math.max(64, sample.dimension()) : PILOT_SIZE, seed);
    Block drawn = Block.joined(sample.sum(pilot));
    int[] every = IntStream.range(0, drawn.size()).toArray();
    double share = Math.min(HELD_OUT_SHARE, (double) MAX_HELD_OUT / drawn.size());
    int[] held = Arrays.stream(every).filter(i -> drawn.uniform(i, ~seed) < share).toArray();
    int[] kept = Arrays.stream(every).filter(i -> drawn.uniform(i, ~seed) >= share).toArray();
    int size = size(moments);
    Ties ties = Ties.in(pilot.reweighted(drawn));
    if (drawn.size() < FEWEST_TO_HOLD_OUT || held.length == 0) {
      PointSet all = PointSet.drawn(pilot.reweighted(drawn));
      return new SampleSummary(all, all, all, pilot.takesAll(), ties);
    }
    PointSet heldOut = PointSet.drawn(pilot.reweighted(drawn.select(held)));
    if (wide) {
      double part = (double) WIDE_REHEARSAL / kept.length;
      int[] some = Arrays.stream(kept).filter(i -> drawn.uniform(i, seed + 1) < part).toArray();
      Block all = pilot.reweighted(drawn);
      return new SampleSummary(
          PointSet.drawn(all), PointSet.drawn(all.select(some)), heldOut, pilot.takesAll(), ties);
    }
    if (pilot.takesAll() && drawn.size() <= MAX_WHOLE) {
      PointSet rest = PointSet.drawn(drawn.select(kept));
      return new SampleSummary(PointSet.drawn(drawn), rest, heldOut, true, ties);
    }
    Spectrum spectrum = Spectrum.of(moments.covariance());
    spectrum = spectrum.atLeast(Math.max(1e-12 * spectrum.values()[0], 1e-100));
    Affine whiten = new Affine(spectrum.power(-0.5), new double[sample.dimension()]);
    Block white = whiten.apply(drawn);
    PointSet guide = PointSet.drawn(pilot.reweighted(white));
    int perCell = pointsPerCell(sample.dimension());
    PlaneTree cells = PlaneTree.of(guide, size / perCell, perCell);
    double[] sums = pilot.takesAll() ? cells.sum(white) : sample.push(whiten).sum(cells);
    double[] restSums = Dense.plus(sums, -1, cells.sum(white.select(held)));
    double noise = 1 / moments.effectiveSize();
    double restNoise = noise / (1 - (double) held.length / moments.count());
    return new SampleSummary(
        represent(cells, sums, guide, every, noise).times(spectrum.power(0.5)),
        coarser(represent(cells, restSums, guide, kept, restNoise)).times(spectrum.power(0.5)),
        heldOut,
        false,
        ties);
  }

  /** The number of points held out. */
  int spared() {
    return heldOut.equals(rest) ? 0 : heldOut.size();
  }

  /** Grows as the root of the sample's size, and is larger where cells are coarse. */
  private static int size(Moments moments) {
    double size = Math.max(MIN_SIZE, 14 * Math.sqrt((double) moments.count()));
    return (int) Math.min(MAX_SIZE, moments.mean().length > 4 ? 2 * size : size);
  }

  /** A summary of a summary, on which the rehearsal finds most of the map at a part of the cost. */
  private static PointSet coarser(PointSet fine) {
    int size = Math.max(MIN_SIZE * (fine.dimension() > 4 ? 2 : 1), fine.size() / COARSER);
    if (fine.size() < 1.5 * size) {
      return fine;
    }
    int perCell = pointsPerCell(fine.dimension());
    PlaneTree cells = PlaneTree.of(fine, size / perCell, perCell);
    int[] every = IntStream.range(0, fine.size()).toArray();
    return represent(cells, cells.sum(fine.block()), fine, every, fine.noise());
  }

  private static int pointsPerCell(int dimension) {
    return 2 * dimension + 2;
  }

  private static PointSet represent(
      PlaneTree cells, double[] sums, PointSet guide, int[] usable, double samplingNoise) {
    List<List<Integer>> members = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      members.add(new ArrayList<>());
    }
    for (int i : usable) {
      members.get(cells.cellOf(guide.rows()[i])).add(i);
    }
    List<Block> blocks = new ArrayList<>();
    double scatter = 0;
    for (int cell = 0; cell < cells.count(); cell++) {
      Moments moments = cells.moments(sums, cell);
      if (!members.get(cell).isEmpty() && moments.weight() > 0) {
        double variance = trace(moments.covariance());
        blocks.add(matched(picks(guide, members.get(cell)), moments, variance));
        scatter += moments.weight() * variance;
      }
    }
    Block joined = Block.joined(blocks);
    Moments overall = Moments.of(joined);
    // Only what is cubic or rougher within a cell is left to chance.
    double coarseness = scatter > 0 ? scatter / overall.weight() / trace(overall.covariance()) : 0;
    PointSet points = PointSet.drawn(joined);
    double[] chance = new double[points.size()];
    Arrays.setAll(
        chance, i -> points.weights()[i] * Math.max(0, points.weights()[i] - samplingNoise));
    double noise = samplingNoise + coarseness * coarseness * Arrays.stream(chance).sum();
    int end = 0;
    for (Block block : blocks) {
      end += block.size();
      chance[end - 1] = 0;
    }
    return new PointSet(points.rows(), points.weights(), noise, chance);
  }

  /** A few of a cell's points, taken at even steps of their cumulated weight. */
  private static Block picks(PointSet guide, List<Integer> members) {
    int count = pointsPerCell(guide.dimension());
    if (members.size() <= count) {
      return guide.select(members.stream().mapToInt(i -> i).toArray());
    }
    double step = members.stream().mapToDouble(i -> guide.weights()[i]).sum() / count;
    double[][] rows = new double[count][];
    double passed = 0;
    int taken = 0;
    for (int i : members) {
      passed += guide.weights()[i];
      // The offset is irrational so that equal weights never tie with a step.
      while (taken < count && (taken + Math.sqrt(0.3)) * step <= passed) {
        rows[taken++] = guide.rows()[i];
      }
    }
    return Block.ofRows(rows);
  }

  /** The points, moved as little as gives them the cell's moments. */
  private static Block matched(Block picks, Moments cell, double variance) {
    Moments own = Moments.of(picks);
    int d = picks.dimension();
    double[][] matrix = new double[d][d];
    if (variance > 1e-24) {
      double[][] identity = Dense.identity(d);
      double floor = LEAST_SPREAD * variance;
      matrix =
          GaussianMap.between(
                  Dense.plus(own.covariance(), floor, identity),
                  Dense.plus(cell.covariance(), floor, identity))
              .matrix();
    }
    double[] shift = Dense.plus(cell.mean(), -1, Dense.times(matrix, own.mean()));
    return new Affine(matrix, shift)
        .apply(picks)
        .withWeights(Dense.times(cell.weight() / own.weight(), picks.weights()));
  }

  private static double trace(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(j -> matrix[j][j]).sum();
  }
}
