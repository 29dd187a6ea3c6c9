package org.adaptiveot.jobs.change.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.Hills;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.read.Packing;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.EpochPair;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.adaptiveot.survey.registration.RegistrationSearch;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class PatchesTest {
  private static final int MOST = 3000;

  /** The quarters of the hills, which hold about 3,750 points an epoch, and a site beside them. */
  private static final Sites SITES =
      new Sites(
          List.of(
              new Box(0, 0, 30, 30),
              new Box(30, 0, 60, 30),
              new Box(100, 0, 130, 30),
              new Box(0, 30, 30, 60),
              new Box(30, 30, 60, 60)),
          List.of(new Box(5, 40, 20, 55)),
          MOST);

  private final JavaSparkContext spark =
      JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
  private final Engine engine =
      new SparkWhenLarge(LocalSpark::session, (name, usual) -> "0")
          .forSurvey(1, new Stages(Progress.SILENT));

  /** The hills with each epoch's points dealt out to so many blocks. */
  private Patches dealt(int hands) {
    List<Block> blocks = new ArrayList<>();
    for (Side epoch : Side.values()) {
      List<double[]> all = Hills.points(epoch);
      for (int hand = 0; hand < hands; hand++) {
        Points points = new Points(0);
        for (int i = hand; i < all.size(); i += hands) {
          double[] at = all.get(i);
          points.add(Packing.steps(at[0]), Packing.steps(at[1]), Packing.steps(at[2]), 0, i);
        }
        blocks.add(new Block(epoch, points.bounds(), points.packed()));
      }
    }
    return new Patches(engine, engine.each(blocks), SITES, SITES.all(), new Origin(0, 0));
  }

  private static Registration registered(Patches patches) {
    double spacing = Scales.of(patches.wide()).spacing();
    EpochPair pair =
        new EpochPair() {
          @Override
          public Optional<Gathered> gather(Transform guess) {
            return Optional.of(new Gathered(spacing, 10, some -> patches.matchers(some, null)));
          }

          @Override
          public Patch sample() {
            throw new AssertionError("Nearly aligned epochs need no sample");
          }

          @Override
          public Area stable() {
            return Area.EVERYWHERE;
          }
        };
    return RegistrationSearch.run(pair, RegistrationModel.AUTO, Transform.IDENTITY).orElseThrow();
  }

  @Test
  void thinsFullSitesAndDropsEmptyOnes() {
    Patches patches = dealt(3);
    assertThat(patches.wide())
        .extracting(PatchStats::beforePoints)
        .containsExactly(MOST, MOST, MOST, MOST);
    assertThat(patches.narrow()).hasSize(1);
    assertThat(patches.narrow().get(0).afterSpacing()).isCloseTo(0.49, within(0.1));
  }

  @Test
  void findsOneRegistrationHoweverThePointsArriveAndLeavesNothingCached() {
    Set<Integer> cached = Set.copyOf(spark.getPersistentRDDs().keySet());
    Registration found = registered(dealt(1));
    double[] place = {30, 45, 0};
    found.forward(place);
    assertThat(new double[] {place[0] - 30, place[1] - 45, place[2]})
        .containsExactly(Hills.OFFSET, within(0.03));
    assertThat(registered(dealt(8))).usingRecursiveComparison().isEqualTo(found);
    engine.close();
    assertThat(spark.getPersistentRDDs().keySet()).isSubsetOf(cached);
  }
}
