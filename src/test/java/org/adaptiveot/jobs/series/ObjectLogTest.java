package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.series.History;
import org.junit.jupiter.api.Test;

class ObjectLogTest {
  private final ObjectLog log = new ObjectLog();
  private final Sightings sightings = new Sightings();

  /** A slab of a cliff, 2 m high and 1 m deep, from one x to another. */
  private static FoundObject slab(String kind, double west, double east, double z) {
    double area = 2 * (east - west);
    ObjectNode feature = SeriesStore.JSON.createObjectNode();
    ObjectNode properties = feature.putObject("properties").put("kind", kind);
    properties.put("x", (west + east) / 2).put("y", 0.5).put("z", z);
    properties.put("surface_area", area).put("volume", area).put("points", 100 * area);
    ArrayNode ring = feature.putObject("geometry").putArray("coordinates").addArray().addArray();
    for (double[] corner : new double[][] {{west, 0}, {east, 0}, {east, 1}, {west, 1}, {west, 0}}) {
      ring.addArray().add(corner[0]).add(corner[1]);
    }
    return FoundObject.of(feature, 0.1);
  }

  private List<JsonNode> events() {
    return log.dated(sightings, k -> new ObjectLog.When(k, "scan " + k, null)).stream()
        .map(one -> one.get("properties"))
        .toList();
  }

  private List<String> intervals() {
    return events().stream().map(one -> one.get("from_epoch") + "-" + one.get("to_epoch")).toList();
  }

  @Test
  void aScarIsOneEventThoughLaterScansMissItOrSeeItInPieces() {
    log.add(List.of());
    log.add(List.of(slab("removed", 0, 4, 10)));
    log.add(List.of());
    log.add(List.of(slab("removed", 0, 1.9, 10), slab("removed", 2.1, 4, 10)));
    log.add(List.of(slab("removed", 0, 4.3, 10)));

    assertThat(intervals()).containsExactly("1-2");
    assertThat(events().get(0).get("last_epoch").asInt()).isEqualTo(5);
  }

  @Test
  void aFallAboveAnOldScarIsNewAndOneBesideItExtendsIt() {
    log.add(List.of(slab("removed", 0, 4, 10)));
    log.add(List.of(slab("removed", 0, 4, 10), slab("removed", 0, 4, 16)));
    log.add(List.of(slab("removed", 0, 7, 10), slab("removed", 0, 4, 16)));
    log.add(List.of(slab("removed", 0, 7, 10), slab("removed", 0, 4, 16)));

    assertThat(intervals()).containsExactly("0-1", "1-2", "2-3");
    JsonNode growth = events().get(2);
    assertThat(growth.get("extends").asInt()).isEqualTo(1);
    assertThat(growth.get("volume").asDouble()).isCloseTo(6, within(1e-9));
    assertThat(growth.get("x").asDouble()).isCloseTo(5.5, within(1e-6));
  }

  private static FoundObject carried(String kind, double east) {
    FoundObject object = slab(kind, 0, 2, 0);
    ((ObjectNode) object.feature().get("properties")).put("dx", east);
    return object;
  }

  @Test
  void aBoulderIsOneEventForEachJourneyThoughAScanFailsToMatchItsEnds() {
    log.add(List.of(carried("displaced", 10)));
    log.add(List.of(slab("removed", 0, 2, 0), slab("appeared", 10, 12, 0)));
    log.add(List.of(carried("displaced", 10.1)));
    log.add(List.of(carried("displaced", 30)));

    assertThat(intervals()).containsExactly("0-1", "3-4");
  }

  @Test
  void whatWasGoneAndTurnsUpInPiecesIsASecondEvent() {
    FoundObject broken = slab("broken", 0, 2, 0);
    ArrayNode parts = ((ObjectNode) broken.feature().get("properties")).putArray("part_list");
    parts.addObject().put("x", 6.5).put("y", 0.5);
    parts.addObject().put("x", 9.5).put("y", 0.5);
    log.add(List.of(slab("removed", 0, 2, 0)));
    log.add(List.of(broken));
    log.add(
        List.of(slab("removed", 0, 2, 0), slab("appeared", 6, 7, 0), slab("appeared", 9, 10, 0)));

    assertThat(intervals()).containsExactly("0-1", "1-2");
    assertThat(events().get(1).get("kind").asText()).isEqualTo("broken");
  }

  @Test
  void movingGroundThatSpreadsIsOneEventInItsLatestShape() {
    log.add(List.of(slab("moved", 0, 4, 0)));
    log.add(List.of(slab("moved", 0, 5, 0), slab("moved", 9, 12, 0)));
    log.add(List.of(slab("moved", 0, 14, 0)));

    assertThat(intervals()).containsExactly("0-1");
    assertThat(events().get(0).get("x").asDouble()).isEqualTo(7);
  }

  @Test
  void theHistoriesMoveAnIntervalPastEpochsThatWereBlindOrMadeNoObject() {
    IntStream.range(1, 6).forEach(k -> log.add(List.of()));
    log.add(List.of(slab("removed", 0, 4, 10)));
    History history = new History(new double[] {0, 1, 2, 3, 4, 5, 6});
    double[] distances = {0, 0, 0.01, Double.NaN, -0.9, Double.NaN, -1};
    System.arraycopy(distances, 0, history.distance, 0, distances.length);
    history.change[6] = Change.REMOVED.code();
    sightings.add(new Sightings.Finder(log.probes()), new double[] {2, 0.5, 10}, history);

    assertThat(intervals()).containsExactly("2-4");
  }
}
