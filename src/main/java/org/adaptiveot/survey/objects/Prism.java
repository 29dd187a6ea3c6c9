package org.adaptiveot.survey.objects;

import java.io.Serializable;
import org.adaptiveot.survey.error.VolumeSums;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * The space between the epochs' surfaces over a small area.
 *
 * @param direction a unit vector into the air, along which the area is crossed
 * @param gain the volume, which is negative where material was lost
 * @param sign that of its whole region, of which noise may turn a part the other way
 * @param shifted the part of it that the survey-wide transform makes up
 * @param white with {@code shared}, its errors as {@link VolumeSums#addErrors} takes them
 */
public record Prism(
    Vector3D middle,
    Vector3D direction,
    double area,
    double gain,
    int sign,
    double shifted,
    double white,
    double shared)
    implements Serializable {
  /** Adds its volume to some sums, less so much. */
  public void addTo(VolumeSums sums, double less) {
    sums.add(gain - less, area, middle.getX(), middle.getY(), middle.getZ(), direction.toArray());
    sums.addErrors(white, shared, 0);
  }
}
