package org.adaptiveot.sources;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.PolygonFile.Feature;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.registration.Transform;
import org.adaptiveot.testing.Needs;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;

class PolygonFileTest {
  private static final Crs UTM = Crs.parse("EPSG:32617");
  private static final String SQUARE = polygon("[[[0,0],[10,0],[10,10],[0,10],[0,0]]]");

  /** Its first corner is where zone 17's meridian meets the equator: (500000, 0). */
  private static final String DEGREES = polygon("[[[-81,0,5],[-80.999,0,5],[-81,0.001,5]]]");

  @TempDir Path folder;

  private static String polygon(String rings) {
    return "{'type':'Polygon','coordinates':" + rings + "}";
  }

  private static String feature(String properties, String geometry) {
    return "{'type':'Feature','properties':" + properties + ",'geometry':" + geometry + "}";
  }

  private static String layer(String crs, String... features) {
    return "{'type':'FeatureCollection',"
        + (crs.isEmpty() ? "" : "'crs':{'type':'name','properties':{'name':'" + crs + "'}},")
        + "'features':["
        + String.join(",", features)
        + "]}";
  }

  private PolygonFile read(String text, Crs tiles) throws IOException {
    return read(text.replace('\'', '"').getBytes(UTF_8), tiles);
  }

  private PolygonFile read(byte[] bytes, Crs tiles) throws IOException {
    return read(Files.write(folder.resolve("zones.geojson"), bytes), tiles);
  }

  private static PolygonFile read(Path file, Crs tiles) {
    SurveyFrame frame =
        SurveyFrame.of(
            List.of(
                new SurveyFrame.Footprint(
                    "tile", tiles, new double[] {5e5, 0, 0}, new double[] {500100, 100, 10})));
    return PolygonFile.read(new Storage(Map.of()), file.toString(), frame, tiles);
  }

  @Test
  void polygonsFollowAnEpochThatLiesElsewhere() throws IOException {
    double[] quarterTurn = {100, 0, 5, 0, 0, Math.PI / 2, 0, 0};
    PolygonFile carried =
        read(layer("EPSG:32617", feature("{}", SQUARE)), UTM)
            .carriedBy(new Transform(new double[3], quarterTurn));

    assertThat(carried.measuredFrom(0, 0).holds(95, 5)).isTrue();
    assertThat(carried.measuredFrom(0, 0).holds(105, 5)).isFalse();
  }

  private static void assertStartsAt(PolygonFile file, double x, double y) {
    assertThat(file.features().get(0).outline().getCoordinate().distance(new Coordinate(x, y)))
        .isLessThan(1e-3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "urn:ogc:def:crs:EPSG::4326",
        "urn:ogc:def:crs:EPSG:6.6:4326",
        "http://www.opengis.net/def/crs/EPSG/0/4326",
        "urn:ogc:def:crs,crs:EPSG::4326,crs:EPSG::5703",
        "EPSG:4326"
      })
  void projectsLongitudeAndLatitude(String crs) throws IOException {
    assertStartsAt(read(layer(crs, feature("{}", DEGREES)), UTM), 500_000, 0);
  }

  @Test
  void reprojectsFromTheGridThatTheFileNames() throws IOException {
    double x = -6378137 * Math.toRadians(81);
    String shape = polygon("[[[%s,0],[%s,0],[%s,9]]]".formatted(x, x + 9, x));
    assertStartsAt(read(layer("urn:ogc:def:crs:EPSG::3857", feature("{}", shape)), UTM), 5e5, 0);
  }

  @Test
  void takesWhatCannotBeDegreesAsTheTilesOwnCoordinates() throws IOException {
    assertStartsAt(read(polygon("[[[500010,5],[500020,5],[500020,9]]]"), UTM), 500_010, 5);
  }

  @Test
  void takesTheUnitsOfASurveyWithNoSystemWhateverTheFileNames() throws IOException {
    Crs feet = new CrsOverride(null, CrsOverride.parseUnits("ft")).applyTo(Crs.UNKNOWN);
    String text = layer("urn:ogc:def:crs:OGC:1.3:CRS84", feature("{}", SQUARE));
    assertThat(read(text, Crs.UNKNOWN).union().getArea()).isEqualTo(100);
    assertThat(read(text, feet).union().getArea()).isCloseTo(3.048 * 3.048, within(1e-9));
  }

  @Test
  void keepsHolesAndPartsAndMendsCrossedEdges() throws IOException {
    String parts =
        "{'type':'MultiPolygon','coordinates':[[[[0,0],[9,0],[9,9],[0,9],[0,0]],"
            + "[[3,3],[6,3],[6,6],[3,6],[3,3]]],[[[20,0],[22,0],[22,2],[20,2]]]]}";
    String bowTie = polygon("[[[30,0],[34,4],[34,0],[30,4],[30,0]]]");
    PolygonFile file =
        read(
            layer("", feature("{}", parts), feature("{}", bowTie), feature("{}", "null")),
            Crs.UNKNOWN);
    assertThat(file.features())
        .extracting(feature -> feature.outline().getArea())
        .containsExactly(76.0, 8.0, 0.0);
    Area area = file.measuredFrom(1, 1);
    assertThat(List.of(area.holds(0, 0), area.holds(3, 3), area.holds(20, 0), area.holds(14, 0)))
        .containsExactly(true, false, true, false);
  }

