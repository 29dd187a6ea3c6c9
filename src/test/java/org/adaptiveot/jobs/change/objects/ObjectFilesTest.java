package org.adaptiveot.jobs.change.objects;

import static org.adaptiveot.survey.objects.Planted.all;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.DriverEngine;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.SurveyFrame;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class ObjectFilesTest {
  private static final Geometry SQUARE = new GeometryFactory().toGeometry(new Envelope(0, 1, 0, 1));

  @TempDir Path folder;

  private Path write(List<Region> regions, double spacing, int perTask) {
    Storage storage = Storage.configured();
    Path out = folder.resolve("by" + perTask);
    var root = storage.qualified(out.toString());
    Folder result = new Folder(storage, root, root);
    SurveyFrame frame =
        SurveyFrame.of(
            List.of(new SurveyFrame.Footprint("tile", Crs.UNKNOWN, new double[3], new double[3])));

    Engine engine = new DriverEngine(new Stages(Progress.SILENT));
    new ObjectFiles(GeoJson.at(frame, new Origin(0, 0), spacing), result.child("parts"), result)
        .write(
            engine,
            engine.each(List.of(regions)).flatMap(all -> all),
            VolumeBins.of(regions.iterator()),
            perTask);
    return out;
  }

  private static JsonNode features(Path out) throws IOException {
    return new ObjectMapper().readTree(out.resolve(GeoJson.NAME).toFile()).get("features");
  }

  @Test
  void manyTasksWriteWhatOneWould() throws IOException {
    List<Region> regions =
        new Random(1)
            .doubles(100, -1, 50)
            .mapToObj(volume -> Regions.of(Fate.REMOVED, SQUARE, Math.max(0, volume)))
            .toList();
    Path many = write(regions, 0.3, 15);
    Path one = write(regions, 0.3, 1000);
    assertThat(many.resolve("parts/objects.csv").toFile().list()).hasSizeGreaterThan(3);
    for (String name : List.of(GeoJson.NAME, ObjectFiles.CSV)) {
      assertThat(many.resolve(name)).hasSameBinaryContentAs(one.resolve(name));
    }
    assertThat(features(many).findValues("id").stream().map(JsonNode::asInt))
        .isEqualTo(IntStream.rangeClosed(1, 100).boxed().toList());
    assertThat(features(many).findValues("volume").stream().map(JsonNode::asDouble).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void aFineScanKeepsItsCubicCentimetres() throws IOException {
    Path out = write(List.of(Regions.of(Fate.APPEARED, SQUARE, 3.25e-6)), 0.005, 10);
    assertThat(features(out).at("/0/properties/volume").asDouble()).isEqualTo(3.25e-6);
    assertThat(Files.readAllLines(out.resolve(ObjectFiles.CSV)))
        .containsExactly(
            "id,kind,area,height,volume,confidence,dx,dy,dz,x,y,points,z,type,surface_area,depth,volume_uncertainty,rotation,parts,motion_uncertainty",
            "1,appeared,1,1,0.00000325,1,0,0,0,0,0,9,0,other,1,1,0,,,");
  }

  @Test
  void noObjectsStillMakeValidFiles() throws IOException {
    assertThat(features(write(List.of(), 1, 10)).toString()).isEqualTo("[]");
  }

  @Test
  void theSearchForFatesTakesTheLargestUpToItsLimit() {
    List<Region> regions =
        Stream.of(1, 10, 10, 100).map(volume -> Regions.of(Fate.REMOVED, SQUARE, volume)).toList();
    VolumeBins bins = VolumeBins.of(regions.iterator());
    assertThat(regions.stream().filter(region -> VolumeBins.binOf(region) >= bins.lowestWithin(3)))
        .hasSize(3);
    assertThat(regions.stream().filter(region -> VolumeBins.binOf(region) >= bins.lowestWithin(2)))
        .hasSize(1);
    assertThat(bins.removed()).isEqualTo(Map.of(1.0, 1L, 10.0, 2L, 100.0, 1L));
  }
}
