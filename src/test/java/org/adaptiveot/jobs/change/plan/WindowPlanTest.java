package org.adaptiveot.jobs.change.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.plan.WindowPlan.Window;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.survey.Box;
import org.junit.jupiter.api.Test;

class WindowPlanTest {
  private final Random random = new Random(1);

  private List<Mark> square(double corner, double side, int count) {
    return Stream.generate(
            () ->
                new Mark(
                    corner + side * random.nextDouble(), corner + side * random.nextDouble(), 0, 1))
        .limit(count)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Window owner(WindowPlan plan, double x, double y) {
    List<Window> near = new ArrayList<>();
    plan.visit(Box.around(x, y, 1), near::add);
    near.removeIf(window -> !plan.core(window).holds(x, y));
    assertThat(near).as("the owners of %s, %s", x, y).hasSize(1);
    return near.get(0);
  }

  @Test
  void everyPlaceHasOneOwnerEvenOnEdgesThatAreNoRoundNumbers() {
    WindowPlan plan = new WindowPlan(square(-50, 100, 1000), 7, 0.1, 3.3, 1);
    for (int step = -1500; step < 1500; step++) {
      Box core = plan.core(owner(plan, step / 10.0, random.nextInt(-1500, 1500) / 10.0));
      owner(plan, core.east(), core.north());
      owner(plan, Math.nextDown(core.west()), core.south());
    }
  }

  @Test
  void aDensePatchGetsSmallerWindowsWithAsManyPoints() {
    List<Mark> marks = square(0, 1000, 8000);
    marks.addAll(square(300, 100, 8000));
    WindowPlan plan = new WindowPlan(marks, 16, 0.5, 2000, 15);
    Map<Window, Long> counts =
        marks.stream()
            .collect(
                Collectors.groupingBy(
                    mark -> owner(plan, mark.x(), mark.y()), Collectors.counting()));
    assertThat(counts.values()).hasSize(16).allMatch(count -> count > 900 && count < 1100);
    assertThat(plan.isCrowded(owner(plan, 350, 350))).isTrue();
    assertThat(plan.isCrowded(owner(plan, 900, 900))).isFalse();
  }

  @Test
  void aStrayPointGetsAWindowOfItsOwnAndLeavesTheRestWhole() {
    List<Mark> marks = square(0, 100, 1000);
    marks.add(new Mark(-5e6, 4e9, 0, 1));
    WindowPlan plan = new WindowPlan(marks, 1, 0.5, 600, 15);
    assertThat(plan.core(owner(plan, -5e6, 4e9)).width()).isEqualTo(600);
    assertThat(owner(plan, 0, 0)).isEqualTo(owner(plan, 100, 100));
  }
}
