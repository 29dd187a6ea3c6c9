package org.adaptiveot.solver.sample;

import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Block;
import org.adaptiveot.game.Moments;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Spectrum;

/**
 * Two centred samples in their frames, with all that the driver knows of them.
 *
 * @param columns their names, for messages
 * @param aim the covariance that a linear map can give the source
 * @param rest a random part of the points that are not held out
 */
public record Problem(
    FramedSample from,
    FramedSample to,
    List<String> columns,
    double[][] aim,
    Pair rest,
    long seed) {
  private static final int REST_POINTS = 1 << 15;

  /** The target varies in earnest along an axis that has this share of the largest variance. */
  private static final double CLEARLY_VARYING = 1e-10;

  /** A column is sparse if one value holds this share of its mass. */
  private static final double SPARSE = 0.9;

  /**
   * Five passes over each sample.
   *
   * @param units what to divide each column by, for the cost to treat them alike
   * @throws InputException if a sample weighs nothing
   */
  public static Problem of(
      Sample source, Sample target, List<String> columns, double[] units, long seed) {
    Moments a = FramedSample.checked(Moments.of(source), "The source");
    Moments b = FramedSample.checked(Moments.of(target), "The target");
    double radius = FramedSample.centred(b, units).radius();
    radius = radius > 0 ? radius : FramedSample.centred(a, units).radius();
    double[] scales = Dense.times(radius > 0 ? radius : 1, units);
    FramedSample from = FramedSample.of(source, a, scales, seed);
    FramedSample to = FramedSample.of(target, b, scales, seed);
    double[][] aim = Dense.copy(to.moments().covariance());
    for (int j = 0; j < aim.length; j++) {
      // Chance alone can leave a sparse column empty in the source.
      if (from.moments().covariance()[j][j] == 0 && Ties.inColumn(to.all(), j) >= SPARSE) {
        for (int k = 0; k < aim.length; k++) {
          aim[j][k] = 0;
          aim[k][j] = 0;
        }
      }
    }
    Pair rest =
        new Pair(
            Pilot.of(a, REST_POINTS, seed).draw(from.rest()),
            Pilot.of(b, REST_POINTS, seed).draw(to.rest()));
    return new Problem(from, to, columns, aim, rest, seed);
  }

  /**
   * Whether the source varies in as many directions as the target, as it must for a map to exist.
   */
  public boolean hasMap() {
    return FramedSample.directions(from.moments().covariance(), GaussianMap.FLAT)
        >= FramedSample.directions(aim, CLEARLY_VARYING);
  }

  /** Refuses samples that have no map, naming the column in which only the target varies most. */
  public void requireMap() {
    if (hasMap()) {
      return;
    }
    Spectrum source = Spectrum.of(from.moments().covariance());
    double[][] flat = source.matrix(value -> value > GaussianMap.FLAT * source.values()[0] ? 0 : 1);
    double[][] missing = Dense.times(flat, Dense.times(aim, flat));
    int column =
        Dense.largest(IntStream.range(0, aim.length).mapToDouble(j -> missing[j][j]).toArray());
    throw new InputException(
        ("The target varies in more directions than the source, most of all along %s, but a map"
                + " cannot split a point. Leave out a column that is constant in the source or"
                + " follows from the others, give more source points, or swap the samples.")
            .formatted(columns.get(column)));
  }

  /** The optimal map between Gaussians of the samples' moments. */
  public GaussianMap gaussian() {
    return GaussianMap.between(from.moments().covariance(), aim);
  }

  /** That map, less what chance explains. */
  public GaussianMap shrunkGaussian() {
    return GaussianMap.shrunk(
        from.moments().covariance(),
        from.moments().effectiveSize(),
        aim,
        to.moments().effectiveSize());
  }

  public Sample source() {
    return from.sample();
  }

  public Sample target() {
    return to.sample();
  }

  /** The target's centre in the source's frame. */
  public double[] travel() {
    return from.frame().enter(Block.ofRows(to.frame().centre())).row(0);
  }

  /** The sampling noise of the data themselves, in the sense of {@link Pair#noise}. */
  public double noise() {
    return 1 / from.moments().effectiveSize() + 1 / to.moments().effectiveSize();
  }

  public Pair all() {
    return new Pair(from.all(), to.all());
  }

  public Pair heldOut() {
    return new Pair(from.heldOut(), to.heldOut());
  }

  /** The points held out of the smaller side; zero if either side cannot be split. */
  public int spared() {
    boolean split = rest.source().size() > 0 && rest.target().size() > 0;
    return split ? Math.min(from.heldOut().size(), to.heldOut().size()) : 0;
  }
}
