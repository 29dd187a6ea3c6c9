package org.adaptiveot.survey.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.WindowComparison;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Scan;
import org.junit.jupiter.api.Test;

class FaceVolumesTest {
  private static final double DENSITY = 200;
  private static final double RADIUS = 2.5;

  /** A tunnel along y, with a hollow of this depth in its crown. */
  private static Cloud tunnel(long seed, double fall) {
    Scan scan = new Scan(seed, DENSITY);
    Random random = new Random(seed);
    for (int n = 0; n < 2 * Math.PI * RADIUS * 9 * DENSITY; n++) {
      double y = random.nextDouble(9);
      double angle = random.nextDouble(-Math.PI, Math.PI);
      double off = Math.hypot(y - 4.5, RADIUS * angle) / 1.2;
      double radius = RADIUS + fall * Math.max(0, 1 - off * off) + random.nextGaussian(0, 0.003);
      scan.add(radius * Math.sin(angle), y, radius * Math.cos(angle));
    }
    return scan.cloud();
  }

  @Test
  void aFallFromATunnelsCrownIsCutThoughTheMeanHeightRose() {
    DetectionSettings settings = Scan.settings(DENSITY);
    WindowRasters found =
        WindowComparison.of(tunnel(1, 0), tunnel(2, 0.5), settings, Box.around(0, 0, 100))
            .rasters();
    CutAndFill total = found.volumes().total();
    // The hollow widens with the radius.
    double paraboloid = Math.PI * 1.2 * 1.2 * 0.5 / 2 * (1 + 0.5 / (3 * RADIUS));
    assertThat(total.cut().volume()).isCloseTo(-paraboloid, withinPercentage(2));
    assertThat(total.cut().uncertainty(Scan.EXACT))
        .isBetween(Math.abs(total.cut().volume() + paraboloid), 0.05 * paraboloid);
    assertThat(total.fill().volume()).isLessThan(0.03 * paraboloid);
    double rises = 0;
    for (RasterGrid grid : found.grids()) {
      for (float rise : grid.heightChange()) {
        rises += Float.isNaN(rise) ? 0 : rise;
      }
    }
    assertThat(rises * settings.cell() * settings.cell())
        .isCloseTo(total.cut().volume() + total.fill().volume(), within(0.1));
  }
}
