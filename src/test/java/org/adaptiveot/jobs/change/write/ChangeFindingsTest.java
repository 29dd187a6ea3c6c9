package org.adaptiveot.jobs.change.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.adaptiveot.report.Conclusions;
import org.junit.jupiter.api.Test;

class ChangeFindingsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String QUIET =
      """
      {"status": "done", "settings": {"align": false},
       "registration": {"model": "shift", "scale": 1, "horizontal_uncertainty": 0.02, "vertical_uncertainty": 0.01},
       "points": {"before": 500, "after": 500}, "counts": {"before": {"unknown": 30}}, "objects": {},
       "volumes": {"cut": 1, "fill": 2, "changed": 3, "cut_uncertainty": 4, "fill_uncertainty": 5}}""";
  private static final String ONE_LOSS =
      """
      {"objects": {"removed": 1},
       "volumes": {"cut": 1000.04, "changed": 1002, "ground": {"cut": 0.0153, "changed": 0.0153}}}""";

  private static Conclusions of(String changes, String... objects) throws IOException {
    JsonNode summary = JSON.readerForUpdating(JSON.readTree(QUIET)).readValue(changes);
    List<JsonNode> listed =
        JSON.readerForListOf(JsonNode.class).readValue(List.of(objects).toString());
    return new ChangeFindings(summary, listed, 0.0312).write();
  }

  private static String removed(String type) {
    return "{\"id\": 1, \"kind\": \"removed\", \"type\": \"%s\", \"volume\": 990, \"volume_uncertainty\": 12.3}"
        .formatted(type);
  }

  @Test
  void volumesWithinTheirUncertaintyAreNoChange() throws IOException {
    Conclusions found = of("{\"offset\": [0.001, 0, 0]}");
    assertThat(found.headline()).startsWith("No change was found");
    assertThat(String.join(" ", found.trust()))
        .contains("1 ± 20 mm east", "too small to tell from none", "under 31 mm", "3.0% could not");
    assertThat(found.advice()).isEmpty();
  }

  @Test
  void treesAreNamedFirstAndKeptOutOfTheGroundsFigures() throws IOException {
    Conclusions found = of(ONE_LOSS, removed("vegetation"));
    assertThat(found.headline())
        .startsWith("Nearly all of the changed volume is trees")
        .doesNotContain("1,000");
    assertThat(found.what().get(0)).endsWith("no. 1 (removed vegetation), of 990 ± 12 m³.");
  }

  @Test
  void theGroundHasItsOwnFiguresBesideObjectsOfUnknownType() throws IOException {
    assertThat(of(ONE_LOSS, removed("unknown")).howMuch())
        .satisfiesExactly(
            ground -> assertThat(ground).startsWith("The ground alone: 0.0153 m³ of cut"),
            all -> assertThat(all).startsWith("With what stands on it included: 1,000.0 ± 4.0 m³"));
  }

  @Test
  void theZoneThatChangedMostIsNamedWithNoMoreDigitsThanAreKnown() throws IOException {
    Conclusions found =
        of(
            """
        {"zones": [{"name": "Snow", "budget": {"net": 5, "net_uncertainty": 1}},
                   {"name": "Ice", "budget": {"net": -36498570, "net_uncertainty": 4728828}}]}""");
    assertThat(found.howMuch())
        .contains("In 'Ice' the net is −36,500,000 ± 4,700,000 m³, the largest of 2 zones.");
  }

  @Test
  void fallsOfGroundFromAFaceAreNotContradictedByTheGroundsHeights() throws IOException {
    assertThat(of(ONE_LOSS, removed("ground")).text())
        .contains("lost 1,000.0 ± 4.0 m³")
        .doesNotContain("0.0153", "ground alone");
  }

  @Test
  void aDisplacedObjectsWayIsNotTheMotionOfARegion() throws IOException {
    assertThat(of("{\"objects\": {\"displaced\": 2}, \"motion\": {\"largest\": 29.28}}").text())
        .contains("2 objects changed place")
        .doesNotContain("29", "moved");
  }

  @Test
  void aThinChangeTheCheckPointsAndAnUnmeasuredErrorAreTold() throws IOException {
    Conclusions found =
        of(
            """
        {"volumes": {"budget": {"net": -310, "net_uncertainty": 45, "net_per_year": -155}},
         "error_model": {"measured_on": "unknown"},
         "check_points": {"before": {"count": 2, "rms": 0.0123}, "after": {"count": 1, "rms": 0.25}}}""");
    assertThat(found.headline()).isEqualTo("The surface changed thinly, by −310 ± 45 m³ in all.");
    assertThat(found.howMuch().get(1)).contains("−155 ± 22 m³ a year");
    assertThat(String.join(" ", found.trust()))
        .contains("may be too small", "2 check points", "12.3 mm before and 250.0 mm after")
        .doesNotContain("19 times");
  }

  @Test
  void theTransformIsStatedWithWhatWasDoneAndFlagsStayInTheAdvice() throws IOException {
    Conclusions out = of("{\"offset\": [-0.3, 0, 0.12], \"settings\": {\"align\": true}}");
    assertThat(out.trust().get(0))
        .contains("0.300 ± 0.020 m west and 0.120 ± 0.010 m higher", "removed");

    Conclusions doubt =
        of(
            "{\"offset\": [0, 0, -0.12], \"volumes\": {\"aligned\": {\"cut\": 7.5, \"fill\": 250}}}");
    assertThat(doubt.trust().get(0))
        .contains("lower", "left in", "7.50 m³ of cut (lost) and 250 m³ of fill")
        .doesNotContain("--");
    assertThat(doubt.advice().get(0)).contains("--align", "--no-align");
  }
}
