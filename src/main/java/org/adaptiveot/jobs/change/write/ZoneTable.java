package org.adaptiveot.jobs.change.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tables.JsonTable;
import org.apache.commons.lang3.stream.Streams;

/** zones.csv: the summary's zones, one on each row. */
public record ZoneTable(JsonNode zones) {
  public static final String NAME = "zones.csv";

  private static final List<String> VOLUMES =
      List.of("cut", "fill", "net", "changed", "cut_uncertainty", "fill_uncertainty");

  private static final List<String> BUDGET =
      List.of(
          "net_uncertainty",
          "budget/cut",
          "budget/fill",
          "budget/net",
          "budget/net_uncertainty",
          "budget/area",
          "budget/uncompared_share",
          "budget/mean_change",
          "budget/mean_change_uncertainty",
          "budget/net_per_year");

  /** Each column's path within a zone of summary.json. */
  public static final List<String> COLUMNS =
      Stream.of(
              List.of("name"),
              VOLUMES,
              ofGround(VOLUMES),
              List.of("area", "compared_area"),
              BUDGET,
              ofGround(BUDGET),
              List.of("aligned/cut", "aligned/fill", "aligned/net"))
          .flatMap(List::stream)
          .toList();

  /** Writes the file, if there are zones. */
  public void writeTo(Folder result) {
    if (!zones.isEmpty()) {
      result.write(NAME, new JsonTable(COLUMNS, Streams.of(zones).toList())::write);
    }
  }

  private static List<String> ofGround(List<String> paths) {
    return paths.stream().map(path -> "ground/" + path).toList();
  }
}
