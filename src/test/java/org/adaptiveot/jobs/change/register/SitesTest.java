package org.adaptiveot.jobs.change.register;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.survey.Box;
import org.junit.jupiter.api.Test;

class SitesTest {
  private static final Box SURVEY = new Box(0, 0, 2000, 2000);

  private final Random random = new Random(1);

  /** Ten million points along a diagonal, or everywhere if it is wide enough. */
  private Census corridor(double slope, double halfWidth) {
    return new Census(
        SURVEY,
        Stream.generate(() -> new Mark(random.nextDouble(2000), random.nextDouble(2000), 0, 1000))
            .filter(mark -> Math.abs(mark.y() - 1000 - slope * (mark.x() - 1000)) < halfWidth)
            .limit(10_000)
            .toList());
  }

  @Test
  void sitesSpreadOverAWholeSurveyAndKeepApart() {
    Sites sites = choose(corridor(0, 1000), corridor(0, 1000), SURVEY);
    assertThat(sites.wide())
        .hasSize(40)
        .allMatch(site -> sites.wide().stream().filter(site::touches).count() == 1);
    Box all = sites.wide().stream().reduce(Box::spanning).orElseThrow();
    assertThat(Math.min(all.width(), all.height())).isGreaterThan(1400);
  }

  @Test
  void aLargerSurveyGetsMoreSitesUpToALimit() {
    assertThat(sitesOf(1_000_000).wide()).hasSize(24);
    assertThat(sitesOf(20_000_000).wide()).hasSize(80);
    assertThat(sitesOf(1e11).wide()).hasSize(128);
    assertThat(sitesOf(1e11).most()).isEqualTo(sitesOf(20_000_000).most());
  }

  private Sites sitesOf(double pointsPerEpoch) {
    List<Mark> marks =
        corridor(0, 1000).marks().stream()
            .map(mark -> new Mark(mark.x(), mark.y(), 0, pointsPerEpoch / 10_000))
            .toList();
    return choose(new Census(SURVEY, marks), new Census(SURVEY, marks), SURVEY);
  }

  @Test
  void corridorsAreComparedWhereTheyCross() {
    Sites sites = choose(corridor(1, 30), corridor(-1, 30), SURVEY);
    assertThat(sites.all()).allMatch(site -> site.touches(Box.around(1000, 1000, 100)));
    assertThat(sites.wide()).anyMatch(site -> site.touches(Box.around(1000, 1000, 20)));
  }

  private static Sites choose(Census before, Census after, Box overlap) {
    return Sites.choose(before, before, after, overlap);
  }
}
