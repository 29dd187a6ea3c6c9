package org.adaptiveot.jobs.change.write;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.report.ChangeReport.Table;

/** The tables at the foot of the report, from the summary. */
record ReportTables(Summary summary) {
  List<Table> all() {
    return List.of(run());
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
