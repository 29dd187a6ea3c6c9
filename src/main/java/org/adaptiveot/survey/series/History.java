package org.adaptiveot.survey.series;

import java.util.Arrays;
import org.adaptiveot.math.Dense;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.series.Trend.Kind;

/**
 * What every epoch says of one place of the first, in metres and in the first's frame. It is filled
 * anew for each place. The first epoch's own values stay zero.
 */
public final class History {
  /** A place counts as moving if one of the last so many epochs that saw it says so. */
  private static final int RECENT = 3;

  /** By epoch, and NaN where the place's normal meets nothing. */
  public final double[] distance;

  public final double[] lod;

  /** By epoch and axis, relative to the stable ground. */
  public final double[][] motion;

  public final double[] horizontalUncertainty;
  public final double[] verticalUncertainty;

  /** The {@link Change#code}. */
  public final byte[] change;

  private final double[] times;
  private final TrendFit fit;
  private final double[] along;
  private final double[] alongUncertainty;

  /**
   * The trends of a place.
   *
   * @param leading that of the distance or of the motion, whichever shows the change better
   * @param direction of the motion, along which its trend is taken; zero if it did not move
   */
  public record Trends(Trend leading, Trend distance, Trend motion, double[] direction) {}

  /**
   * @param times of the epochs, rising
   */
  public History(double[] times) {
    int epochs = times.length;
    this.times = times.clone();
    fit = new TrendFit(times);
    distance = new double[epochs];
    lod = new double[epochs];
    motion = new double[epochs][3];
    horizontalUncertainty = new double[epochs];
    verticalUncertainty = new double[epochs];
    change = new byte[epochs];
    along = new double[epochs];
    alongUncertainty = new double[epochs];
  }

  /** Whether an epoch still has the place's surface, so that its motion is measured. */
  public boolean follows(int epoch) {
    return change[epoch] == Change.STABLE.code() || change[epoch] == Change.MOVED.code();
  }

  public Trends trends() {
    Trend ofDistance = unlessRestless(fit.of(distance, lod)).then(vanishing());
    double[] direction = direction();
    Trend ofMotion = Dense.norm(direction) == 0 ? Trend.UNKNOWN : motionAlong(direction);
    if (!ofMotion.changed()) {
      Arrays.fill(direction, 0);
      return new Trends(ofDistance, ofDistance, Trend.UNKNOWN, direction);
    }
    // The distance of a sliding surface swings as its relief passes, so the motion leads, unless
    // the surface is gone or the motion has only just been caught up with.
    boolean fell = ofDistance.kind() == Kind.SUDDEN && !follows(ofDistance.onsetEpoch());
    boolean late = ofMotion.kind() == Kind.SUDDEN && ofDistance.evidence() > ofMotion.evidence();
    Trend leading = fell ? ofMotion.then(ofDistance) : late ? ofDistance : ofMotion;
    return new Trends(leading, ofDistance, ofMotion, direction);
  }

  /**
   * A history that no curve fits is stable only if noise explains it. One that most epochs differ
   * from on one side changed in its first interval.
   */
  private Trend unlessRestless(Trend fitted) {
    int seen = 0;
    int first = -1;
    int[] beyond = new int[2];
    for (int k = times.length - 1; k > 0; k--) {
      seen += lod[k] > 0 ? 1 : 0;
      if (Math.abs(distance[k]) > lod[k]) {
        beyond[distance[k] < 0 ? 0 : 1]++;
        first = k;
      }
    }
    int differing = beyond[0] + beyond[1];
    boolean lasting =
        differing >= Math.max(SeriesTuning.FEWEST_DIFFERING, SeriesTuning.MOST_EPOCHS * seen);
    if (fitted.kind() != Kind.STABLE
        || first < 0
        || !(lasting || fitted.evidence() > SeriesTuning.CHANGE_EVIDENCE)) {
      return fitted;
    }
    double onset = (times[first - 1] + times[first]) / 2;
    return lasting && beyond[0] * beyond[1] == 0
        ? Trend.sudden(onset, first, SeriesTuning.CHANGE_EVIDENCE)
        : new Trend(
            Kind.FLUCTUATING,
            Double.NaN,
            -1,
            fitted.rate(),
            fitted.latestRate(),
            fitted.rateUncertainty(),
            Double.NaN,
            fitted.evidence());
  }

  /** A surface may be removed and leave nothing on its normal to measure to. */
  private Trend vanishing() {
    int first = -1;
    for (int k = times.length - 1; k > 0; k--) {
      if (!Double.isNaN(distance[k]) || follows(k)) {
        return first < 0 || !follows(k) ? Trend.UNKNOWN : vanished(k, first);
      }
      first = change[k] == Change.REMOVED.code() ? k : first;
    }
    return first < 0 ? Trend.UNKNOWN : vanished(0, first);
  }

  private Trend vanished(int seen, int gone) {
    return Trend.sudden((times[seen] + times[gone]) / 2, gone, SeriesTuning.CHANGE_EVIDENCE);
  }

  private double[] direction() {
    double[] sum = new double[3];
    int seen = 0;
    boolean moving = false;
    for (int k = times.length - 1; k > 0 && (moving || seen < RECENT); k--) {
      seen += follows(k) ? 1 : 0;
      if (change[k] == Change.MOVED.code()) {
        moving = true;
        Dense.addTo(sum, 0, 1, motion[k]);
      }
    }
    double length = Dense.norm(sum);
    return length == 0 ? sum : Dense.times(1 / length, sum);
  }

  private Trend motionAlong(double[] direction) {
    double level = Math.hypot(direction[0], direction[1]);

    for (int k = times.length - 1; k > 0; k--) {

      along[k] = follows(k) ? Dense.dot(motion[k], direction) : Double.NaN;
      double across = level * horizontalUncertainty[k];
      double up = direction[2] * verticalUncertainty[k];
      // No motion says only that none was certain.
      double bound = change[k] == Change.MOVED.code() ? 1 : ErrorModel.CERTAIN / Normal.Z95;
      alongUncertainty[k] = bound * Math.sqrt(across * across + up * up);
    }
    return fit.of(along, alongUncertainty);
  }
}
