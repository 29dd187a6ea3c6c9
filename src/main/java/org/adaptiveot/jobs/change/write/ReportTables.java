package org.adaptiveot.jobs.change.write;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.report.ChangeReport.Table;

/** The tables at the foot of the report, from the summary. */
record ReportTables(Summary summary) {
  private static final List<String> AXES = List.of("x", "y", "z");

  List<Table> all() {
    List<Table> tables = new ArrayList<>(List.of(registration(), matrix(), run()));
    if (!summary.zones().isEmpty()) {
      tables.add(0, zones());
    }
    return tables;
  }

  private Table registration() {
    RegistrationSummary fit = summary.registration();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Status", fit.status().replace('_', ' '), ""));
    rows.add(List.of("Model", fit.model(), ""));
    for (int axis = 0; axis < 3; axis++) {
      rows.add(
          List.of(
              "Offset in " + AXES.get(axis) + " (m)",
              plain(summary.offset().get(axis)),
              plain(axis < 2 ? fit.horizontalUncertainty() : fit.verticalUncertainty())));
    }
    for (int axis = 0; axis < 3; axis++) {
      if (fit.angles().get(axis) != 0) {
        rows.add(
            List.of(
                "Rotation about " + AXES.get(axis) + " (°)",
                plain(fit.angles().get(axis)),
                plain(fit.angleUncertainties().get(axis))));
      }
    }
    if (fit.scale() != 1) {
      rows.add(List.of("Scale", plain(fit.scale()), plain(fit.scaleUncertainty())));
    }
    if (fit.dome() != 0) {
      rows.add(List.of("Dome (m per m²)", Figures.text("%.3g", fit.dome()), ""));
    }
    rows.add(List.of("Stable share of the surface", plain(fit.stableShare()), ""));
    rows.add(List.of("Residual on it (m)", plain(fit.residual()), ""));
    return new Table(
        "Registration",
        "The offset holds at x %s, y %s."
            .formatted(plain(fit.centre().get(0)), plain(fit.centre().get(1))),
        List.of("Quantity", "Value", "± at 95%"),
        rows);
  }

  private Table matrix() {
    return new Table(
        "Matrix",
        "From the first epoch's coordinates to the second's, as in "
            + RegistrationSummary.MATRIX
            + ".",
        List.of("x", "y", "z", "1"),
        summary
            .registration()
            .matrixText()
            .lines()
            .map(line -> List.of(line.split(" ", -1)))
            .toList());
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : "";
  }

  private Table zones() {
    return new Table(
        "Zones",
        "Volumes in m³ with their 95% uncertainty, and areas in m².",
        List.of("Zone", "Cut", "Fill", "Net", "Ground cut", "Ground fill", "Area", "Compared"),
        summary.zones().stream()
            .map(
                zone ->
                    List.of(
                        zone.name(),
                        bounded(zone.cut(), zone.cutUncertainty()),
                        bounded(zone.fill(), zone.fillUncertainty()),
                        SummaryFacts.amount(zone.net()),
                        bounded(zone.ground().cut(), zone.ground().cutUncertainty()),
                        bounded(zone.ground().fill(), zone.ground().fillUncertainty()),
                        SummaryFacts.amount(zone.area()),
                        SummaryFacts.amount(zone.comparedArea())))
            .toList());
  }

  private static String bounded(double volume, double uncertainty) {
    return SummaryFacts.amount(volume) + " ± " + SummaryFacts.amount(uncertainty);
  }

  private Table run() {
    List<List<String>> rows = new ArrayList<>();
    summary
        .settings()
        .forEach(
            (name, value) -> {
              if (value != null) {
                rows.add(List.of(name.replace('_', ' '), value.toString()));
              }
            });
    summary.timings().forEach((stage, time) -> rows.add(List.of(stage, time + " s")));
    return new Table("This run", "", List.of("Setting", "Value"), rows);
  }
}
