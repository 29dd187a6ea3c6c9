package org.adaptiveot.survey.raster;

import static org.adaptiveot.survey.DeliveryTuning.GRIDDING_PER_RELIEF;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.adaptiveot.math.Normal;
import org.adaptiveot.math.Symmetric;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.error.StatedError;
import org.adaptiveot.survey.error.VolumeSums;
import org.adaptiveot.survey.grid.HeightField;
import org.adaptiveot.survey.objects.Prism;

/**
 * How far one surface rose in each cell of a box, with the errors and the regions that changed: a
 * difference of elevation models with a spatially variable error (Wheaton et al., 2010).
 */
public final class CellVolumes implements Serializable {
  private static final double[] UP = {0, 0, 1};

  /** In cells: no height is known better, which keeps the weights of noiseless data in range. */
  private static final double FINEST = 1e-5;

  /** NaN where the epochs are not compared. */
  final float[] rises;

  /** Of a cell's own noise, as its tests take it. */
  final float[] variances;

  private final CellBox box;
  private final CellBox inner;
  private final double cell;
  private final float[] covers;
  private final float[] whites;
  private final float[] shared;
  private final float[] stated;
  private final byte[] signs;
  private final byte[] alignedSigns;
  private final List<Prism> prisms = new ArrayList<>();
  private final BitSet counted = new BitSet();

  /** The cells whose mean height depends on the angle of view, and so is no evidence. */
  private final BitSet deep = new BitSet();

  /** The inner cells that only one epoch has. */
  private final BitSet lone = new BitSet();

  private final ErrorModel errors;
  private final double level;
  private final double shift;

  /**
   * @param known the cells of objects: -1 if removed and 1 if appeared
   * @param faced the cells in which only heights that were measured count
   */
  CellVolumes(
      CellBox box,
      CellBox inner,
      HeightField before,
      HeightField after,
      byte[] known,
      boolean[] faced,
      DetectionSettings settings) {
    this.box = box;
    this.inner = inner;
    cell = settings.cell();
    errors = settings.errors();
    rises = new float[box.size()];
    variances = new float[box.size()];
    covers = new float[box.size()];
    whites = new float[box.size()];
    shared = new float[box.size()];
    stated = new float[box.size()];
    for (int n = 0; n < rises.length; n++) {
      boolean filled = before.count(n) == 0 || after.count(n) == 0;
      covers[n] = faced[n] && filled ? 0 : (float) Math.min(before.cover(n), after.cover(n));
      rises[n] = covers[n] > 0 ? (float) (cell * (after.height(n) - before.height(n))) : Float.NaN;
      if (covers[n] > 0) {
        setErrors(n, before, after, settings);
      }
    }
    for (int k = 0; k < inner.size(); k++) {
      int n = box.indexOf(inner, k);
      if (before.cover(n) > 0 != after.cover(n) > 0 && !faced[n]) {
        lone.set(k);
      }
    }
    int middle = box.index(box.west() + box.columns() / 2, box.south() + box.rows() / 2);
    level = before.site(middle) < 0 ? 0 : cell * before.height(before.site(middle));
    double[] place = {x(middle), y(middle), level};
    settings.measured(place);
    boolean inDoubt = settings.alignment() == Framing.HEIGHT_IN_DOUBT;
    shift = inDoubt ? place[2] - level : 0;
    signs = signs(0, known, middle, settings);
    alignedSigns = inDoubt ? signs(shift, known, middle, settings) : signs;
  }

  double level() {
    return level;
  }

  /** Adds a part of a face that lies in the inner box, and says whether it changed. */
  void add(Prism prism, boolean changed) {
    counted.set(prisms.size(), changed);
    prisms.add(prism);
  }

