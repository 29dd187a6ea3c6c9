package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.core.Progress;
import org.adaptiveot.jobs.Stages;
import org.adaptiveot.jobs.change.engine.DriverEngine;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.plan.Sheets;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrendRastersTest {
  @TempDir Path folder;

  @Test
  void placesFarApartGetASheetEachAndNoPlacesGetNone() {
    assertThat(written("none")).isEmpty();
    assertThat(written("near", 0, 9)).containsExactly("onset.tif", "rate.tif");
    assertThat(written("far", 0, 2.5 * Sheets.SHEET_CELLS))
        .containsExactly("onset/0_0.tif", "onset/2_0.tif", "rate/0_0.tif", "rate/2_0.tif");
  }

  private List<String> written(String name, double... eastings) {
    List<double[]> places =
        Arrays.stream(eastings).mapToObj(x -> new double[] {x, 0, 0.5, 3}).toList();
    Folder out = Folder.at(Storage.configured(), folder + "/" + name);
    try (Engine engine = new DriverEngine(new Stages(Progress.SILENT))) {
      TrendRasters.write(engine.each(List.of(places)), 1, Crs.UNKNOWN, out);
    }
    return out.names();
  }
}
