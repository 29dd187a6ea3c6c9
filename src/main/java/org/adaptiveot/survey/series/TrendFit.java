package org.adaptiveot.survey.series;

import static org.adaptiveot.survey.SurveyTuning.SIGNIFICANT;
import static org.adaptiveot.survey.series.SeriesTuning.CHANGE_EVIDENCE;
import static org.adaptiveot.survey.series.SeriesTuning.JUMP_RATIO;
import static org.adaptiveot.survey.series.SeriesTuning.NOISE_PRIOR;

import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.series.OnsetCurves.Curve;
import org.adaptiveot.survey.series.OnsetCurves.Shape;
import org.adaptiveot.survey.series.Trend.Kind;

/**
 * Finds the {@link Trend} of differences from the first epoch. It cuts them at jumps, and gives
 * each part the simplest curve that the noise allows. One thread may use it for many places.
 */
final class TrendFit {
  /** A difference has the noise of two epochs. The first's is shared, and the level takes it up. */
  private static final double DEVIATIONS_PER_LOD = Normal.Z95 * Math.sqrt(2);

  /**
   * The best straight and bent curves.
   *
   * @param noise the scatter about the best of all, in stated variances
   */
  private record Shapes(Curve line, Curve bent, double noise) {
    boolean bends(double stepGain) {
      return bent.gain() > Math.max(stepGain, line.gain()) + SIGNIFICANT * SIGNIFICANT * noise;
    }
  }

  private final double[] times;
  private final OnsetCurves curves;

  /** The epochs that saw the place. */
  private final int[] epoch;

  private final double[] time;
  private final double[] value;
  private final double[] deviation;

  private int size;

  TrendFit(double[] times) {
    this.times = times.clone();
    curves = new OnsetCurves(times.length);
    epoch = new int[times.length];
    time = new double[times.length];
    value = new double[times.length];
    deviation = new double[times.length];
  }

  /**
   * @param values by epoch, NaN where it did not see the place; the first is taken as zero
   * @param lods their 95% uncertainties
   */
  Trend of(double[] values, double[] lods) {
    size = 1;

    double sum = 0;
    for (int k = 1; k < times.length; k++) {
      if (Double.isFinite(values[k]) && lods[k] > 0) {
        epoch[size] = k;
        time[size] = times[k];
        value[size] = values[k];
        deviation[size] = lods[k] / DEVIATIONS_PER_LOD;
        sum += 1 / deviation[size++];
      }
    }
    if (size == 1) {
      return Trend.UNKNOWN;
    }
    time[0] = times[0];
    deviation[0] = (size - 1) / sum;
    Trend trend = Trend.UNKNOWN;
    int from = 0;
    for (int i = 1; i < size; i++) {
      double evidence = jump(i);
      if (evidence > CHANGE_EVIDENCE) {
        trend = trend.then(part(from, i)).then(sudden(i, evidence));
        from = i;
      }
    }
    return trend.then(part(from, size));
  }

  /** The χ² of the step to a sample, or 0 if a step beside it is comparable, as at a spike. */
  private double jump(int i) {
    double step = Math.abs(value[i] - value[i - 1]);
    double beside = Math.max(i > 1 ? pace(i - 1, i) : 0, i + 1 < size ? pace(i + 1, i) : 0);
    double variance = deviation[i] * deviation[i] + deviation[i - 1] * deviation[i - 1];
    return step > JUMP_RATIO * (beside + Math.sqrt(variance)) ? step * step / variance : 0;
  }

  /** The step to one sample, stretched if the interval before another is longer. */
  private double pace(int i, int other) {
    double stretch = (time[other] - time[other - 1]) / (time[i] - time[i - 1]);
    double step = Math.abs(value[i] - value[i - 1]);
    double noise = Math.min(step, Normal.Z95 * Math.hypot(deviation[i], deviation[i - 1]));
    return noise + (step - noise) * stretch;
  }

  private Trend sudden(int i, double evidence) {
    return Trend.sudden((time[i - 1] + time[i]) / 2, epoch[i], evidence);
  }

