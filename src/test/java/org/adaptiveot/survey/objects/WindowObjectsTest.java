package org.adaptiveot.survey.objects;

import static org.adaptiveot.survey.objects.Planted.BARE;
import static org.adaptiveot.survey.objects.Planted.LEVEL;
import static org.adaptiveot.survey.objects.Planted.all;
import static org.adaptiveot.survey.objects.Planted.box;
import static org.adaptiveot.survey.objects.Planted.heap;
import static org.adaptiveot.survey.objects.Planted.tipped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Scan;
import org.adaptiveot.survey.detect.Scan.Point;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;

class WindowObjectsTest {
  /** The volume of a {@link #scar}. */
  private static final double SCAR = 2.0 / 3 * Math.PI * 4 * 0.7;

  /** A hollow with a radius of 2 m and a depth of 0.7 m. */
  private static DoubleBinaryOperator scar(double x, double y) {
    return (u, v) -> -0.7 * Math.max(0, 1 - Math.pow(Math.hypot(u - x, v - y) / 2, 4));
  }

  private static Region only(List<Body> bodies) {
    assertThat(bodies).hasSize(1);
    return bodies.get(0).region();
  }

  @ParameterizedTest
  @CsvSource({"10, 10", "8, 80", "80, 8"})
  void measuresABoxOnASlope(double first, double second) {
    DoubleBinaryOperator slope = (u, v) -> 0.1 * u - 0.05 * v;
    Region box =
        only(
            new Planted(1, first, second)
                .sheet(16, 16, LEVEL, slope, all(slope, box(8, 8, 6, 4, 1.5)))
                .bodies());
    assertThat(box.kind()).isEqualTo(Fate.APPEARED);
    assertThat(box.volume()).isCloseTo(36, withinPercentage(10));
    assertThat(box.size().height()).isCloseTo(1.5, within(0.1));
    assertThat(box.size().area()).isCloseTo(24, withinPercentage(10));
    assertThat(box.outline().getArea()).isBetween(box.size().area(), 32.0);
    assertThat(box.confidence()).isBetween(0.8, 1.0);
    assertThat(box.centre().distance(new Vector3D(8, 8, 0.4 + 0.75))).isLessThan(0.2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 30, 60, 90, 120, 180})
  void aFallMeasuresTheSameHoweverItsFaceIsTipped(double degrees) {
    Planted.Frame frame = tipped(degrees);
    Region fall = only(new Planted(2, 100, 100).sheet(8, 8, frame, BARE, scar(4, 4)).bodies());
    assertThat(fall.kind()).isEqualTo(Fate.REMOVED);
    assertThat(fall.type()).isEqualTo(ObjectType.GROUND);
    assertThat(fall.volume()).isCloseTo(SCAR, withinPercentage(3));
    assertThat(fall.size().depth()).isCloseTo(0.7, within(0.1));
    assertThat(fall.size().surfaceArea()).isCloseTo(4 * Math.PI, withinPercentage(12));
    assertThat(fall.normal().distance(frame.apply(Vector3D.PLUS_K))).isLessThan(0.03);
    assertThat(fall.centre().distance(frame.apply(new Vector3D(4, 4, -0.28)))).isLessThan(0.05);
  }

  @Test
  void aShallowRimCountsThoughItsPointsAreNotClassed() {
    Region heap = only(new Planted(3, 16, 16).sheet(10, 10, LEVEL, BARE, heap(5, 5, 2)).bodies());
    // What stands a spacing clear holds 89% of it.
    assertThat(heap.volume()).isCloseTo(1.6 * Math.PI, withinPercentage(4));
  }

  @Test
  void whatLiesOverOneSpotOfThePlanStaysApart() {
    Planted.Frame crown = place -> new Vector3D(place.getX(), place.getY(), 5 - place.getZ());
    List<Body> tunnel =
        new Planted(4, 64, 64)
            .sheet(8, 8, crown, BARE, scar(4, 4))
            .sheet(8, 8, LEVEL, BARE, scar(4, 4))
            .bodies();
    List<Body> cliff =
        new Planted(5, 64, 64).sheet(8, 12, tipped(90), BARE, all(scar(4, 3), scar(4, 9))).bodies();
    for (List<Body> two : List.of(tunnel, cliff)) {
      assertThat(two)
          .hasSize(2)
          .allSatisfy(
              body -> assertThat(body.region().volume()).isCloseTo(SCAR, withinPercentage(4)));
    }
  }

