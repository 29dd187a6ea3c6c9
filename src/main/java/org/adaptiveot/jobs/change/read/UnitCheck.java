package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.SAME_RELIEF;
import static org.adaptiveot.survey.DeliveryTuning.UNIT_TOLERANCE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Notices that one epoch is the other in another unit: that dividing its heights, its plan or both
 * by the ratio of two units brings it to the other's place or relief, which it misses as it is.
 */
final class UnitCheck {
  private static final List<String> UNITS = List.of("m", "ft", "us-ft", "cm", "mm");

  /** Feet, centimetres and millimetres for metres, and the last two for each other. */
  private static final double[] FACTORS = {1 / 0.3048, 100, 1000, 10};

  /** Reliefs are compared in about so many cells, of which so many must be in both epochs. */
  private static final int CELLS = 400;

  private static final int LEAST_CELLS = 12;

  /** A relief is the range of the cells' heights, without this share at either end. */
  private static final double LOW = 0.15;

  /** With no relief to go by, numbers must agree to this share to be in a ratio. */
  private static final double EXACT = 0.01;

  /** The same for three measures of size at once. */
  private static final double CLOSE = 0.08;

  /** One epoch's numbers are so many times the other's, in plan and in height. */
  record Mismatch(Side larger, double across, double up) {
    /** What is wrong, and the flags that would mend it, given the epochs' systems as read. */
    String advice(Crs before, Crs after) {
      List<Crs> read = List.of(before, after);
      String axes = across == 1 ? "heights" : up == 1 ? "x and y" : "x, y and z";
      StringBuilder text =
          new StringBuilder(
              Figures.text(
                  "The epochs seem to differ in their units: the %s of --%s are %s times those of --%s.",
                  axes,
                  larger.label(),
                  Figures.rounded(Math.max(across, up)),
                  larger.other().label()));
      for (Side epoch : List.of(larger, larger.other())) {
        Crs own = read.get(epoch.index());
        Crs other = read.get(epoch.other().index());
        int power = epoch == larger ? -1 : 1;
        Optional<String> plan = unit(own.horizontalUnit(), Math.pow(across, power));
        Optional<String> height = unit(own.verticalUnit(), Math.pow(up, power));
        if (plan.isPresent() && height.isPresent()) {
          text.append(
              " If the %s of --%s are in %s, pass %s %s."
                  .formatted(
                      axes,
                      epoch.label(),
                      LengthUnit.named((up == 1 ? plan : height).get()).orElseThrow().plural(),
                      flag(epoch, plan.get(), height.get()),
                      flag(
                          epoch.other(),
                          unit(other.horizontalUnit(), 1).orElse("m"),
                          unit(other.verticalUnit(), 1).orElse("m"))));
        }
      }
      return text + (text.toString().contains("ft") ? " US survey feet are us-ft." : "");
    }

    private static String flag(Side epoch, String plan, String height) {
      return "--%s-units %s"
          .formatted(epoch.label(), plan.equals(height) ? plan : plan + "," + height);
    }

    /** The flag's name for the unit that is nearest to a multiple of another. */
    private static Optional<String> unit(LengthUnit read, double factor) {
      double metres = read.metres() * factor;
      return UNITS.stream()
          .filter(name -> miss(LengthUnit.named(name).orElseThrow().metres(), metres) < EXACT)
          .min(
              Comparator.comparingDouble(
                  name -> miss(LengthUnit.named(name).orElseThrow().metres(), metres)));
    }
  }

  /**
   * How the heights of two epochs compare, cell by cell.
   *
   * @param ratio of the larger epoch's relief to the other's
   * @param misfit what is left of the relief when that ratio and an offset are taken out
   * @param rise of the low or of the high ground, whichever is less, in reliefs
   */
  private record Likeness(double ratio, double misfit, double rise) {
    static final Likeness NONE = new Likeness(Double.NaN, Double.NaN, Double.NaN);

    boolean isAlike() {
      return misfit < SAME_RELIEF;
    }

    boolean shows(double factor) {
      return isAlike() && miss(ratio, factor) < UNIT_TOLERANCE;
    }
  }

  private final PointDraw small;
  private final PointDraw large;
  private final SampleSpread smallSpread;
  private final SampleSpread largeSpread;

  private UnitCheck(
      PointDraw small, SampleSpread smallSpread, PointDraw large, SampleSpread largeSpread) {
    this.small = small;
    this.large = large;
    this.smallSpread = smallSpread;
    this.largeSpread = largeSpread;
  }

  static Optional<Mismatch> of(PointDraw before, PointDraw after) {
    if (Math.min(before.size(), after.size()) < 4 * LEAST_CELLS) {
      return Optional.empty();
    }
    SampleSpread first = SampleSpread.of(before);
    SampleSpread second = SampleSpread.of(after);
    UnitCheck check = new UnitCheck(before, first, after, second);
    if (check.likeness(1).shows(1)) {
      return Optional.empty();
    }
    return check
        .mismatch(Side.AFTER)
        .or(() -> new UnitCheck(after, second, before, first).mismatch(Side.BEFORE));
  }

