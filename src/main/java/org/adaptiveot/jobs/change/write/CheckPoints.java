package org.adaptiveot.jobs.change.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.SheetGrids;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.tables.Split;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.survey.raster.RasterGrid;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Surveyed points on unchanged ground, and how far each epoch's surface lies above them (ASPRS
 * Positional Accuracy Standards, 2023).
 *
 * @param given x, y and z of each, as the file has them
 * @param places all x, all y and all z, in the frame
 */
public record CheckPoints(List<String> names, double[][] given, double[][] places) {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final String NAME = "name";
  private static final int MOST = 100_000;

  /** One raster cell's height, and its weight in the bilinear interpolation at a point. */
  private record Share(int point, int epoch, double weight, double height)
      implements Serializable {}

  /** Reads the table that the settings name, if any. It is in the first epoch's coordinates. */
  public static Optional<CheckPoints> read(Survey survey, ChangeSettings settings) {
    String path = settings.options().checkPoints();
    if (path == null) {
      return Optional.empty();
    }
    Table table = Table.open(path, survey.reader().storage(), settings.tables());
    List<String> names = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    for (Split split : table.splits()) {
      split.readLabelled(
          AXES,
          table.has(NAME) ? NAME : null,
          (name, row) -> {
            if (rows.size() == MOST) {
              throw new InputException(
                  Figures.text("%s has more than %,d check points.", path, MOST));
            }
            rows.add(row);
            names.add(name.isEmpty() ? String.valueOf(rows.size()) : name);
          });
    }
    double[][] given = rows.toArray(double[][]::new);
    double[][] places = Dense.transposed(given);
    survey.frame().conversion(survey.system(Side.BEFORE)).toFrame(places[0], places[1], places[2]);
    return Optional.of(new CheckPoints(names, given, places));
  }

  /** How many of them either epoch covers, by the summary's {@code check_points}. */
  static long covered(JsonNode checks) {
    return Math.max(checks.at("/before/count").asLong(), checks.at("/after/count").asLong());
  }

  /** The residuals, in the frame in which the run measures. One that is not covered is null. */
  public JsonNode residuals(Stored stored) {
    Origin origin = stored.plan().origin();
    double cell = stored.plan().detection().cell();
    double[] u = Arrays.stream(places[0]).map(x -> (x - origin.x()) / cell - 0.5).toArray();
    double[] v = Arrays.stream(places[1]).map(y -> (y - origin.y()) / cell - 0.5).toArray();
    double[][] weights = new double[2][names.size()];
    double[][] sums = new double[2][names.size()];
    List<SheetGrids> sheets = List.copyOf(SheetGrids.in(stored.checkpoints()).values());
    for (Share share :
        stored
            .engine()
            .each(sheets)
            .flatMap(SheetGrids::load)
            .flatMap(grid -> shares(grid, u, v))
            .collect()) {
      weights[share.epoch][share.point] += share.weight;
      sums[share.epoch][share.point] += share.weight * (share.height - places[2][share.point]);
    }
    int decimals = Figures.summaryDecimalsFor(stored.plan().scales().spacing());
    DoubleFunction<@Nullable Double> known =
        value -> Double.isNaN(value) ? null : Figures.rounded(value, decimals);
    ObjectNode json = Summary.JSON.createObjectNode();
    ArrayNode points = json.putArray("points");
    for (int k = 0; k < given.length; k++) {
      points
          .addObject()
          .put(NAME, names.get(k))
          .put("x", given[k][0])
          .put("y", given[k][1])
          .put("z", given[k][2]);
    }
    for (Side epoch : Side.values()) {
      double[] gaps = MathArrays.ebeDivide(sums[epoch.index()], weights[epoch.index()]);
      for (int k = 0; k < gaps.length; k++) {
        ((ObjectNode) points.get(k)).put(epoch.label(), known.apply(gaps[k]));
      }
      var found = new DescriptiveStatistics(Arrays.stream(gaps).filter(Double::isFinite).toArray());
      json.putObject(epoch.label())
          .put("count", found.getN())
          .put("mean", known.apply(found.getMean()))
          .put("rms", known.apply(found.getQuadraticMean()));
    }
    return json;
  }

  /** The points lie at {@code u} and {@code v}, in cells from the centre of cell (0, 0). */
  private static List<Share> shares(RasterGrid grid, double[] u, double[] v) {
    List<Share> shares = new ArrayList<>();
    float[][] heights = {grid.before(), grid.after()};
    for (int point = 0; point < u.length; point++) {
      for (int corner = 0; corner < 4; corner++) {
        double x = Math.floor(u[point]) + (corner & 1);
        double y = Math.floor(v[point]) + (corner >> 1);
        double weight = (1 - Math.abs(u[point] - x)) * (1 - Math.abs(v[point] - y));
        double column = x - grid.column();
        double row = y - grid.row();
        boolean inside = column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows();
        int cell = (int) (row * grid.columns() + column);
        for (int epoch = 0; epoch < 2 && inside; epoch++) {
          if (!Float.isNaN(heights[epoch][cell])) {
            shares.add(new Share(point, epoch, weight, heights[epoch][cell]));
          }
        }
      }
    }
    return shares;
  }
}
