package org.adaptiveot.jobs.change.window;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.adaptiveot.jobs.change.read.Batch;
import org.adaptiveot.jobs.change.read.Distinct;
import org.adaptiveot.jobs.change.read.Points;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.objects.Piece;
import org.adaptiveot.survey.objects.WindowObjects;

/**
 * The points of one batch that lie in one piece of a removed or appeared object. If that object is
 * found again elsewhere, they learn of it through this.
 *
 * @param indices the points' places in the batch
 * @param offsets x, y and z of each from the {@code anchor}
 */
public record PieceMembers(long piece, int batch, double[] anchor, int[] indices, float[] offsets)
    implements Serializable {

  /** Of the points in a window's core, given the index of each distinct point's piece. */
  static List<PieceMembers> of(
      Points points, Distinct distinct, int[] pieceOf, List<Piece> pieces, Box core) {
    Cloud cloud = distinct.cloud();
    Map<Long, IntStream.Builder> groups = new TreeMap<>();
    for (int i = 0; i < points.size(); i++) {
      int p = distinct.placeOf()[i];
      if (pieceOf[p] != WindowObjects.NO_PIECE && core.holds(cloud.x()[p], cloud.y()[p])) {
        groups
            .computeIfAbsent(
                (long) pieceOf[p] << 32 | Batch.numberOf(points.id(i)), key -> IntStream.builder())
            .add(i);
      }
    }
    double[][] axes = {cloud.x(), cloud.y(), cloud.z()};
    List<PieceMembers> all = new ArrayList<>();
    for (IntStream.Builder group : groups.values()) {
      int[] rows = group.build().toArray();
      int first = distinct.placeOf()[rows[0]];
      double[] anchor = {axes[0][first], axes[1][first], axes[2][first]};
      float[] offsets = new float[3 * rows.length];
      for (int n = 0; n < offsets.length; n++) {
        offsets[n] = (float) (axes[n % 3][distinct.placeOf()[rows[n / 3]]] - anchor[n % 3]);
      }
      int[] indices = Arrays.stream(rows).map(i -> Batch.indexOf(points.id(i))).toArray();
      all.add(
          new PieceMembers(
              pieces.get(pieceOf[first]).id(),
              Batch.numberOf(points.id(rows[0])),
              anchor,
              indices,
              offsets));
    }
    return all;
  }

  /** Where the n-th of them lies, in the first epoch's frame. */
  public double[] place(int n) {
    return new double[] {
      anchor[0] + offsets[3 * n], anchor[1] + offsets[3 * n + 1], anchor[2] + offsets[3 * n + 2]
    };
  }
}
