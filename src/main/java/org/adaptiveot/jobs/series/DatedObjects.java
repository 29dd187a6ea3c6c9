package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.objects.GeoJson;
import org.adaptiveot.jobs.change.objects.ObjectRows;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.tables.JsonTable;
import org.apache.commons.collections4.ListUtils;

/** The features of a series' objects.geojson, each with its interval. */
record DatedObjects(List<ObjectNode> features) {
  /** Writes objects.geojson and objects.csv. */
  void writeTo(Folder result) {
    result.writeText(GeoJson.NAME, GeoJson.HEAD + GeoJson.lines(features) + GeoJson.TAIL);
    List<String> columns = ListUtils.union(GeoJson.COLUMNS, ObjectLog.PROPERTIES);
    result.write(
        "objects.csv",
        new JsonTable(columns, features.stream().map(ObjectRows::flat).toList())::write);
  }

  /** The properties of those that an epoch is the first to show. */
  Stream<JsonNode> newIn(int epoch) {
    return features.stream()
        .map(feature -> feature.path("properties"))
        .filter(properties -> properties.path("to_epoch").asInt() == epoch);
  }

  Map<String, Long> byKind() {
    Map<String, Long> counts = new TreeMap<>();
    features.forEach(one -> counts.merge(one.at("/properties/kind").asText(), 1L, Long::sum));
    return counts;
  }
}
