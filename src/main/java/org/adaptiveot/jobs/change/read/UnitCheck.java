package org.adaptiveot.jobs.change.read;

import static org.adaptiveot.survey.DeliveryTuning.SAME_RELIEF;
import static org.adaptiveot.survey.DeliveryTuning.UNIT_TOLERANCE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.LengthUnit;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Notices that one epoch is the other in another unit: that dividing its heights, its plan or both
 * by the ratio of two units brings it to the other's place or relief, which it misses as it is.
 */
record UnitCheck(SampleSpread small, SampleSpread large) {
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
      String text =
          "The epochs seem to differ in their units: the %s of --%s are %s times those of --%s."
              .formatted(
                  axes,
                  larger.label(),
                  Figures.rounded(Math.max(across, up)),
                  larger.other().label());
      for (Side epoch : List.of(larger, larger.other())) {
        List<String> own = units(read.get(epoch.index()), epoch == larger ? -1 : 1);
        if (own.size() == 2) {
          String wrong = LengthUnit.named(own.get(up == 1 ? 0 : 1)).orElseThrow().plural();
          String kept = flag(epoch.other(), units(read.get(epoch.other().index()), 0));
          text +=
              " If the %s of --%s are in %s, pass %s %s."
                  .formatted(axes, epoch.label(), wrong, flag(epoch, own), kept);
        }
      }
      return text + (text.contains("ft") ? " US survey feet are us-ft." : "");
    }

    /** The flag's names for the units of plan and height, times a power of the mismatch. */
    private List<String> units(Crs read, int power) {
      double plan = read.horizontalUnit().metres() * Math.pow(across, power);
      double height = read.verticalUnit().metres() * Math.pow(up, power);
      return Stream.of(plan, height).flatMap(metres -> nearest(metres).stream()).toList();
    }

    private static String flag(Side epoch, List<String> units) {
      String names = units.size() < 2 ? "m" : String.join(",", new LinkedHashSet<>(units));
      return "--" + epoch.label() + "-units " + names;
    }

    private static Optional<String> nearest(double metres) {
      ToDoubleFunction<String> miss =
          name -> miss(LengthUnit.named(name).orElseThrow().metres(), metres);
      return UNITS.stream()
          .min(Comparator.comparingDouble(miss))
          .filter(name -> miss.applyAsDouble(name) < EXACT);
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

  static Optional<Mismatch> of(PointDraw before, PointDraw after) {
    if (Math.min(before.size(), after.size()) < 4 * LEAST_CELLS) {
      return Optional.empty();
    }
    SampleSpread first = SampleSpread.of(before);
    SampleSpread second = SampleSpread.of(after);
    UnitCheck check = new UnitCheck(first, second);
    if (check.likeness(1).shows(1)) {
      return Optional.empty();
    }
    return check.mismatch(Side.AFTER).or(() -> new UnitCheck(second, first).mismatch(Side.BEFORE));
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
      double lift = Math.abs(large.z() / factor - small.z());
      boolean aboutZero = lift < small.relief() + UNIT_TOLERANCE * Math.abs(small.z());
      boolean otherDatum = miss(likeness.ratio, factor) < CLOSE && likeness.rise > 1;
      return likeness.shows(factor) && (aboutZero || otherDatum);
    }
    return miss(large.z(), factor * small.z()) < EXACT
        && Math.abs(large.z() - small.z()) > 10 * small.relief();
  }

  /** For scans in frames of their own: the same shape, whatever its place and heading. */
  private boolean isEnlarged(double factor) {
    return miss(large.near(), factor * small.near()) < CLOSE
        && miss(large.far(), factor * small.far()) < CLOSE
        && miss(large.relief(), factor * small.relief()) < CLOSE;
  }

  private boolean overlaps(double across) {
    double apart = Math.hypot(large.x() / across - small.x(), large.y() / across - small.y());
    return apart < large.far() / across + small.far();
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
    double cell = 2 * Math.min(small.far(), large.far() / across) / Math.sqrt(CELLS);
    cell *=
        Math.max(1, Math.sqrt(4.0 * CELLS / Math.min(small.draw().size(), large.draw().size())));
    VoxelTable cells = new VoxelTable(CELLS);
    double[][] one = lowest(small.draw(), sign, cell, cells);
    double[][] other = lowest(large.draw(), sign, cell * across, cells);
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
