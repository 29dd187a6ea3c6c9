package org.adaptiveot.survey;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.core.InputException;

/**
 * The lengths that the survey game works at, in metres.
 *
 * @param beforeSpacing the side of the square of surface that holds one point of the first epoch
 * @param afterSpacing the same for the second epoch
 * @param lens the standard deviation of the narrowest lens
 * @param pitch the distance between the nodes that carry local motion
 * @param maxShift the longest motion that is searched for
 */
public record Scales(
    double beforeSpacing, double afterSpacing, double lens, double pitch, double maxShift)
    implements Serializable {
  public static final double DEFAULT_MAX_SHIFT = 10;

  private static final double NARROWEST_LENS = 0.1;
  private static final double HALO_PITCHES = 6;

  public Scales {
    requireLength("lens width", lens);
    requireLength("node pitch", pitch);
    requireLength("largest shift", maxShift);
  }

  /** The scales that suit the sparser epoch of these patches. */
  public static Scales of(List<PatchStats> patches) {
    double before = spacing(patches, PatchStats::beforeSpacing);
    double after = spacing(patches, PatchStats::afterSpacing);
    double lens = rounded(Math.max(NARROWEST_LENS, Math.max(before, after)));
    return new Scales(before, after, lens, pitchFor(lens), DEFAULT_MAX_SHIFT);
  }

  /** These scales with another narrowest lens, and the pitch that goes with it. */
  public Scales withLens(double width) {
    return new Scales(beforeSpacing, afterSpacing, width, pitchFor(width), maxShift);
  }

  public Scales withMaxShift(double length) {
    return new Scales(beforeSpacing, afterSpacing, lens, pitch, length);
  }

  /** The spacing of the sparser epoch. */
  public double spacing() {
    return Math.max(beforeSpacing, afterSpacing);
  }

  /** How far beyond its edge a window needs the points of both epochs. */
  public double halo() {
    return Math.max(HALO_PITCHES * pitch, maxShift);
  }

  /** The standard deviation of a level's lenses. */
  public double width(int level) {
    return Math.scalb(lens, level);
  }

  /** The lowest level whose lenses are at least this wide. */
  public int levelReaching(double width) {
    int level = 0;
    while (width(level) < width) {
      level++;
    }
    return level;
  }

  /**
   * Dense scans get more lenses for each node, sparse ones fewer: ground bends alike under both.
   */
  private static double pitchFor(double lens) {
    return rounded(Math.max(3 * lens, 3.5 * Math.sqrt(lens)));
  }

  private static void requireLength(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException("The " + name + " must be a positive length, not " + value + ".");
    }
  }

  /** Two significant digits, so that a few points more or fewer do not move the lattices. */
  private static double rounded(double length) {
    double unit = Math.pow(10, 1 - Math.floor(Math.log10(length)));
    return Math.rint(length * unit) / unit;
  }

  private static double spacing(List<PatchStats> patches, ToDoubleFunction<PatchStats> epoch) {
    double[] found =
        patches.stream().mapToDouble(epoch).filter(Double::isFinite).sorted().toArray();
    return found.length == 0 ? 1 : found[found.length / 2];
  }
}
