package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.CANDIDATE_SCORE;
import static org.adaptiveot.survey.registration.RegistrationTuning.IMAGE_CELLS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LARGEST_IMAGE;
import static org.adaptiveot.survey.registration.RegistrationTuning.LEAST_OVERLAP;
import static org.adaptiveot.survey.registration.RegistrationTuning.MOST_CANDIDATES;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.registration.HeightImage.Disc;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Proposes first guesses for levelled scans, whatever their heading and shift. For each heading the
 * epochs' relief images are correlated at every shift at once, by Fourier transform. A score is the
 * correlation over the root of the overlap, so that chance scores alike at every overlap.
 */
final class HeadingSearch {
  /** In cells: peaks that put the first epoch closer together than this are one. */
  private static final double APART = 4;

  /** How far the edge of the smaller image turns from one heading to the next, in cells. */
  private static final double TURN = 1.5;

  private static final int PEAKS_PER_HEADING = 3;

  /** The first image, turned by the heading and moved by so many cells, lies on the second. */
  private record Peak(double heading, int east, int north, double score) {}

  private final Disc from;
  private final Disc to;
  private final double cell;
  private final int size;
  private final HeightImage first;
  private final HeightImage second;

  private HeadingSearch(Patch sample, Disc from, Disc to) {
    this.from = from;
    this.to = to;
    double span = 2 * (from.radius() + to.radius());
    double wanted =
        Math.max(
            Math.min(from.radius(), to.radius()) / IMAGE_CELLS,
            Math.max(from.spacing(), to.spacing()));
    size = Math.min(LARGEST_IMAGE, Integer.highestOneBit((int) Math.max(8, 1.5 * span / wanted)));
    cell = span / size;
    first = new HeightImage(sample.before(), from, cell);
    second = new HeightImage(sample.after(), to, cell);
  }

  /** The likeliest guesses, best first. */
  static List<Transform> guesses(Patch sample) {
    Disc from = Disc.of(sample.before());
    Disc to = Disc.of(sample.after());
    return from.radius() > 0 && to.radius() > 0
        ? new HeadingSearch(sample, from, to).run()
        : List.of();
  }

  private List<Transform> run() {
    double[][][] target = spectra(second, 0);
    double leastOverlap = 1 + LEAST_OVERLAP * Math.min(first.filledCells(), second.filledCells());
    int headings = 4 * (int) Math.ceil(Math.PI / 2 * Math.min(first.half, second.half) / TURN);
    List<Peak> peaks = new ArrayList<>();
    for (int h = 0; h < headings; h++) {
      double heading = Math.PI * (2.0 * h / headings - 1);
      double[][][] turned = spectra(first, heading);
      double[] scores = correlation(turned[0], target[0]);
      double[] overlap = correlation(turned[1], target[1]);
      for (int at = 0; at < scores.length; at++) {
        scores[at] /= Math.sqrt(Math.max(leastOverlap, overlap[at]));
      }
      for (int k = 0; k < PEAKS_PER_HEADING; k++) {
        peaks.add(takeHighest(scores, heading));
      }
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.score));
    List<Peak> chosen = new ArrayList<>();
    for (Peak peak : peaks) {
      if (chosen.size() < MOST_CANDIDATES
          && peak.score > CANDIDATE_SCORE * peaks.get(0).score
          && chosen.stream().allMatch(other -> areApart(peak, other))) {
        chosen.add(peak);
      }
    }
    return chosen.stream().map(this::guess).toList();
  }

  /** Peaks are compared at the middle of the smaller epoch, and by how far they turn its edge. */
  private boolean areApart(Peak one, Peak other) {
    double turn = Math.abs(Math.IEEEremainder(one.heading - other.heading, 2 * Math.PI));
    double[] here = anchor(one);
    double[] there = anchor(other);
    return StrictMath.hypot(here[0] - there[0], here[1] - there[1]) > APART
        || turn * Math.min(first.half, second.half) > 2 * APART;
  }

  private double[] anchor(Peak peak) {
    double angle = first.half <= second.half ? 0 : peak.heading;
    double sin = StrictMath.sin(angle);
    double cos = StrictMath.cos(angle);
    return new double[] {cos * peak.east + sin * peak.north, cos * peak.north - sin * peak.east};
  }

  /** Blanks the cells around the peak that it returns. */
  private Peak takeHighest(double[] scores, double heading) {
    int best = Dense.largest(scores);
    int across = signed(best % size);
    Peak peak = new Peak(heading, across, signed((best - across) / size), scores[best]);
    for (int north = (int) -APART; north <= APART; north++) {
      for (int east = (int) -APART; east <= APART; east++) {
        scores[wrapped(peak.east + east, peak.north + north)] = 0;
      }
    }
    return peak;
  }

  /**
   * The rise is the median difference between the lowest points of the cells that then coincide.
   */
  private Transform guess(Peak peak) {
    DoubleStream.Builder rises = DoubleStream.builder();
    double sin = StrictMath.sin(peak.heading);
    double cos = StrictMath.cos(peak.heading);
    for (int north = -first.half; north <= first.half; north++) {
      for (int east = -first.half; east <= first.half; east++) {
        int here = first.filled(east, north);
        int there =
            second.filled(
                cos * east - sin * north + peak.east, sin * east + cos * north + peak.north);
        if (here >= 0 && there >= 0) {
          rises.add(second.lowest[there] - first.lowest[here]);
        }
      }
    }
    double[] sorted = rises.build().sorted().toArray();
    double[] values = new double[Transform.PARAMETERS];
    values[Transform.X] = to.x() - from.x() + cell * peak.east;
    values[Transform.Y] = to.y() - from.y() + cell * peak.north;
    values[Transform.Z] = sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    values[Transform.KAPPA] = peak.heading;
    return new Transform(new double[] {from.x(), from.y(), 0}, values);
  }

  /** Of a turned image: its two reliefs as one complex image, and then its mask. */
  private double[][][] spectra(HeightImage image, double heading) {
    double[][][] spectra = new double[2][2][size * size];
    double sin = StrictMath.sin(heading);
    double cos = StrictMath.cos(heading);
    for (int north = -image.half; north <= image.half; north++) {
      for (int east = -image.half; east <= image.half; east++) {
        int source = image.filled(cos * east + sin * north, cos * north - sin * east);
        if (source >= 0) {
          int at = wrapped(east, north);
          spectra[0][0][at] = image.topRelief[source];
          spectra[0][1][at] = image.bottomRelief[source];
          spectra[1][0][at] = 1;
        }
      }
    }
    fourier(spectra[0], TransformType.FORWARD);
    fourier(spectra[1], TransformType.FORWARD);
    return spectra;
  }

  /** The real part, for every shift of the moving image, whose spectrum is used up. */
  private static double[] correlation(double[][] moving, double[][] fixed) {
    for (int at = 0; at < moving[0].length; at++) {
      double real = moving[0][at] * fixed[0][at] + moving[1][at] * fixed[1][at];
      moving[1][at] = moving[0][at] * fixed[1][at] - moving[1][at] * fixed[0][at];
      moving[0][at] = real;
    }
    fourier(moving, TransformType.INVERSE);
    return moving[0];
  }

  /**
   * Of all the rows as one signal. A shift along a row then spills into the next, which the padding
   * keeps empty.
   */
  private static void fourier(double[][] image, TransformType direction) {
    FastFourierTransformer.transformInPlace(image, DftNormalization.STANDARD, direction);
  }

  private int wrapped(int east, int north) {
    return Math.floorMod(north * size + east, size * size);
  }

  private int signed(int index) {
    return index < size / 2 ? index : index - size;
  }
}
