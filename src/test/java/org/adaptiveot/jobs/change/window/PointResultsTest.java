package org.adaptiveot.jobs.change.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.window.PointResults.Reply;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;
import org.adaptiveot.survey.registration.Registration;
import org.junit.jupiter.api.Test;

class PointResultsTest {
  private static final double[] EASTINGS = {-3, -2, -1, 0, 1, 2};

  /** A window with a band of two metres gives one value for everything. */
  private static Reply reply(Box core, float value) {
    Points points = new Points(0);
    Arrays.stream(EASTINGS).forEach(x -> points.add(Packing.steps(x), 0, 0, 0, points.size()));
    Distinct distinct = Distinct.of(points, new Origin(0, 0));
    Motions motions = Motions.none(points.size());
    Findings findings =
        Findings.blank(new Epoch(new Pyramid(distinct.cloud(), 1), motions), Change.REMOVED);
    Arrays.fill(motions.dx(), value);
    Arrays.fill(findings.distance(), value);
    return PointResults.replies(
            points, distinct.placeOf(), findings, core, Registration.NONE, 2, 1e-4, false)
        .get(0);
  }

  @Test
  void motionFadesAcrossAnEdgeWhileDistanceComesFromTheOwner() {
    PointResults results =
        results(reply(new Box(0, -9, 9, 9), 32), reply(new Box(-9, -9, 0, 9), 0));
    // 3t² - 2t³ is 5/32 at a quarter.
    assertThat(column(results, Dimension.DX)).containsExactly(0, 0, 5, 16, 27, 32);
    assertThat(column(results, Dimension.DISTANCE)).containsExactly(0, 0, 0, 32, 32, 32);
  }

  @Test
  void aMissingValueStaysMissingAndAMissingPointIsAFault() {
    Reply east = reply(new Box(0, -9, 9, 9), Float.NaN);
    assertThatIllegalStateException().isThrownBy(() -> results(east));
    assertThat(column(results(east, reply(new Box(-9, -9, 0, 9), 1)), Dimension.DISTANCE)[3])
        .isNaN();
  }

  private static PointResults results(Reply... replies) {
    return new PointResults(EASTINGS.length, 1e-4, List.of(replies).iterator());
  }

  private static double[] column(PointResults results, Dimension dimension) {
    return IntStream.range(0, EASTINGS.length)
        .mapToDouble(i -> results.get(dimension.index(), i))
        .toArray();
  }
}
