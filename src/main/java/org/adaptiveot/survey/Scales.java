package org.adaptiveot.survey;

import static org.adaptiveot.survey.SurveyTuning.HALO_PITCHES;
import static org.adaptiveot.survey.SurveyTuning.LARGEST_ERROR;
import static org.adaptiveot.survey.SurveyTuning.LEAST_PITCH;
import static org.adaptiveot.survey.SurveyTuning.LENS_PER_NOISE;
import static org.adaptiveot.survey.SurveyTuning.PITCH_PER_COVER;
import static org.adaptiveot.survey.SurveyTuning.SHIFT_PER_LENS;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.core.InputException;

/**
 * The lengths that the survey game works at, in metres.
 *
 * @param beforeSpacing the side of the square of surface that holds one point of the first epoch
 * @param afterSpacing the same for the second epoch
 * @param cover the spacing of the sparser epoch seen from afar: in a forest, that of its pulses
 * @param noise the thickness of the smoothest surfaces: a standard deviation
 * @param lens the standard deviation of the narrowest lens
 * @param pitch the distance between the nodes that carry local motion
 * @param maxShift the longest motion that is searched for
 */
public record Scales(
    double beforeSpacing,
    double afterSpacing,
    double cover,
    double noise,
    double lens,
    double pitch,
    double maxShift)
    implements Serializable {

  public Scales {
    requireLength("lens width", lens);
    requireLength("node pitch", pitch);
    requireLength("largest shift", maxShift);
  }

  /** The scales that suit the sparser epoch of these patches. */
  public static Scales of(List<PatchStats> patches) {
    double before = median(patches, PatchStats::beforeSpacing, 1);
    double after = median(patches, PatchStats::afterSpacing, 1);
    double noise = median(patches, PatchStats::noise, 0);
    double lens = rounded(Math.max(LENS_PER_NOISE * noise, Math.max(before, after)));
    double cover = Math.max(LENS_PER_NOISE * noise / 2, median(patches, PatchStats::cover, 1));
    double pitch = rounded(Math.max(LEAST_PITCH * lens, PITCH_PER_COVER * cover));
    return new Scales(
        rounded(before),
        rounded(after),
        rounded(cover),
        noise > 0 ? rounded(noise) : 0,
        lens,
        pitch,
        rounded(SHIFT_PER_LENS * lens));
  }

  /** These scales with another narrowest lens, and the pitch that goes with it. */
  public Scales withLens(double width) {
    return new Scales(
        beforeSpacing, afterSpacing, cover, noise, width, rounded(pitch * width / lens), maxShift);
  }

  public Scales withMaxShift(double length) {
    return new Scales(beforeSpacing, afterSpacing, cover, noise, lens, pitch, length);
  }

  /** The spacing of the sparser epoch, or the finest that its noise lets one use. */
  public double spacing() {
    return Math.max(LENS_PER_NOISE * noise, Math.max(beforeSpacing, afterSpacing));
  }

  /** The largest standard deviation of a correlated error. Wider differences are change. */
  public double largestError() {
    return LARGEST_ERROR * spacing();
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

  private static double median(
      List<PatchStats> patches, ToDoubleFunction<PatchStats> epoch, double otherwise) {
    double[] found =
        patches.stream().mapToDouble(epoch).filter(Double::isFinite).sorted().toArray();
    return found.length == 0 ? otherwise : found[found.length / 2];
  }
}
