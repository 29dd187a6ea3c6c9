package org.adaptiveot.las.crs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.SurveyFrame.Footprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrsTest {
  private static final byte[] NONE = {};

  @Test
  void aUnitKeyWinsOverTheCodeWithAWarning() {
    Crs crs = keys("", 3072, 32128, 3076, 9003);

    assertThat(crs.describe()).isEqualTo("NAD83 / Pennsylvania North, in US survey feet");
    assertThat(crs.epsg()).isZero();
    assertThat(crs.warnings())
        .singleElement()
        .asString()
        .contains("EPSG:32128", "metres", "--units");
  }

  @Test
  void aGridThatWeCannotComputeKeepsItsUnitAndEarnsAWarning() {
    Crs michigan = keys("", 3072, 6201);

    assertThat(michigan.isKnown()).isFalse();
    assertThat(michigan.describe()).endsWith("in US survey feet");
    assertThat(michigan.warnings()).singleElement().asString().contains("6201", "place");
    assertThat(Crs.parse("EPSG:6201").warnings()).isEqualTo(michigan.warnings());
  }

  @ParameterizedTest
  @ValueSource(ints = {8723, 8528})
  void aRecentCodeAloneSaysThatAGridIsInFeet(int code) {
    Crs crs = keys("", 1024, 1, 3072, code);

    assertThat(crs.describe()).endsWith(", in US survey feet");
    assertThat(crs.warnings()).isEmpty();
  }

  @Test
  void aUnitThatIsAssumedEarnsAWarningUntilTheUserStatesIt() {
    Crs future = keys("", 1024, 1, 3072, 19_999, 4096, 19_998);

    assertThat(future.warnings())
        .anyMatch(text -> text.matches(".*x and y.*19999.*Assumed: metres.*--units.*"))
        .anyMatch(text -> text.matches(".*19998.*--units.*"));
    assertThat(new CrsOverride(null, CrsOverride.parseUnits("ft")).applyTo(future).warnings())
        .singleElement()
        .asString()
        .contains("place");
  }

  @ParameterizedTest
  @CsvSource({
    "6377397.155, 299.1528128, hundreds of metres",
    "6378137, 298.257222101, taken to lie"
  })
  void aDatumThatWeDoNotKnowEarnsAWarning(String axis, String flattening, String words) {
    String wkt =
        "GEOGCS[\"GCS_Atlantis\",DATUM[\"D_Atlantis\",SPHEROID[\"A\",%s,%s]],UNIT[\"Degree\",0.0174532925199433]]";

    assertThat(keys(wkt.formatted(axis, flattening)).warnings())
        .singleElement()
        .asString()
        .contains("Atlantis", words);
  }

  @Test
  void depthsEarnAWarningHoweverTheyAreStated() {
    String esri =
        Crs.parse("EPSG:26917").wkt()
            + ",VERTCS[\"MLLW_depth\",VDATUM[\"Mean_Lower_Low_Water\"],PARAMETER[\"Direction\",-1.0],UNIT[\"Meter\",1.0]]";
    Crs byCode = Crs.parse("EPSG:26917+5866");

    for (Crs crs :
        List.of(
            byCode,
            keys(esri),
            keys(Crs.parse(esri).wkt()),
            keys("", 3072, 26917, 4096, 5866, 4099, 9001),
            new CrsOverride(Crs.parse("26918"), CrsOverride.parseUnits("ft")).applyTo(byCode))) {
      assertThat(crs.warnings()).singleElement().asString().contains("is a depth");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:6319, 6318",
    "EPSG:7843, 7844",
    "EPSG:4937, 4258",
    "EPSG:4979, 4326",
    "CRS84, 4326",
    "CRS:84, 4326",
    "OGC:CRS83, 4269",
    "urn:ogc:def:crs:OGC:1.3:CRS84, 4326",
    "http://www.opengis.net/def/crs/OGC/0/CRS84h, 4326",
    "urn:ogc:def:crs:EPSG::2056, 2056",
    "urn:ogc:def:crs:EPSG:6.3:26917, 26917",
    "http://www.opengis.net/def/crs/EPSG/0/27700, 27700",
    "ESRI:102100, 3857"
  })
  void readsSystemsWithAThirdAxisAndTheNamesOfGeoJson(String name, int code) {
    assertThat(Crs.parse(name).epsg()).isEqualTo(code);
    assertThat(Crs.parse(name).warnings()).isEmpty();
  }

  @Test
  void gradsFromParisAreNotTakenForDegreesFromGreenwich() {
    Crs crs = keys("", 1024, 2, 2048, 4807);

    assertThat(crs.isKnown()).isFalse();
    assertThat(crs.warnings()).singleElement().asString().contains("Greenwich");
  }

  @Test
  void aUnitKeyWinsOverWktThatWasMadeFromTheCode() {
    Crs crs = keys(Crs.parse("EPSG:32128").wkt(), 3072, 32128, 3076, 9003);

    assertThat(crs.horizontal().unit()).isEqualTo(LengthUnit.US_FOOT);
    assertThat(crs.warnings()).hasSize(1);
  }

  @Test
  void theHeaderDecidesBetweenKeysAndWktOfDifferentGrids() {
    String wkt = Crs.parse("EPSG:26918").wkt();
    byte[] directory = directory(3072, 26917);

    assertThat(new CrsRecords(directory, NONE, NONE, wkt, true).read().epsg()).isEqualTo(26918);
    Crs legacy = new CrsRecords(directory, NONE, NONE, wkt, false).read();
    assertThat(legacy.epsg()).isEqualTo(26917);
    assertThat(legacy.warnings()).singleElement().asString().contains("26917", "26918");
  }

  @ParameterizedTest
  @CsvSource({"6360, US survey foot", "8228, foot", "5703, metre", "5103, metre"})
  void aVerticalCodeGivesTheUnitOfZ(int code, String unit) {
    Crs crs = keys("", 3072, 26910, 4096, code);

    assertThat(crs.verticalUnit().name()).isEqualTo(unit);
    assertThat(crs.heights().name()).startsWith("NAVD88");
  }

  @Test
  void anInvalidUnitKeyIsIgnoredWithAWarning() {
    Crs crs = keys("", 1024, 1, 3076, 32632);

    assertThat(crs.describe()).isEqualTo("none");
    assertThat(crs.warnings()).singleElement().asString().contains("3076", "32632");
  }

  @Test
  void aUnitsNameWinsOverAFactorOfOne() {
    String wkt =
        Crs.parse("EPSG:26910+5703")
            .wkt()
            .replaceFirst("UNIT\\[\"metre\",1,[^]]*]],AXIS", "UNIT[\"US survey foot\",1.0],AXIS");

    assertThat(Crs.parse(wkt).verticalUnit()).isEqualTo(LengthUnit.US_FOOT);
    assertThat(Crs.parse(wkt).warnings()).hasSize(1);
  }

  @Test
  void coordinatesThatContradictTheSystemEarnAWarning() {
    double[] autzenInFeet = {637_000, 851_000, 430};
    double[] autzenInMetres = {194_000, 259_000, 130};
    Crs oregonInMetres = Crs.parse("EPSG:2991");

    assertThat(oregonInMetres.refusal(autzenInMetres, autzenInMetres, CrsOverride.NONE)).isEmpty();
    assertThat(oregonInMetres.refusal(autzenInFeet, autzenInFeet, CrsOverride.NONE).orElseThrow())
        .contains("as feet");
    assertThat(
            oregonInMetres.refusal(
                autzenInFeet, autzenInFeet, new CrsOverride(null, List.of(LengthUnit.METRE))))
        .isEmpty();
    double[] inCentimetres = {194_000, 259_000, 13_000};
    assertThat(oregonInMetres.refusal(inCentimetres, inCentimetres, CrsOverride.NONE).orElseThrow())
        .contains("--units m,cm");
    for (String wrong : List.of("EPSG:4326", "EPSG:4978")) {
      Crs checked = Crs.parse(wrong).checkedAgainst(autzenInFeet, autzenInFeet);
      assertThat(checked.isKnown()).isFalse();
      assertThat(checked.warnings()).singleElement().asString().contains("--crs");
    }
  }

  @Test
  void theUsersWordReplacesTheFilesAndItsDoubts() {
    Crs stated = keys("", 3072, 32128, 3076, 9003);

    Crs mixed = new CrsOverride(null, CrsOverride.parseUnits("m,ft")).applyTo(stated);
    assertThat(mixed.describe()).endsWith("x and y in metres, z in feet");
    assertThat(mixed.warnings()).isEmpty();
    CrsOverride feet = new CrsOverride(Crs.parse("2992"), List.of());
    assertThat(feet.applyTo(Crs.parse("EPSG:2991+6360")).verticalUnit())
        .isEqualTo(LengthUnit.US_FOOT);
    assertThat(feet.applyTo(Crs.parse("EPSG:2991+5703")).verticalUnit()).isEqualTo(LengthUnit.FOOT);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "EPSG:99999",
        "utm 17",
        "EPSG:26917+1234",
        "PROJCS[\"a\"",
        "+proj=utm",
        "+proj=utm +zone=99"
      })
  void refusesWhatIsNoSystem(String text) {
    assertThatThrownBy(() -> Crs.parse(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("EPSG:26917");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"EPSG:26917+5713", "EPSG:2992+6360", "EPSG:4326", "EPSG:27700", "EPSG:3857"})
  void readsBackWhatItWrites(String code) {
    Crs crs = Crs.parse(code);

    assertThat(Crs.parse(crs.wkt()).describe()).isEqualTo(crs.describe());
    assertThat(records(crs.geoKeys(), "").read()).isEqualTo(crs);
  }

  @Test
  void deepOrLongWktIsAWarning() {
    for (String wkt : List.of("A[".repeat(100_000), "PROJCS[\"" + "a".repeat(2 << 20) + "\"]")) {
      assertThat(keys(wkt).warnings()).singleElement().asString().contains("is ignored");
    }
  }

  @Test
  void mutatedRecordsEndInASystemOrOurOwnError() {
    Random random = new Random(5);
    List<Crs> seeds =
        List.of(
                "EPSG:2992+6360",
                "EPSG:27700",
                "EPSG:2056",
                "EPSG:3413",
                "EPSG:4326",
                "EPSG:3005",
                "EPSG:3375",
                "EPSG:28992")
            .stream()
            .map(Crs::parse)
            .map(crs -> crs.with(crs.horizontal().withCode(0)))
            .toList();
    int placed = 0;
    for (int round = 0; round < 3000; round++) {
      Crs seed = seeds.get(round % seeds.size());
      CrsRecords sound = records(seed.geoKeys(), seed.wkt());
      CrsRecords mutated =
          random.nextBoolean()
              ? new CrsRecords(NONE, NONE, NONE, mutated(sound.wkt(), random), true)
              : new CrsRecords(
                  mutated(sound.directory(), random),
                  mutated(sound.doubles(), random),
                  sound.ascii(),
                  "",
                  false);
      double[] point = {400_000, 300_000, 0};
      Crs crs = mutated.read().checkedAgainst(point, point);
      assertThat(crs.describe() + crs.wkt() + crs.geoKeys().ascii()).isNotEmpty();
      try {
        SurveyFrame frame = SurveyFrame.of(List.of(new Footprint("tile", crs, point, point)));
        double[] x = {point[0]};
        frame.conversion(crs).toFrame(x, new double[] {point[1]}, new double[1]);
        assertThat(x[0]).isFinite();
        placed += crs.isKnown() ? 1 : 0;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("--crs");
      }
    }
    assertThat(placed).isBetween(300, 2700);
  }

  private static String mutated(String wkt, Random random) {
    List<String> pieces =
        List.of("", "[", "]", ",", "\"", "-", "0", "9", "90", "e308", "NaN", "UNIT[", "\0");
    StringBuilder text = new StringBuilder(wkt);
    for (int edit = random.nextInt(3); edit >= 0; edit--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(4), pieces.get(random.nextInt(pieces.size())));
    }
    return text.toString();
  }

  private static byte[] mutated(byte[] bytes, Random random) {
    byte[] copy = bytes.clone();
    for (int edit = random.nextInt(3); edit > 0 && copy.length > 0; edit--) {
      copy[random.nextInt(copy.length)] = (byte) random.nextInt();
    }
    return copy;
  }

  static Crs keys(String wkt, int... pairs) {
    return new CrsRecords(directory(pairs), NONE, NONE, wkt, false).read();
  }

  private static byte[] directory(int... pairs) {
    ByteBuffer words = ByteBuffer.allocate(8 + 4 * pairs.length).order(ByteOrder.LITTLE_ENDIAN);
    words
        .putShort((short) 1)
        .putShort((short) 1)
        .putShort((short) 0)
        .putShort((short) (pairs.length / 2));
    for (int i = 0; i < pairs.length; i += 2) {
      words
          .putShort((short) pairs[i])
          .putShort((short) 0)
          .putShort((short) 1)
          .putShort((short) pairs[i + 1]);
    }
    return words.array();
  }

  static CrsRecords records(GeoKeys keys, String wkt) {
    ByteBuffer directory =
        ByteBuffer.allocate(2 * keys.directory().length).order(ByteOrder.LITTLE_ENDIAN);
    directory.asShortBuffer().put(keys.directory());
    ByteBuffer doubles =
        ByteBuffer.allocate(8 * keys.doubles().length).order(ByteOrder.LITTLE_ENDIAN);
    doubles.asDoubleBuffer().put(keys.doubles());
    return new CrsRecords(
        directory.array(),
        doubles.array(),
        keys.ascii().getBytes(StandardCharsets.US_ASCII),
        wkt,
        false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "STATEPLANE;Fipszone 3104;Datum NAD83;Units FEET;Zunits NO | STATEPLANE, in US survey feet",
        "UTM;Zone 17;Datum NAD83;Zunits FEET;Units METERS;Yshift 0.0;Parameters | (EPSG:26917), x and y in metres, z in US survey feet",
        "GEOGRAPHIC;Datum WGS84;Units DD;Zunits 100 | (EPSG:4326), x and y in degrees, z in centimetres"
      })
  void readsArcInfosKeywords(String lines, String described) {
    assertThat(Crs.parse("Projection  " + lines.replace(";", "\r\n")).describe())
        .endsWith(described);
  }

  @Test
  void aVerticalKeyMayNameDegreesWithTheirEllipsoidalHeights() {
    assertThat(keys("", 1024, 2, 2048, 4326, 4096, 4979).warnings()).isEmpty();
  }
}
