package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.write.Summary;
import org.junit.jupiter.api.Test;

class SummaryTest {
  /** The demo's summary as the first release wrote it. It is never regenerated. */
  private static String firstVersion() throws IOException {
    try (var in = SummaryTest.class.getResourceAsStream("summary-1.json")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void theFirstVersionOpensAndEveryKeyOfItIsStillWritten() throws IOException {
    Summary summary = Summary.parse(firstVersion(), "summary.json");
    assertThat(summary.converged()).isTrue();
    assertThat(summary.offset().get(0)).isPositive();
    ObjectMapper json = new ObjectMapper();
    var written = json.readTree(summary.toJson());
    ((ObjectNode) written.get("objects")).remove(List.of("displaced", "broken", "consolidated"));
    json.readTree(firstVersion())
        .properties()
        .forEach(key -> assertKept(key.getValue(), written.path(key.getKey())));
    // Its offset and tilt, as a matrix: at the centre they give the offset.
    List<Double> matrix = summary.registration().matrix();
    assertThat(matrix.get(8) * 512091 + matrix.get(9) * 5148061 + matrix.get(11))
        .isCloseTo(summary.offset().get(2), within(1e-9));
  }

  /** Later releases may add keys. */
  private static void assertKept(JsonNode old, JsonNode written) {
    if (old.isObject()) {
      old.properties().forEach(key -> assertKept(key.getValue(), written.path(key.getKey())));
    } else {
      assertThat(written).isEqualTo(old);
    }
  }

  @Test
  void aNewerOrDamagedOneIsRefused() throws IOException {
    String newer = firstVersion().replace("\"version\" : 1", "\"version\" : 2");
    assertThatThrownBy(() -> Summary.parse(newer, "summary.json"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("summary.json has version 2");
    for (String damaged : new String[] {"", "null", "{}", firstVersion().substring(0, 200)}) {
      assertThatThrownBy(() -> Summary.parse(damaged, "summary.json"))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("summary.json is damaged");
    }
  }
}