  private Optional<Mismatch> mismatch(Side larger) {
    Likeness asGiven = likeness(1);
    for (double factor : FACTORS) {
      Likeness scaled = overlaps(factor) ? likeness(factor) : Likeness.NONE;
      if (!asGiven.isAlike() && (scaled.shows(factor) || scaled.shows(1))) {
        return Optional.of(new Mismatch(larger, factor, scaled.shows(1) ? 1 : factor));
      }
      if (overlaps(1) && heightsDiffer(asGiven, factor)) {
        return Optional.of(new Mismatch(larger, 1, factor));
      }
      if (isEnlarged(factor)) {
        return Optional.of(new Mismatch(larger, factor, factor));
      }
    }
    return Optional.empty();
  }

  /** By the relief if there is one, or else by the level. */
  private boolean heightsDiffer(Likeness likeness, double factor) {
    if (likeness.isAlike()) {
      // A growing heap keeps its foot and a pit its rim, but a change of unit moves those too.
      double lift = Math.abs(largeSpread.z() / factor - smallSpread.z());
      boolean aboutZero = lift < smallSpread.relief() + UNIT_TOLERANCE * Math.abs(smallSpread.z());
      boolean otherDatum = miss(likeness.ratio, factor) < CLOSE && likeness.rise > 1;
      return likeness.shows(factor) && (aboutZero || otherDatum);
    }
    return miss(largeSpread.z(), factor * smallSpread.z()) < EXACT
        && Math.abs(largeSpread.z() - smallSpread.z()) > 10 * smallSpread.relief();
  }

  /** For scans in frames of their own: the same shape, whatever its place and heading. */
  private boolean isEnlarged(double factor) {
    return miss(largeSpread.near(), factor * smallSpread.near()) < CLOSE
        && miss(largeSpread.far(), factor * smallSpread.far()) < CLOSE
        && miss(largeSpread.relief(), factor * smallSpread.relief()) < CLOSE;
  }

  private boolean overlaps(double across) {
    double apart =
        Math.hypot(
            largeSpread.x() / across - smallSpread.x(), largeSpread.y() / across - smallSpread.y());
    return apart < largeSpread.far() / across + smallSpread.far();
  }

  /**
   * Compares the reliefs after the larger epoch's plan has been divided by a factor: those of the
   * ground, or on a plain, where that tells nothing, those of its roofs and trees.
   */
  private Likeness likeness(double across) {
    Likeness ground = likeness(across, 1);
    if (ground.shows(1)) {
      return ground;
    }
    Likeness tops = likeness(across, -1);
    return tops.isAlike() && !(ground.misfit < tops.misfit) ? tops : ground;
  }

  /** With a sign of -1 both epochs are turned upside down, so that their tops are compared. */
  private Likeness likeness(double across, int sign) {
    double cell = 2 * Math.min(smallSpread.far(), largeSpread.far() / across) / Math.sqrt(CELLS);
    cell *= Math.max(1, Math.sqrt(4.0 * CELLS / Math.min(small.size(), large.size())));
    VoxelTable cells = new VoxelTable(CELLS);
    double[][] one = lowest(small, sign, cell, cells);
    double[][] other = lowest(large, sign, cell * across, cells);
    int[] shared =
        IntStream.range(0, cells.size())
            .filter(k -> k < one[0].length && Double.isFinite(one[1][k] + other[1][k]))
            .toArray();
    if (shared.length < LEAST_CELLS) {
      return Likeness.NONE;
    }
    double relief = spread(shared, k -> one[1][k]);
    double ratio = spread(shared, k -> other[1][k]) / relief;
    double rise = Double.POSITIVE_INFINITY;
    for (double end : new double[] {LOW, 1 - LOW}) {
      double gap = quantile(shared, k -> other[1][k], end) - quantile(shared, k -> one[1][k], end);
      rise = Math.min(rise, Math.abs(gap));
    }
    return new Likeness(
        ratio, spread(shared, k -> other[1][k] / ratio - one[1][k]) / relief, rise / relief);
  }

  /** Each cell's lowest height and the next, which is seldom a stray and mostly the ground. */
  private static double[][] lowest(PointDraw draw, int sign, double cell, VoxelTable cells) {
    double[][] lows = new double[2][cells.size() + draw.size()];
    Arrays.fill(lows[0], Double.POSITIVE_INFINITY);
    Arrays.fill(lows[1], Double.POSITIVE_INFINITY);
    for (int i = 0; i < draw.size(); i++) {
      int k = cells.add(VoxelTable.key(draw.x(i) / cell, draw.y(i) / cell, 0));
      lows[1][k] = Math.min(lows[1][k], Math.max(lows[0][k], sign * draw.z(i)));
      lows[0][k] = Math.min(lows[0][k], sign * draw.z(i));
    }
    return lows;
  }

  private static double spread(int[] cells, IntToDoubleFunction value) {
    return quantile(cells, value, 1 - LOW) - quantile(cells, value, LOW);
  }

  private static double quantile(int[] cells, IntToDoubleFunction value, double share) {
    return SampleSpread.quantile(Arrays.stream(cells).mapToDouble(value).sorted().toArray(), share);
  }

  /** By what share, roughly, two numbers differ; NaN if their signs do. */
  private static double miss(double value, double expected) {
    return Math.abs(Math.log(value / expected));
  }
}
