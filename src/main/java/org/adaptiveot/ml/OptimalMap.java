package org.adaptiveot.ml;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.jobs.transport.Fitted;
import org.adaptiveot.jobs.transport.Loaded;
import org.adaptiveot.jobs.transport.Mapping;
import org.adaptiveot.jobs.transport.Notes;
import org.adaptiveot.jobs.transport.Shares;
import org.adaptiveot.jobs.transport.model.FitSummary;
import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.solver.FitCheckpoints;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;
import org.jspecify.annotations.Nullable;

/**
 * An optimal transport map T, on arrays. Nothing here starts Spark. A map is immutable, defined at
 * every point, and safe to share between threads.
 *
 * <pre>{@code
 * OptimalMap map = OptimalMap.fit(source, target);
 * double[][] moved = map.apply(points);
 * }</pre>
 *
 * <p>Points are rows: {@code points[i][j]} is coordinate j of point i. Bad input throws {@link
 * IllegalArgumentException}.
 */
public final class OptimalMap implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StoredModel model;
  private final @Nullable FitSummary summary;

  OptimalMap(StoredModel model, @Nullable FitSummary summary) {
    this.model = model;
    this.summary = summary;
  }

  /** The map from one sample to another, which may differ in size. */
  public static OptimalMap fit(double[][] source, double[][] target) {
    return fit(WeightedPoints.of(source), WeightedPoints.of(target), FitOptions.defaults());
  }

  /** The map between weighted samples, with a choice of solver, cost and seed. */
  public static OptimalMap fit(WeightedPoints source, WeightedPoints target, FitOptions options) {
    List<Loaded> samples = WeightedPoints.load(source, target);
    return fit(samples, PointColumns.numbered(source.block().dimension()), options.choices());
  }

  static OptimalMap fit(List<Loaded> samples, List<String> columns, Choices choices) {
    choices.requireFor(columns);
    Notes notes = new Notes(new LoggedProgress());
    Fitted fitted =
        Fitted.between(
            samples.get(0), samples.get(1), columns, choices, notes, FitCheckpoints.NONE);
    if (!fitted.summary().converged()) {
      notes.warn("The fit did not converge. " + fitted.summary().reason());
    }
    return new OptimalMap(fitted.model(), fitted.summary());
  }

  /**
   * The barycenter of some samples, under a square cost.
   *
   * @param weights how much each sample counts, on any scale; none if all count the same
   */
  public static Barycenter<WeightedPoints> barycenter(
      List<WeightedPoints> samples, FitOptions options, double... weights) {
    Shares shares = Shares.of(samples.size(), weights);
    options.choices().requireFor(PointColumns.numbered(samples.get(0).block().dimension()));
    List<String> names = IntStream.range(0, samples.size()).mapToObj(k -> "Sample " + k).toList();
    var found =
        shares.barycenter(
            WeightedPoints.load(samples, names), options.choices(), new LoggedProgress());
    WeightedPoints images = samples.get(found.reference()).through(found.map());
    return new Barycenter<>(images, found.reference(), found.converged());
  }

  /** Reads what {@link #save}, {@code aot fit} or {@link AdaptiveTransportModel} has saved. */
  public static OptimalMap load(String folder) {
    return new OptimalMap(StoredModel.read(Storage.configured(), folder), null);
  }

  /**
   * Saves the map for {@link #load}, {@code aot apply} and {@link AdaptiveTransportModel#load}. It
   * replaces an earlier map there, and refuses a folder that holds anything else.
   */
  public void save(String folder) {
    try (Output output =
        Output.at(Storage.configured(), folder, Output.Policy.OVERWRITE, List.of())) {
      output.begin(Map.of());
      writeTo(output.result());
      output.commit();
    }
  }

  /** The names of the coordinates, in order: {@code x0}, {@code x1}, ... for a fit on arrays. */
  public List<String> columns() {
    return model.columns();
  }

  /** How the fit went; empty for a map that was loaded. */
  public Optional<TransportSummary> summary() {
    return Optional.ofNullable(summary).map(TransportSummary::new);
  }

  /** T(x) for one point. */
  public double[] apply(double[] point) {
    return apply(new double[][] {point})[0];
  }

  /** T(x) for each point. */
  public double[][] apply(double[][] points) {
    return interpolate(points, Mapping.WHOLE_WAY);
  }

  /** The displacement interpolant (1 − time)·x + time·T(x), for a time from 0 to 1. */
  public double[][] interpolate(double[][] points, double time) {
    return through(new Mapping(model.map(), time, false), points);
  }

  /** The points whose images these are. */
  public double[][] invert(double[][] points) {
    return through(new Mapping(model.map(), Mapping.WHOLE_WAY, true), points);
  }

  /**
   * For each source point, the share of its mass that has a counterpart, from 0 to 1. It is 1
   * throughout unless the map was fitted with the option {@code partial}.
   */
  public double[] kept(double[][] points) {
    Mapping mapping = new Mapping(model.map(), 0, false, model.overlap());
    int d = columns().size();
    return Arrays.stream(through(mapping, points))
        .mapToDouble(row -> row.length > d ? row[d] : 1)
        .toArray();
  }

  @Override
  public String toString() {
    return "OptimalMap" + columns();
  }

  StoredModel model() {
    return model;
  }

  void writeTo(Folder folder) {
    model.write(folder);
    if (summary != null) {
      summary.write(folder);
    }
  }

  private double[][] through(Mapping mapping, double[][] points) {
    return WeightedPoints.images(points, mapping, columns().size());
  }
}
