package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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
  void theFirstVersionOpensWhole() throws IOException {
    Summary summary = Summary.parse(firstVersion(), "summary.json");
    assertThat(summary.converged()).isTrue();
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.tree()).isEqualTo(new ObjectMapper().readTree(firstVersion()));
  }

  /** Later releases may add keys, and a number stays a number. */
  static void assertKeepsTheFirstVersionsKeys(JsonNode written) throws IOException {
    assertKept("", new ObjectMapper().readTree(firstVersion()), written);
  }

  private static void assertKept(String path, JsonNode old, JsonNode written) {
    assertThat(written.isMissingNode()).as(path).isFalse();
    if (!old.isNull() && !written.isNull()) {
      assertThat(written.getNodeType()).as(path).isEqualTo(old.getNodeType());
    }
    if (!path.equals("/timings")) {
      old.properties()
          .forEach(
              key ->
                  assertKept(
                      path + "/" + key.getKey(), key.getValue(), written.path(key.getKey())));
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