  @Test
  void roofsAtTwoHeightsAreOneHouseThoughNoWallWasScanned() {
    DoubleBinaryOperator house = all(box(10, 10, 12, 8, 4), box(10, 10, 4, 4, 9));
    Region region = only(new Planted(6, 10, 10).sheet(20, 20, LEVEL, house, BARE).bodies());
    assertThat(region.volume()).isCloseTo(384 + 144, withinPercentage(5));
  }

  @Test
  void aLiningThatRunsAllAroundATunnelHasTheVolumeOfItsRing() {
    Planted.Frame bore =
        place ->
            new Vector3D(
                (3 - place.getZ()) * Math.cos(place.getY() / 3),
                place.getX(),
                (3 - place.getZ()) * Math.sin(place.getY() / 3));
    Region ring =
        only(
            new Planted(7, 100, 100)
                .sheet(8, 6 * Math.PI, bore, BARE, (u, v) -> Math.abs(u - 4) < 2.5 ? 0.2 : 0)
                .bodies());
    assertThat(ring.volume()).isCloseTo(5 * Math.PI * (9 - 2.8 * 2.8), withinPercentage(8));
    assertThat(ring.size().surfaceArea()).isCloseTo(5 * 2 * Math.PI * 2.8, withinPercentage(10));
  }

  @Test
  void aSpecimenAHundredTimesSmallerGivesTheSameObject() {
    Region fall =
        only(
            new Planted(2, 100, 100)
                .scaled(0.01)
                .sheet(8, 8, tipped(90), BARE, scar(4, 4))
                .bodies());
    assertThat(fall.volume()).isCloseTo(SCAR * 1e-6, withinPercentage(3));
  }

  @Test
  void theUncertaintyCoversTheErrorAndGrowsOverAShadow() {
    int covered = 0;
    double widest = 0;
    for (int seed = 0; seed < 40; seed++) {
      Region box =
          only(new Planted(seed, 12, 12).sheet(10, 10, LEVEL, box(5, 5, 5, 4, 2), BARE).bodies());
      covered += Math.abs(box.volume() - 40) < box.size().volumeUncertainty() ? 1 : 0;
      widest = Math.max(widest, box.size().volumeUncertainty());
    }
    assertThat(covered).isGreaterThanOrEqualTo(36);
    assertThat(widest).isLessThan(5.5);

    DoubleBinaryOperator shadowed =
        (u, v) -> Math.hypot(u - 4, v - 4) < 1.5 ? Double.NaN : scar(4, 4).applyAsDouble(u, v);
    Region half = only(new Planted(8, 100, 100).sheet(8, 8, tipped(90), BARE, shadowed).bodies());
    assertThat(half.size().volumeUncertainty())
        .isGreaterThan(Math.abs(half.volume() - SCAR))
        .isGreaterThan(0.1 * SCAR);
  }

