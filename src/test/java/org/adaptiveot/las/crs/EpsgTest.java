package org.adaptiveot.las.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.las.crs.SurveyFrame.Footprint;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;

/** The registry against PROJ's. With {@code -Dgrids.step=1} it takes every grid. */
class EpsgTest {
  private static final String PEER = "src/test/python/crs_peer.py";
  private static final double METRES_PER_DEGREE = 111_000;

  /** Grids on classical datums, in feet, or with other axes, that are easily got wrong. */
  private static final String AWKWARD =
      "2056 21781 31467 31468 23030 23700 3844 2169 2039 6991 27200 20255 20790 29193 27572 27561"
          + " 5174 3168 8353 5514 5513 8044 22275 24047 2062 3167 26932 2100 3405";

  private enum Outcome {
    PLACED,
    PLACED_WHERE_PROJ_CANNOT,
    WARNED_OF_DATUM,
    WARNED_OF_GRID,
    WRONG
  }

  /** What PROJ says of one point in one grid. */
  private record Answer(String code, double[] numbers, String esri) {
    static Answer of(String line) {
      String[] cells = line.split("\t", -1);
      return new Answer(
          cells[0],
          Stream.of(cells).skip(1).limit(8).mapToDouble(Double::parseDouble).toArray(),
          cells[9]);
    }

    double unit() {
      return numbers[0];
    }

    double[] point() {
      return new double[] {numbers[3], numbers[4], 0};
    }

    double metresFromOwnDegrees(double[] longitude, double[] latitude) {
      return metres(longitude[0] - numbers[1], latitude[0] - numbers[2]);
    }

    double metresFromWgs84(double[] longitude, double[] latitude) {
      return metres(longitude[0] - numbers[5], latitude[0] - numbers[6]);
    }

    /** NaN if PROJ knows no shift here. */
    double accuracy() {
      return numbers[7];
    }

    private double metres(double east, double north) {
      double across = Math.IEEEremainder(east, 360) * Math.cos(Math.toRadians(numbers[2]));
      return METRES_PER_DEGREE * Math.hypot(across, north);
    }
  }

  private final List<String> faults = new ArrayList<>();

  @Test
  void everyGridHasItsUnitAndEitherItsPlaceOrAWarning() {
    Stream<Object> command = Stream.of(PEER, "survey", Integer.getInteger("grids.step", 25));
    List<Answer> answers =
        Needs.python(Stream.concat(command, Stream.of(AWKWARD.split(" "))).toArray())
            .lines()
            .map(Answer::of)
            .toList();
    Map<Outcome, Integer> byCode = new EnumMap<>(Outcome.class);
    Map<Outcome, Integer> byEsri = new EnumMap<>(Outcome.class);

    for (Answer answer : answers) {
      Crs keys = CrsTest.keys("", 1024, 1, 3072, Integer.parseInt(answer.code));
      byCode.merge(judge(answer, keys, "code"), 1, Integer::sum);
      if (!answer.esri.isEmpty()) {
        byEsri.merge(judge(answer, CrsTest.keys(answer.esri), "Esri's WKT"), 1, Integer::sum);
      }
    }

    System.out.println("By code: " + byCode + "\nIn Esri's WKT: " + byEsri);
    assertThat(faults).isEmpty();
    assertThat(answers).hasSizeGreaterThan(200);
    assertThat(byCode.get(Outcome.PLACED)).isGreaterThan(answers.size() * 7 / 10);
    assertThat(byEsri.get(Outcome.PLACED)).isGreaterThan(answers.size() * 7 / 10);
  }

  @Test
  void everyHeightSystemHasItsUnitAndEveryDepthAWarning() {
    List<String> lines = Needs.python(PEER, "heights").lines().toList();

    assertThat(lines).hasSizeGreaterThan(700);
    for (String line : lines) {
      String[] cells = line.split("\t", -1);
      int code = Integer.parseInt(cells[0]);
      boolean compound = cells[1].equals("COMPOUND_CRS");
      Crs crs = compound ? CrsTest.keys("", 3072, code) : CrsTest.keys("", 3072, 32617, 4096, code);
      if (Epsg.hasOtherAngles(code)) {
        assertThat(crs.warnings()).as(line).isNotEmpty();
        continue;
      }
      assertThat(crs.verticalUnit().metres())
          .as(line)
          .isCloseTo(Double.parseDouble(cells[3]), within(1e-9));
      assertThat(crs.warnings().stream().anyMatch(text -> text.contains("is a depth")))
          .as(line)
          .isEqualTo(cells[4].equals("down"));
      if (compound && !crs.isGeographic()) {
        assertThat(crs.horizontal().unitOrMetre().metres())
            .as(line)
            .isCloseTo(Double.parseDouble(cells[2]), within(1e-9));
      }
    }
  }

  private Outcome judge(Answer answer, Crs crs, String form) {
    String name = answer.code + " by " + form;
    LengthUnit unit = crs.horizontal().unit();
    if (unit == null || Math.abs(unit.metres() / answer.unit() - 1) > 1e-9) {
      return fault(name + " is in " + unit);
    }
    if (!crs.isKnown()) {
      return warns(crs, "can place") ? Outcome.WARNED_OF_GRID : fault(name + " is lost in silence");
    }
    double[] point = answer.point();
    if (Double.isNaN(point[0])) {
      return Outcome.PLACED_WHERE_PROJ_CANNOT;
    }
    double[][] own = {{point[0]}, {point[1]}, {0}};
    new Conversion(crs, Crs.UNKNOWN.with(Horizontal.degrees(crs.horizontal().datum())))
        .toFrame(own[0], own[1], own[2]);
    if (!(answer.metresFromOwnDegrees(own[0], own[1]) < 0.02)) {
      return fault(name + " is projected " + answer.metresFromOwnDegrees(own[0], own[1]) + " off");
    }
    if (warns(crs, "datum")) {
      return Outcome.WARNED_OF_DATUM;
    }
    if (Double.isNaN(answer.accuracy())) {
      return Outcome.PLACED_WHERE_PROJ_CANNOT;
    }
    SurveyFrame frame = SurveyFrame.of(List.of(new Footprint(name, crs, point, point)));
    double[][] there = {{point[0]}, {point[1]}, {0}};
    frame.conversion(crs).toFrame(there[0], there[1], there[2]);
    frame.toLonLat(there[0], there[1]);
    double gap = answer.metresFromWgs84(there[0], there[1]);
    // PROJ shifts modern datums by a metre or two, and may choose another of the registry's shifts.
    return gap < 3 + Math.max(0, answer.accuracy())
        ? Outcome.PLACED
        : fault(name + " lies " + gap + " off, and PROJ states " + answer.accuracy());
  }

  private static boolean warns(Crs crs, String words) {
    return crs.warnings().stream().anyMatch(text -> text.contains(words));
  }

  private Outcome fault(String what) {
    faults.add(what);
    return Outcome.WRONG;
  }
}