  @Test
  void namesFeaturesByTheLikeliestField() throws IOException {
    String lines =
        String.join(
            "\n",
            feature("{'note':'wet','NAME':'007'}", SQUARE),
            feature("{'fid':4,'name':null,'pile':'Gravel'}", SQUARE),
            feature("{'id':12}", SQUARE),
            feature("null", SQUARE));
    assertThat(read(lines, Crs.UNKNOWN).features())
        .extracting(Feature::name)
        .containsExactly("007", "Gravel", "12", "4");
  }

  @Test
  void readsTheUsualEncodings() throws IOException {
    String text = feature("{'name':'Süd'}", SQUARE).replace('\'', '"');
    for (byte[] bytes :
        List.of(("\uFEFF" + text).getBytes(UTF_8), ("\uFEFF" + text).getBytes(UTF_16LE))) {
      assertThat(read(bytes, Crs.UNKNOWN).features().get(0).name()).isEqualTo("Süd");
    }
    assertThatThrownBy(() -> read(text.getBytes(ISO_8859_1), Crs.UNKNOWN))
        .hasMessageContaining("Save the layer as UTF-8");
  }

  @ParameterizedTest
  @CsvSource({
    "a.shp, -t_srs EPSG:4326",
    "a.shp, -lco ENCODING=UTF-8 -dim XYZ",
    "a.shp, -lco ENCODING=CP850 -t_srs EPSG:3857",
    "a.gpkg, -t_srs EPSG:4326",
    "a.gpkg, -dim XYZM -nln a\"b"
  })
  void readsWhatGdalWrites(String name, String options) throws IOException {
    String parts =
        "{'type':'MultiPolygon','coordinates':[[[[500000,0],[500009,0],[500009,9],[500000,9],[500000,0]],"
            + "[[500003,3],[500006,3],[500006,6],[500003,6],[500003,3]]],[[[500004,4],[500005,4],[500005,5],[500004,5],[500004,4]]]]}";
    read(
        layer(
            "EPSG:32617",
            feature("{'kind':'sand','Name':'Süd'}", parts),
            feature("{'kind':'clay'}", "null")),
        UTM);
    Path file = folder.resolve(name);
    Needs.program(
        "ogr2ogr",
        ArrayUtils.addAll(
            new Object[] {file, folder.resolve("zones.geojson")}, (Object[]) options.split(" ")));

    PolygonFile found = read(file, UTM);
    assertThat(found.features()).extracting(Feature::name).containsExactly("Süd", "clay");
    assertThat(found.union().getArea()).isCloseTo(73, within(1e-3));
    assertThat(found.union().getCentroid().getX()).isCloseTo(500_004.5, within(1e-3));

    byte[] bytes = Files.readAllBytes(file);
    Random random = new Random(0);
    for (int k = 0; k < 100; k++) {
      byte[] changed = bytes.clone();
      changed[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Files.write(file, changed);
      assertThat(catchThrowable(() -> read(file, UTM)))
          .matches(fault -> fault == null || fault instanceof InputException);
    }
    Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
    assertThatThrownBy(() -> read(file, UTM)).isInstanceOf(InputException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SQLite format 3                                        | ogr2ogr
          {'type':'Polygon','coordinates':[[[0,0],               | broken at line 1
          {'type':'FeatureCollection','features':[]}             | no polygons
          {'type':'LineString','coordinates':[[0,0],[1,1]]}      | feature 1 ('1') is a LineString
          {'type':'Polygon','coordinates':[[[0,0],[1,1],[0,0]]]} | fewer than three corners
          {'type':'Polygon','coordinates':[[0,0],[1,1],[1,0]]}   | not two numbers
          {'rings':[]}                                           | no GeoJSON geometry
          """)
  void namesTheFileAndTheFault(String text, String fault) {
    assertThatThrownBy(() -> read(text, UTM))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("zones.geojson", fault);
  }

  @Test
  void refusesASystemThatIsUnknownOrContradicted() {
    assertThatThrownBy(() -> read(layer("EPSG:999999", feature("{}", SQUARE)), UTM))
        .hasMessageContaining("Export it in EPSG:4326");
    String metres = polygon("[[[500010,5],[500020,5],[500020,9]]]");
    assertThatThrownBy(() -> read(layer("EPSG:4326", feature("{}", metres)), UTM))
        .hasMessageContaining("not degrees");
  }
}