  @Test
  void theTypeComesFromTheClassesOrElseFromTheShape() {
    Random leaves = new Random(1);
    Map<ObjectType, DoubleBinaryOperator> shapes =
        Map.of(
            ObjectType.BUILDING,
                (u, v) ->
                    box(6, 6, 8, 5, 4 - 0.5 * Math.abs(0.8 * (v - 6) - 0.6 * (u - 6)))
                        .applyAsDouble(u, v),
            ObjectType.GROUND, heap(6, 6, 4),
            ObjectType.VEGETATION,
                (u, v) -> Math.hypot(u - 6, v - 6) < 3 ? leaves.nextDouble(3, 7) : 0,
            ObjectType.UNKNOWN,
                (u, v) -> Math.sqrt(Math.max(0, 4 - Math.pow(Math.hypot(u - 6, v - 6), 2))));
    shapes.forEach(
        (type, shape) ->
            assertThat(
                    only(new Planted(9, 40, 40)
                            .rough(type == ObjectType.VEGETATION)
                            .sheet(12, 12, LEVEL, shape, BARE)
                            .bodies())
                        .type())
                .isEqualTo(type));
    assertThat(
            only(new Planted(9, 40, 40)
                    .classed(4)
                    .sheet(12, 12, LEVEL, heap(6, 6, 4), BARE)
                    .bodies())
                .type())
        .isEqualTo(ObjectType.VEGETATION);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100})
  void anObjectIsTheSameWhereverWindowsCutIt(double degrees) {
    DoubleBinaryOperator ring = (u, v) -> Math.abs(Math.hypot(u - 15, v - 15) - 9) < 2 ? 3 : 0;
    Planted scene =
        new Planted(10, 10, 10)
            .sheet(30, 30, tipped(degrees), BARE, all(ring, box(15, 15, 3, 3, 1)));
    List<Body> whole = scene.bodies();
    List<Body> cut = scene.bodiesInWindows(2.5, 7, 15, 26.5);
    assertThat(cut).hasSize(2).hasSameSizeAs(whole);
    assertThat(cut.get(0).pieces()).hasSizeGreaterThan(3);
    for (int n = 0; n < 2; n++) {
      Region region = cut.get(n).region();
      assertThat(region.outline()).isEqualTo(whole.get(n).region().outline());
      assertThat(region.points()).isEqualTo(whole.get(n).region().points());
      assertThat(region.volume()).isCloseTo(whole.get(n).region().volume(), withinPercentage(0.01));
      assertThat(cut.get(n).sample().places()).isEqualTo(whole.get(n).sample().places());
    }
    assertThat(cut.get(0).region().volume()).isCloseTo(3 * Math.PI * 72, withinPercentage(5));
  }

  @Test
  void aLeaningWallSweepsItsMotionAcrossTheFaceAndASpeckOfMotionIsNotListed() {
    Planted wall = new Planted(3, 60, 60).sheet(10, 8, Planted.tipped(90), BARE, BARE);
    Region slab = only(wall.pushedOut(0.05, place -> true).bodies());
    assertThat(slab.kind()).isEqualTo(Fate.MOVED);
    assertThat(slab.volume()).isCloseTo(10 * 8 * 0.05, withinPercentage(5));

    Vector3D middle = Planted.tipped(90).apply(new Vector3D(5, 4, 0));
    assertThat(wall.pushedOut(0.05, place -> place.distance(middle) < 0.3).bodies()).isEmpty();
  }

  @Test
  void whatStandsBesideAnObjectUnclassedIsNoRim() {
    DoubleBinaryOperator hedge = (u, v) -> u > 6 && u < 8 ? 3 : 0;
    DoubleBinaryOperator shed = (u, v) -> u > 3 && u <= 6 && Math.abs(v - 6) < 2 ? 1 : 0;
    Planted scans = new Planted(4, 60, 60).sheet(12, 12, LEVEL, all(shed, hedge), BARE);
    assertThat(only(scans.unclassedWhere(place -> place.getX() > 6).bodies()).volume())
        .isCloseTo(12, withinPercentage(20));
  }

  @Test
  void groundThatSankIsOneMovedObject() {
    Function<Point, Point> sink = p -> p.within(4, 4, 12, 12) ? new Point(0, 0, -0.4) : Point.ZERO;
    DetectionSettings settings = Scan.settings(4.5);
    Epoch before = new Scan(1, 40).ground(16, 16, (x, y) -> 5).first(sink, settings);
    Epoch after = new Scan(2, 40).ground(16, 16, (x, y) -> 5).second(sink, settings);
    WindowObjects found =
        WindowObjects.of(Detection.of(before, after, settings), settings, Box.EVERYWHERE);
    Region bowl = only(PieceLinks.of(List.of()).join(found.pieces(), settings));
    assertThat(bowl.kind()).isEqualTo(Fate.MOVED);
    assertThat(bowl.size().area()).isEqualTo(64);
    assertThat(bowl.size().surfaceArea()).isCloseTo(64, withinPercentage(8));
    assertThat(bowl.volume()).isCloseTo(64 * 0.4, within(1e-6));
    assertThat(bowl.shift().getZ()).isCloseTo(-0.4, within(1e-6));
    assertThat((double) bowl.points()).isCloseTo(2 * 40 * 64, withinPercentage(5));
  }

  @Test
  void outlinesOfRandomCellsAreValidAndHaveTheirArea() {
    Epoch corners = new Scan(1, 1).add(-10, -10, 0).add(9, 9, 0).still(Scan.settings(1));
    ColumnGrid grid =
        new ColumnGrid(Findings.blank(corners, Change.REMOVED), Facet.plumb(new int[] {0, 1}), 1);
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      BitSet cells = new BitSet();
      for (int cell = 0; cell < grid.size; cell++) {
        cells.set(
            cell,
            Math.abs(grid.lineOf(cell)) < 10
                && Math.abs(grid.rowOf(cell)) < 10
                && random.nextDouble() < 0.65);
      }
      Geometry outline = Outline.of(grid, cells);
      assertThat(outline.isValid()).as("%s", outline).isTrue();
      assertThat(outline.getArea()).isEqualTo(cells.cardinality());
    }
  }
}