  /** The volumes of the inner box's cells that pass a test. */
  public CutAndFill sum(IntPredicate wanted) {
    long unseen = lone.stream().filter(wanted).count();
    CutAndFill sums = CutAndFill.blank((double) unseen * cell * cell);
    for (int k = 0; k < inner.size(); k++) {
      int n = box.indexOf(inner, k);
      if (covers[n] > 0 && wanted.test(k)) {
        add(rises[n] < 0 ? sums.lowered() : sums.raised(), n, 0);
        if (signs[n] != 0) {
          VolumeSums region = signs[n] < 0 ? sums.cut() : sums.fill();
          add(region, n, 0);
          region.addErrors(0, errors.doubtOf(rises[n]) * covers[n] * cell * cell, 0);
        }
        if (alignedSigns[n] != 0) {
          add(alignedSigns[n] < 0 ? sums.alignedCut() : sums.alignedFill(), n, shift);
        }
      }
    }
    for (int k = 0; k < prisms.size(); k++) {
      Prism prism = prisms.get(k);
      if (wanted.test(inner.nearest(prism.middle().getX() / cell, prism.middle().getY() / cell))) {
        boolean lost = prism.sign() < 0;
        prism.addTo(prism.gain() < 0 ? sums.lowered() : sums.raised(), 0);
        if (counted.get(k)) {
          prism.addTo(lost ? sums.cut() : sums.fill(), 0);
          prism.addTo(
              lost ? sums.alignedCut() : sums.alignedFill(), shift == 0 ? 0 : prism.shifted());
        }
      }
    }
    return sums;
  }

  /**
   * The inner box's changes of height. Under a face, a cell also has the volume gained over its
   * area.
   */
  float[] band() {
    float[] band = new float[inner.size()];

    for (int k = 0; k < band.length; k++) {
      band[k] = rises[box.indexOf(inner, k)];
    }
    for (int n = 0; n < prisms.size(); n++) {
      Prism prism = prisms.get(n);
      int k = inner.nearest(prism.middle().getX() / cell, prism.middle().getY() / cell);
      band[k] =
          (Float.isNaN(band[k]) ? 0 : band[k])
              + (float) (counted.get(n) ? prism.gain() / (cell * cell) : 0);
    }
    return band;
  }

  private void add(VolumeSums sums, int n, double less) {
    double area = covers[n] * cell * cell;
    sums.add((rises[n] - less) * area, area, x(n), y(n), level, UP);
    sums.addErrors(whites[n] * area * area, shared[n] * area, stated[n] * area);
  }

  private void setErrors(int n, HeightField before, HeightField after, DetectionSettings settings) {
    double variance = FINEST * FINEST * cell * cell;
    double squares = 0;
    for (int epoch = 0; epoch < 2; epoch++) {
      HeightField field = epoch == 0 ? before : after;
      StatedError error = (epoch == 0 ? settings.before() : settings.after()).error();
      if (error.isStated()) {
        squares += error.variance(x(n), y(n), 0);
      } else {
        whites[n] += (float) (field.variance(n) * cell * cell);
        variance += field.testVariance(n) * cell * cell;
      }
    }
    variances[n] = (float) (variance + squares);
    stated[n] = (float) Math.sqrt(squares);
    if (before.isDeep(n) || after.isDeep(n)) {
      deep.set(n);
    }
    if (before.isSilhouette(n) || after.isSilhouette(n)) {
      shared[n] += (float) (HeightField.SILHOUETTE_ERROR * Math.abs(rises[n]));
    }
    if (settings.before().isGrid() != settings.after().isGrid()) {
      shared[n] +=
          (float) (GRIDDING_PER_RELIEF * cell * Math.max(before.relief(n), after.relief(n)));
    }
  }

  private byte[] signs(double less, byte[] known, int middle, DetectionSettings settings) {
    float[] values = rises.clone();
    float[] tested = variances.clone();
    deep.stream().forEach(n -> tested[n] = Float.POSITIVE_INFINITY);
    double given = 0;
    for (int n = 0; n < values.length; n++) {
      values[n] -= (float) less;
      given = Math.max(given, stated[n]);
    }
    double transform = errors.sharedAt(x(middle), y(middle), level)[Symmetric.ZZ];
    double user = given * given;
    boolean byCell = settings.before().error().isStated() && settings.after().error().isStated();
    byte[] found =
        byCell
            ? new byte[values.length]
            : RegionTest.signs(
                box.columns(),
                values,
                tested,
                known,
                cells ->
                    errors.ofMean(cells * cell * cell)
                        + transform
                        + user * errors.kept(cells * cell * cell));
    for (int n = 0; n < values.length; n++) {
      // With both errors stated, each cell stands alone, as the surveyor's own sums have it.
      if (byCell && Math.abs(values[n]) > Normal.Z95 * stated[n]) {
        found[n] = (byte) Math.signum(values[n]);
      }
      found[n] = Math.abs(values[n]) < settings.leastLod() ? 0 : found[n];
    }
    return found;
  }

  private double x(int n) {
    return (box.west() + n % box.columns() + 0.5) * cell;
  }

  private double y(int n) {
    return (box.south() + Math.floorDiv(n, box.columns()) + 0.5) * cell;
  }
}