  private Trend part(int from, int to) {
    int samples = to - from;
    if (samples < 2) {
      return Trend.UNKNOWN;
    }
    double span = time[to - 1] - time[from];
    double total = curves.load(time, value, deviation, from, to);
    if (total < CHANGE_EVIDENCE) {
      return stable(span, total, samples);
    }
    int freedom = Math.max(0, samples - 4);
    Curve step = curves.best(Shape.STEP);
    Shapes shapes = shapes(total, step.gain(), freedom);
    boolean bends = shapes.bends(step.gain());
    boolean steps = !bends && step.gain() >= shapes.line.gain();
    Curve curve = bends ? shapes.bent : steps ? step : shapes.line;
    double change = steps ? curve.slope() : curve.meanSlope() * curve.onset();
    double evidence = curve.gain() / Math.max(1, shapes.noise);
    if (evidence < CHANGE_EVIDENCE || Math.abs(change) < DEVIATIONS_PER_LOD * deviation[to - 1]) {
      return stable(span, total, samples);
    }
    if (steps) {
      return sudden(from + curve.first(), evidence);
    }

    boolean fits = OnsetCurves.isNoise(total - curve.gain(), Math.max(1, freedom));
    Curve tail = fits ? curve : curves.tail(curve.first());
    double gap = tail.lastSlope() - curve.lastSlope();
    Curve latest = gap * gap > SIGNIFICANT * SIGNIFICANT * tail.variance() ? tail : curve;
    Kind kind =
        !bends
            ? Kind.STEADY
            : curve.bend() * curve.meanSlope() > 0 ? Kind.ACCELERATING : Kind.SLOWING;
    // The other shape may be the true one, by its Akaike weight (Buckland, Burnham and Augustin,
    // 1997).
    Curve other = bends ? shapes.line : shapes.bent;
    double weight = 1 / (1 + Math.exp((curve.gain() - other.gain()) / shapes.noise / 2));
    double variance =
        Math.max(1, shapes.noise) * lastVariance(latest, bends, curve.first(), from, to)
            + weight * Math.pow(other.lastSlope() - curve.lastSlope(), 2);
    double level = value[from];
    double mean = fits ? curve.meanSlope() : (value[to - 1] - level) / -curve.onset();
    return new Trend(
        kind,
        time[to - 1] + span * curve.onset(),
        epoch[from + curve.first()],
        mean / span,
        latest.lastSlope() / span,
        Normal.Z95 * Math.sqrt(variance) / span,
        2 * curve.bend() / (span * span),
        evidence);
  }

  private Shapes shapes(double total, double stepGain, int freedom) {
    Curve line = curves.best(Shape.LINE);
    Curve fromRest = curves.best(Shape.FROM_REST);
    Curve parabola = curves.best(Shape.PARABOLA);
    double best =
        Math.max(Math.max(stepGain, line.gain()), Math.max(fromRest.gain(), parabola.gain()));
    double noise = noise(total - best, freedom);
    boolean flying = parabola.gain() > fromRest.gain() + Normal.Z95 * Normal.Z95 * noise;
    return new Shapes(line, flying ? parabola : fromRest, noise);
  }

  /** The scatter that a misfit shows, in stated variances. */
  private static double noise(double misfit, int freedom) {
    return (Math.max(0, misfit) + NOISE_PRIOR) / (freedom + NOISE_PRIOR);
  }

  /** With the onset as unknown as it is: that of a free curve through the samples after it. */
  private double lastVariance(Curve latest, boolean bends, int first, int from, int to) {
    double free = bends && to - from - first >= 3 ? curves.through(first).variance() : 0;
    return Math.max(latest.variance(), bends ? free : curves.slopeVariance(first));
  }

  private Trend stable(double span, double total, int samples) {
    Curve line = curves.line();
    double noise = Math.max(1, (total - line.gain()) / Math.max(1, samples - 2));
    double rate = line.slope() / span;
    double uncertainty = Normal.Z95 * Math.sqrt(noise * line.variance()) / span;
    return new Trend(
        Kind.STABLE,
        Double.NaN,
        -1,
        rate,
        rate,
        uncertainty,
        Double.NaN,
        total - SeriesTuning.RESTLESS * samples);
  }
}
