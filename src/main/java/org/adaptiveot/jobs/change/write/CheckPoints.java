package org.adaptiveot.jobs.change.write;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.window.Store;
import org.adaptiveot.jobs.change.window.Stored;
import org.adaptiveot.math.Dense;
import org.adaptiveot.sources.tables.Split;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.survey.raster.RasterGrid;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Surveyed points on unchanged ground, and how far each epoch's surface lies above them (ASPRS
 * Positional Accuracy Standards, 2023).
 *
 * @param given x, y and z of each, as the file has them
 * @param places the same in the frame
 */
public record CheckPoints(List<String> names, double[][] given, double[][] places) {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final String NAME = "name";
  private static final int MOST = 100_000;

  /** One raster cell's height, and its weight in the bilinear interpolation at a point. */
  private record Share(int point, Side epoch, double weight, double height)
      implements Serializable {}

  /** Reads the table that the settings name, if any. It is in the first epoch's coordinates. */
  public static Optional<CheckPoints> read(Survey survey, ChangeSettings settings) {
    String path = settings.scope().checkPoints();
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
    return Optional.of(new CheckPoints(names, given, Dense.transposed(places)));
  }

  /** The residuals, in the frame in which the run measures. */
  public Summary.Checks residuals(Stored stored) {
    Origin origin = stored.plan().origin();
    double cell = stored.plan().detection().cell();
    double[][] cells =
        Arrays.stream(places)
            .map(
                place ->
                    new double[] {
                      (place[0] - origin.x()) / cell - 0.5, (place[1] - origin.y()) / cell - 0.5
                    })
            .toArray(double[][]::new);
    double[][] weights = new double[2][places.length];
    double[][] sums = new double[2][places.length];
    for (Share share :
        stored.values(Store.GRIDS, 1).flatMap(grid -> shares(grid, cells)).collect()) {
      weights[share.epoch.index()][share.point] += share.weight;
      sums[share.epoch.index()][share.point] +=
          share.weight * (share.height - places[share.point][2]);
    }
    int decimals = Figures.summaryDecimalsFor(stored.plan().scales().spacing());
    List<Summary.Check> checks = new ArrayList<>();
    for (int k = 0; k < places.length; k++) {
      checks.add(
          new Summary.Check(
              names.get(k),
              given[k][0],
              given[k][1],
              given[k][2],
              known(sums[0][k] / weights[0][k], decimals),
              known(sums[1][k] / weights[1][k], decimals)));
    }
    return new Summary.Checks(
        checks,
        over(checks, Summary.Check::before, decimals),
        over(checks, Summary.Check::after, decimals));
  }

  private static Summary.Residuals over(
      List<Summary.Check> checks, Function<Summary.Check, @Nullable Double> epoch, int decimals) {
    DescriptiveStatistics found = new DescriptiveStatistics();
    checks.stream().map(epoch).filter(Objects::nonNull).forEach(found::addValue);
    return new Summary.Residuals(
        found.getN(), known(found.getMean(), decimals), known(found.getQuadraticMean(), decimals));
  }

  private static @Nullable Double known(double value, int decimals) {
    return Double.isNaN(value) ? null : Figures.rounded(value, decimals);
  }

  private static List<Share> shares(RasterGrid grid, double[][] cells) {
    List<Share> shares = new ArrayList<>();
    for (int point = 0; point < cells.length; point++) {
      for (int corner = 0; corner < 4; corner++) {
        double u = cells[point][0] - grid.column();
        double v = cells[point][1] - grid.row();
        double column = Math.floor(u) + (corner & 1);
        double row = Math.floor(v) + (corner >> 1);
        if (column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows()) {
          for (Side epoch : Side.values()) {
            float height =
                (epoch == Side.BEFORE ? grid.before() : grid.after())
                    [(int) (row * grid.columns() + column)];
            if (!Float.isNaN(height)) {
              shares.add(
                  new Share(
                      point, epoch, (1 - Math.abs(u - column)) * (1 - Math.abs(v - row)), height));
            }
          }
        }
      }
    }
    return shares;
  }
}
