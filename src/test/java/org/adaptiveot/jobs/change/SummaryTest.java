package org.adaptiveot.jobs.change;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
  void theFirstVersionOpensAndEveryKeyOfItIsStillWritten() throws IOException {
    Summary summary = Summary.parse(firstVersion(), "summary.json");
    assertThat(summary.converged()).isTrue();
    assertThat(summary.facts().get(0).value()).startsWith("+0.");
    ObjectMapper json = new ObjectMapper();
    var written = json.readTree(summary.toJson());
    json.readTree(firstVersion())
        .properties()
        .forEach(key -> assertThat(written.path(key.getKey())).isEqualTo(key.getValue()));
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
