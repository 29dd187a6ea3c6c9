package org.adaptiveot.jobs.change.objects;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.Region;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;

class GeoJsonTest {
  private static JsonNode polygons(String outline, Crs crs, Origin origin)
      throws IOException, ParseException {
    double[] corner = {origin.x(), origin.y(), 0};
    SurveyFrame frame =
        SurveyFrame.of(List.of(new SurveyFrame.Footprint("tile", crs, corner, corner)));
    Region region = Regions.of(Fate.REMOVED, new WKTReader().read(outline), 1);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(
        GeoJson.lines(List.of(new GeoJson(frame, origin, 3).feature(1, region)))
            .getBytes(StandardCharsets.UTF_8));
    return new ObjectMapper().readTree(out.toByteArray()).at("/geometry/coordinates");
  }

  @Test
  void outerRingsTurnLeftAndHolesRight() throws IOException, ParseException {
    String wrongWay = "POLYGON ((0 0, 0 9, 9 0, 0 0), (1 1, 2 1, 1 2, 1 1))";
    assertThat(polygons(wrongWay, Crs.UNKNOWN, new Origin(1000, 0)).toString().replace(".0", ""))
        .isEqualTo(
            "[[[[1000,0],[1009,0],[1000,9],[1000,0]],[[1001,1],[1001,2],[1002,1],[1001,1]]]]");
  }

  @Test
  void anOutlineIsCutAtTheAntimeridian() throws IOException, ParseException {
    // On the equator, zone 60 ends at an easting of 833,978.6 m.
    String across = "POLYGON ((-100 10, 100 10, 100 90, -100 90, -100 10))";
    JsonNode halves = polygons(across, Crs.parse("EPSG:32660"), new Origin(834_000, 0));
    assertThat(halves.get(0).get(0))
        .allMatch(corner -> corner.get(0).asDouble() > 179.99 && corner.get(0).asDouble() <= 180);
    assertThat(halves.get(1).get(0))
        .allMatch(corner -> corner.get(0).asDouble() < -179.99 && corner.get(0).asDouble() >= -180);
  }
}
