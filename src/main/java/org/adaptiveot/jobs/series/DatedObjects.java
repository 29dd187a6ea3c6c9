package org.adaptiveot.jobs.series;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The features of a series' objects.geojson, each with its interval. */
record DatedObjects(List<ObjectNode> features) {
  void write(OutputStream out) throws IOException {
    String separator = "\n";
    out.write(bytes("{\"type\":\"FeatureCollection\",\"features\":["));
    for (ObjectNode feature : features) {
      out.write(bytes(separator + feature));
      separator = ",\n";
    }
    out.write(bytes("]}\n"));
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

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
