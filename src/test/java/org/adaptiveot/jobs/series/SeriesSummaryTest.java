package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeriesSummaryTest {
  @Test
  void zonesHaveTheFiguresThatOnlyALaterEpochHas() throws IOException {
    String stored =
"""
{"epochs": [
  {"name": "first"},
  {"name": "kept", "since_first": {"zones": [{"name": "pit", "cut": 1.5}]}},
  {"name": "new", "since_first": {"zones": [{"name": "pit", "cut": 2.5, "budget": {"net": -2.25}}]}}]}""";

    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    SeriesSummary.zoneTable(SeriesStore.JSON.readTree(stored)).write(csv);

    List<List<String>> rows =
        csv.toString(StandardCharsets.UTF_8)
            .lines()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    int net = rows.get(0).indexOf("budget_net");
    assertThat(rows).extracting(row -> row.get(4)).containsExactly("cut", "1.5", "2.5");
    assertThat(rows).extracting(row -> row.get(net)).containsExactly("budget_net", "", "-2.25");
  }
}
