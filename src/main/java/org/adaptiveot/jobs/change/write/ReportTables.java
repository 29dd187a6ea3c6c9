package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.report.ChangeReport.Table;

/** The tables at the foot of the report, from the summary. */
record ReportTables(Summary summary) {
  List<Table> all() {
    return summary.zones().isEmpty() ? List.of(run()) : List.of(zones(), run());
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
