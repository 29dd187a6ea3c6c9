package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.bounded;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.jobs.change.write.ChangeAccount.figure;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.report.ClientText;
import org.adaptiveot.report.SiteReport.Table;

/** A report's tables, from the summary. */
public final class ReportTables {
  private static final List<String> AXES = List.of("x", "y", "z");

  private ReportTables() {}

  /** The volumes, under this heading, and the check points if there are any. */
  public static List<Table> results(ChangeAccount account, String heading) {
    JsonNode checks = account.summary().path("check_points");
    return checks.isObject()
        ? List.of(volumes(account, heading), checkPoints(checks))
        : List.of(volumes(account, heading));
  }

  private static Table checkPoints(JsonNode checks) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(residuals("Mean", checks.at("/before/mean"), checks.at("/after/mean")));
    rows.add(residuals("Root mean square", checks.at("/before/rms"), checks.at("/after/rms")));
    checks
        .path("points")
        .forEach(
            one ->
                rows.add(
                    residuals(one.path("name").asText(), one.path("before"), one.path("after"))));
    return new Table(
        "Check points",
        "How far each survey lies above points of known height.",
        List.of("Point", "Before", "After"),
        rows);
  }

  private static List<String> residuals(String name, JsonNode before, JsonNode after) {
    return List.of(name, residual(before), residual(after));
  }

  static String residual(JsonNode metres) {
    return metres.isNumber() ? Figures.length(metres.asDouble(), Double.NaN) : "not covered";
  }

  /** Of the site and of each zone. */
  private static Table volumes(ChangeAccount account, String heading) {
    List<List<String>> rows = new ArrayList<>();
    List<JsonNode> areas = new ArrayList<>(List.of(account.summary().path("volumes")));
    account.summary().path("zones").forEach(areas::add);
    for (JsonNode area : areas) {
      String name = area.path("name").asText("Whole site");
      if (account.isSplit()) {
        rows.add(volumes(name + ": ground", area.path("ground"), area));
      }
      rows.add(volumes(account.isSplit() ? name + ": everything" : name, area, area));
    }
    return new Table(
        heading,
        "Cut is volume lost and fill is volume gained, where the change is large enough to detect. The budget is the net"
            + " change of all that was compared, however thin, and the mean spreads it over that area.",
        List.of("Area", "Cut, m³", "Fill, m³", "Net, m³", "Budget, m³", "Mean, m", "Compared, m²"),
        rows);
  }

  /** The settings that have a value. A file goes by its name alone. */
  public static Table settings(JsonNode settings) {
    List<String> named = new ArrayList<>();
    for (var setting : settings.properties()) {
      JsonNode value = setting.getValue();
      boolean elsewhere = setting.getKey().matches("title|before|after|.*_crs");
      if (!value.isNull() && !value.asText().equals("false") && !elsewhere) {
        named.add(
            setting.getKey().replace('_', ' ')
                + " "
                + (value.isTextual() ? ClientText.name(value.asText()) : value));
      }
    }
    return new Table(
        "Settings",
        "As given or as chosen from the data. Lengths are in metres: "
            + String.join("; ", named)
            + ".",
        List.of(),
        List.of());
  }

  static List<Table> registration(Summary summary) {
    RegistrationSummary fit = summary.registration();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Status, and model", fit.status().replace('_', ' ') + ", " + fit.model()));
    for (int axis = 0; axis < 3; axis++) {
      double doubt = axis < 2 ? fit.horizontalUncertainty() : fit.verticalUncertainty();
      rows.add(
          List.of(
              "Offset in " + AXES.get(axis) + ", m", bounded(summary.offset().get(axis), doubt)));
    }
    for (int axis = 0; axis < 3; axis++) {
      if (fit.angles().get(axis) != 0) {
        rows.add(
            List.of(
                "Rotation about " + AXES.get(axis) + ", °",
                bounded(fit.angles().get(axis), fit.angleUncertainties().get(axis))));
      }
    }
    if (fit.scale() != 1) {
      rows.add(List.of("Scale", bounded(fit.scale(), fit.scaleUncertainty())));
    }
    if (fit.dome() != 0) {
      rows.add(List.of("Dome, m per m²", Figures.text("%.3g", fit.dome())));
    }
    if (fit.stableShare() > 0) {
      rows.add(List.of("Surface that fits", percent(fit.stableShare())));
      rows.add(List.of("Its typical misfit", Figures.length(fit.residual())));
    }
    String note =
        Figures.text(
            "How the second survey lies against the first, measured on surfaces that did not change. The offset holds at x %.1f, y %.1f, and %s has the matrix.",
            fit.centre().get(0), fit.centre().get(1), RegistrationSummary.MATRIX);
    return List.of(new Table("Registration", note, List.of("Quantity", "Value"), rows));
  }

  private static List<String> volumes(String name, JsonNode figures, JsonNode zone) {
    JsonNode budget = figures.path("budget");
    String covered =
        figure(budget, "area") + (zone.has("area") ? " of " + figure(zone, "area") : "");
    return List.of(
        name,
        figure(figures, "cut"),
        figure(figures, "fill"),
        figure(figures, "net"),
        figure(budget, "net"),
        figure(budget, "mean_change"),
        covered);
  }
}
