package org.adaptiveot.jobs.change.objects;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.core.Figures;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.survey.objects.Region;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * An object's properties in both files, rounded as suits the survey's scale.
 *
 * @param decimals of a length; an area has twice as many beyond three, and a volume thrice
 */
record ObjectProperties(Origin origin, int decimals) implements Serializable {
  /** In the order of {@link #of}. */
  static final List<String> NAMES =
      List.of(
          "kind",
          "area",
          "height",
          "volume",
          "confidence",
          "dx",
          "dy",
          "dz",
          "x",
          "y",
          "points",
          "z",
          "type",
          "surface_area",
          "depth",
          "volume_uncertainty",
          "rotation",
          "parts",
          "motion_uncertainty");

  /** Lengths keep a hundredth of the spacing, and at least a millimetre. */
  static ObjectProperties at(Origin origin, double spacing) {
    return new ObjectProperties(origin, Math.max(3, Figures.decimalsFor(spacing) - 1));
  }

  /** Each is a label, a whole number, or a measure that is NaN where the kind has none. */
  List<Object> of(Region region) {
    Region.Size size = region.size();
    double[] centre = place(region.centre());
    return List.of(
        region.kind().label(),
        rounded(size.area(), 2),
        rounded(size.height(), 1),
        rounded(size.volume(), 3),
        Figures.rounded(region.confidence(), 3),
        rounded(region.shift().getX(), 1),
        rounded(region.shift().getY(), 1),
        rounded(region.shift().getZ(), 1),
        centre[0],
        centre[1],
        region.points(),
        centre[2],
        region.type().label(),
        rounded(size.surfaceArea(), 2),
        rounded(size.depth(), 1),
        rounded(size.volumeUncertainty(), 3),
        Figures.rounded(region.rotation(), 1),
        region.parts().isEmpty() ? (Object) Double.NaN : (Object) (long) region.parts().size(),
        rounded(region.shiftUncertainty(), 1));
  }

  /** In the rasters' grid. */
  double[] place(Vector3D local) {
    return new double[] {
      rounded(origin.x() + local.getX(), 1),
      rounded(origin.y() + local.getY(), 1),
      rounded(local.getZ(), 1)
    };
  }

  /** A length, an area or a volume. */
  double rounded(double value, int dimensions) {
    return Figures.rounded(value, 3 + dimensions * (decimals - 3));
  }
}
