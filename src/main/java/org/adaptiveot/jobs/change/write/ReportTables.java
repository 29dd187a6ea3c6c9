package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.bounded;
import static org.adaptiveot.core.Figures.percent;
import static org.adaptiveot.core.Figures.text;
import static org.adaptiveot.jobs.change.write.ChangeAccount.figure;
import static org.adaptiveot.jobs.change.write.ChangeAccount.number;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.adaptiveot.core.Figures;
import org.adaptiveot.report.ClientText;
import org.adaptiveot.report.SiteReport.Table;

/** A report's tables, from the summary. */
public final class ReportTables {
  /** Settings that the page gives elsewhere, or that concern only the program's workings. */
  private static final String UNLISTED =
      "title|before|after|.*_crs|format|window_points|halo|pitch|cover|lens";

  private ReportTables() {}

  /** The volumes of the site and each zone, under this heading, and any check points. */
  public static List<Table> results(ChangeAccount account, String heading) {
    Table volumes =
        new Table(
                heading,
                "Cut is volume lost and fill is volume gained, where the change is large enough to detect. The budget is the net change of all that was compared, however thin, and the mean spreads it over that area.")
            .row("Area", "Cut, m³", "Fill, m³", "Net, m³", "Budget, m³", "Mean, m", "Compared, m²");
    boolean split = account.isSplit();
    JsonNode zones = account.summary().path("zones");
    for (int k = 0; k <= zones.size(); k++) {
      JsonNode area = k == 0 ? account.summary().path("volumes") : zones.get(k - 1);
      String name = k == 0 ? "Whole site" : k + ". " + area.path("name").asText();
      if (split) {
        add(volumes, name + ": ground", area.path("ground"), area);
      }
      add(volumes, split ? name + ": everything" : name, area, area);
    }
    JsonNode checks = account.summary().path("check_points");
    return checks.isObject() ? List.of(volumes, checkPoints(checks)) : List.of(volumes);
  }

  /** Whole cells are compared, so they can cover a little more than their zone. */
  private static void add(Table table, String name, JsonNode figures, JsonNode zone) {
    JsonNode budget = figures.path("budget");
    double area = Math.min(number(budget, "area"), zone.path("area").asDouble(Double.MAX_VALUE));
    table.row(
        name,
        figure(figures, "cut"),
        figure(figures, "fill"),
        figure(figures, "net"),
        figure(budget, "net"),
        figure(budget, "mean_change"),
        bounded(area, Double.NaN) + (zone.has("area") ? " of " + figure(zone, "area") : ""));
  }

  private static Table checkPoints(JsonNode checks) {
    String note = "How far each survey lies above points of known height; below is negative.";
    Table table = new Table("Check points", note).row("Point", "Before", "After");
    for (var all :
        List.of(Map.entry("mean", "Mean of all"), Map.entry("rms", "Root mean square of all"))) {
      table.row(
          all.getValue(),
          residual(checks.path("before").path(all.getKey())),
          residual(checks.path("after").path(all.getKey())));
    }
    for (JsonNode one : checks.path("points")) {
      table.row(
          one.path("name").asText(), residual(one.path("before")), residual(one.path("after")));
    }
    return table;
  }

  static String residual(JsonNode metres) {
    return metres.isNumber()
        ? text("%,.1f mm", 1000 * metres.asDouble()).replace('-', '−')
        : "not covered";
  }

  /** The settings that have a value. A file goes by its name alone. */
  public static Table settings(JsonNode settings) {
    StringJoiner named =
        new StringJoiner(
            "; ", "As given or as chosen from the data, with lengths in metres: ", ".");
    for (var setting : settings.properties()) {
      JsonNode value = setting.getValue();
      if (!value.isNull()
          && !value.asText().equals("false")
          && !setting.getKey().matches(UNLISTED)) {
        String shown = value.isTextual() ? ClientText.name(value.asText()) : value.toString();
        named.add(setting.getKey().replace('_', ' ') + " " + shown);
      }
    }
    return new Table("Settings", named.toString());
  }

  static Table registration(JsonNode summary) {
    JsonNode fit = summary.path("registration");
    if (fit.path("model").asText().equals("none")
        || fit.path("status").asText().equals("no_match")) {
      return new Table("Alignment", "None was applied: the surveys are compared as they lie.");
    }
    String note =
        text(
            "How the second survey lies against the first, measured on surfaces that did not change. The offset holds at x %.1f, y %.1f, and %s has the matrix.",
            number(fit, "centre/0"), number(fit, "centre/1"), RegistrationSummary.MATRIX);
    Table table = new Table("Alignment", note).row("Quantity", "Value");
    for (int k = 0; k < 3; k++) {
      table.row(
          "Offset in " + "xyz".charAt(k) + ", m",
          bounded(number(summary, "offset/" + k), doubt(fit, k)));
    }
    for (int k = 0; k < 3; k++) {
      double angle = number(fit, "angles/" + k);
      String turn = angle == 0 ? "" : bounded(angle, number(fit, "angle_uncertainties/" + k));
      table.row("Rotation about " + "xyz".charAt(k) + ", °", turn);
    }
    double share = number(fit, "stable_share");
    table
        .row("Scale", number(fit, "scale") == 1 ? "" : figure(fit, "scale"))
        .row("Dome, m per m²", number(fit, "dome") == 0 ? "" : text("%.3g", number(fit, "dome")))
        .row("Surface that fits", share > 0 ? percent(share) : "")
        .row("Its typical misfit", share > 0 ? Figures.length(number(fit, "residual")) : "");
    table.rows().removeIf(row -> row.contains(""));
    return table;
  }

  /** A registration's uncertainty along an axis. */
  public static double doubt(JsonNode fit, int axis) {
    return number(fit, axis < 2 ? "horizontal_uncertainty" : "vertical_uncertainty");
  }
}
