package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.survey.Box;

/**
 * The normals along which a window has measured the distances of one batch's points.
 *
 * @param indices the points' places in the batch
 * @param normals x, y and z for each of them, in steps of one {@link #UNIT}th
 */
public record PointNormals(int batch, int[] indices, byte[] normals) implements Serializable {
  public static final float UNIT = 127;

  /** Of the points in a window's core, from the normals of the distinct ones. */
  static List<PointNormals> of(Points points, Distinct distinct, float[] normal, Box core) {
    List<PointNormals> all = new ArrayList<>();
    int[] indices = new int[points.size()];
    byte[] steps = new byte[3 * points.size()];
    int count = 0;
    for (int i = 0; i < points.size(); i++) {
      int place = distinct.placeOf()[i];
      if (core.holds(distinct.cloud().x()[place], distinct.cloud().y()[place])) {
        for (int axis = 0; axis < 3; axis++) {
          steps[3 * count + axis] = (byte) Math.round(UNIT * normal[3 * place + axis]);
        }
        indices[count++] = Batch.indexOf(points.id(i));
      }
      int batch = Batch.numberOf(points.id(i));
      if (count > 0 && (i + 1 == points.size() || Batch.numberOf(points.id(i + 1)) != batch)) {
        all.add(
            new PointNormals(
                batch, Arrays.copyOf(indices, count), Arrays.copyOf(steps, 3 * count)));
        count = 0;
      }
    }
    return all;
  }
}
