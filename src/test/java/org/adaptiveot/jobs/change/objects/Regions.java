package org.adaptiveot.jobs.change.objects;

import java.util.List;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.ObjectType;
import org.adaptiveot.survey.objects.Region;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Geometry;

/** Objects of which only the kind, the outline and the volume matter. */
final class Regions {
  private Regions() {}

  static Region of(Fate kind, Geometry outline, double volume) {
    return new Region(
        kind,
        ObjectType.OTHER,
        outline,
        Vector3D.ZERO,
        Vector3D.ZERO,
        Vector3D.PLUS_K,
        new Region.Size(1, 1, 1, 1, volume, 0),
        1,
        Vector3D.ZERO,
        Double.NaN,
        Double.NaN,
        9,
        List.of());
  }
}
