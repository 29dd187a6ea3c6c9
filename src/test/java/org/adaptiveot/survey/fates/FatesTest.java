package org.adaptiveot.survey.fates;

import static org.adaptiveot.survey.objects.Planted.BARE;
import static org.adaptiveot.survey.objects.Planted.LEVEL;
import static org.adaptiveot.survey.objects.Planted.all;
import static org.adaptiveot.survey.objects.Planted.boulder;
import static org.adaptiveot.survey.objects.Planted.box;
import static org.adaptiveot.survey.objects.Planted.heap;
import static org.adaptiveot.survey.objects.Planted.third;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.adaptiveot.game.Trial;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.ObjectType;
import org.adaptiveot.survey.objects.Planted;
import org.adaptiveot.survey.objects.Region;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class FatesTest {
  private static final class Here implements Fates.Runner {
    @Override
    public <A, B> List<B> passing(List<A> values, Trial<A, B> trial) {
      return values.stream().map(trial).flatMap(Optional::stream).toList();
    }
  }

  private static List<Body> sought(
      double width, DoubleBinaryOperator before, DoubleBinaryOperator after) {
    return new Planted(1, 40, 50)
        .sheet(width, 14, LEVEL, before, after).bodies().stream().filter(Fates::isSought).toList();
  }

  private static List<Region> fates(
      int objects, double width, DoubleBinaryOperator before, DoubleBinaryOperator after) {
    List<Body> bodies = sought(width, before, after);
    assertThat(bodies).hasSize(objects);
    return Fates.of(bodies, new Here()).regions();
  }

  @Test
  void aBoulderIsKnownByItsShapeThoughAnotherLiesNearer() {
    List<Region> fates =
        fates(3, 36, boulder(1, 4, 4, 0), all(boulder(2, 10, 4, 0), boulder(1, 30, 10, 110)));
    assertThat(fates).hasSize(1);
    assertThat(fates.get(0).kind()).isEqualTo(Fate.DISPLACED);
    assertThat(fates.get(0).shift().distance(new Vector3D(26, 6, 0))).isLessThan(0.5);
    assertThat(fates.get(0).rotation()).isCloseTo(110, within(3.0));
  }

  @Test
  void lookAlikesThatCouldHaveSwappedStayUnmatched() {
    DoubleBinaryOperator twins = all(boulder(1, 4, 4, 0), boulder(1, 4, 10, 40));
    assertThat(fates(4, 24, twins, all(boulder(1, 18, 4, 90), boulder(1, 20, 10, 200)))).isEmpty();
    assertThat(fates(3, 24, twins, boulder(1, 18, 4, 90))).isEmpty();
  }

  @Test
  void lookAlikesThatEachStayedNearAreTold() {
    List<Region> fates =
        fates(
            4,
            70,
            all(boulder(1, 4, 4, 0), boulder(1, 66, 4, 40)),
            all(boulder(1, 4, 10, 90), boulder(1, 66, 10, 0)));
    assertThat(fates).hasSize(2).allMatch(one -> one.shift().distance(new Vector3D(0, 6, 0)) < 0.5);
  }

  @Test
  void aPlainBoxIsMatchedOnlyNearby() {
    assertThat(fates(2, 30, box(4, 4, 4, 2, 1), box(26, 8, 4, 2, 1))).isEmpty();
    assertThat(fates(2, 14, box(4, 4, 4, 2, 1), box(8, 3, 4, 2, 1)))
        .extracting(Region::kind)
        .containsExactly(Fate.DISPLACED);
    assertThat(fates(2, 14, box(4, 4, 4, 2, 1), box(8, 3, 4, 2, 1.15))).isEmpty();
  }

  @Test
  void aBoulderBreaksInThree() {
    DoubleBinaryOperator whole = all(third(0, 5, 7), third(1, 5, 7), third(2, 5, 7));
    List<Region> fates =
        fates(4, 30, whole, all(third(0, 13, 5), third(1, 22, 4), third(2, 20, 9)));
    assertThat(fates).hasSize(1);
    Region broken = fates.get(0);
    assertThat(broken.kind()).isEqualTo(Fate.BROKEN);
    assertThat(broken.type()).isEqualTo(ObjectType.UNKNOWN);
    assertThat(broken.parts()).hasSize(3);
    assertThat(broken.centre().getX()).isCloseTo(5, within(0.7));
    assertThat(fates(3, 30, whole, all(third(0, 13, 5), third(1, 22, 4))))
        .as("a third is missing")
        .isEmpty();
  }

  @Test
  void lumpsThatOnlyAddUpToABoulderAreNotItsFragments() {
    DoubleBinaryOperator whole = all(third(0, 5, 7), third(1, 5, 7), third(2, 5, 7));
    double half = sought(12, whole, BARE).get(0).region().volume() / 2;
    double radius = Math.cbrt(1.5 * half / Math.PI);
    DoubleBinaryOperator domes =
        (u, v) ->
            Math.sqrt(
                Math.max(
                    0, radius * radius - Math.pow(Math.hypot(u - 20, Math.abs(v - 7) - 3.5), 2)));
    assertThat(fates(3, 30, whole, domes)).isEmpty();
  }

  @Test
  void boxesArePartsOfABoxOnlyIfTheyAreAsHigh() {
    DoubleBinaryOperator whole = box(5, 7, 6, 4, 1);
    assertThat(fates(3, 20, whole, all(box(13, 3.5, 4, 3, 1), box(13, 10.5, 4, 3, 1))))
        .extracting(Region::kind)
        .containsExactly(Fate.BROKEN);
    assertThat(fates(3, 20, whole, all(box(13, 3.5, 3, 2, 2), box(13, 10.5, 4, 3, 1)))).isEmpty();
  }

  @Test
  void threeHeapsArePushedIntoOne() {
    DoubleBinaryOperator heaps = all(heap(4, 3.5, 2), heap(4, 10, 2.5), heap(28, 7, 2));
    double radius = Math.cbrt(8 + 15.625 + 8);
    List<Region> fates = fates(4, 32, heaps, heap(16, 7, radius));
    assertThat(fates).hasSize(1);
    Region heap = fates.get(0);
    assertThat(heap.kind()).isEqualTo(Fate.CONSOLIDATED);
    assertThat(heap.parts()).hasSize(3);
    assertThat(heap.volume()).isCloseTo(0.2 * Math.PI * 31.625, withinPercentage(5));
    assertThat(heap.centre().add(heap.shift()).getX()).isCloseTo(16, within(0.1));
    assertThat(fates(4, 32, heaps, heap(16, 7, 1.2 * radius))).as("more than they held").isEmpty();
  }

  @Test
  void neitherADistantRivalNorASmallBystanderChangesTheParts() {
    DoubleBinaryOperator heaps = all(heap(22, 3.5, 2.5), heap(22, 10, 2.5), boulder(4, 40, 7, 0));
    DoubleBinaryOperator merged = all(heap(30, 7, 3.2), heap(4, 7, 2.9));
    List<Region> fates = fates(5, 44, heaps, merged);
    assertThat(fates).hasSize(1);
    assertThat(fates.get(0).parts()).hasSize(2).allMatch(part -> part.centre().getX() < 23);
  }

  @Test
  void eachOfManyLookAlikesGetsOnlyAFewTrials() {
    List<Body> pair = sought(14, boulder(1, 4, 4, 0), boulder(1, 10, 10, 30));
    List<List<Body>> epochs = List.of(new ArrayList<>(), new ArrayList<>());
    for (int n = 0; n < 4000; n++) {
      Body body = pair.get(n % 2);
      Region one = body.region();
      Vector3D centre =
          one.centre()
              .add(new Vector3D(50 * Math.floorDiv(n, 100), 50 * (Math.floorDiv(n, 2) % 50), 0));
      Region copy =
          new Region(
              one.kind(),
              one.type(),
              one.outline(),
              centre,
              one.extent(),
              one.normal(),
              one.size(),
              1,
              one.shift(),
              one.shiftUncertainty(),
              0,
              one.points(),
              List.of());
      epochs
          .get(one.kind() == Fate.REMOVED ? 0 : 1)
          .add(new Body(copy, List.of((long) n), body.sample(), true, body.sheer()));
    }
    assertThat(Candidate.among(epochs.get(0), epochs.get(1)))
        .hasSizeBetween(2000, 4000 * ObjectTuning.CANDIDATES);
  }
}
