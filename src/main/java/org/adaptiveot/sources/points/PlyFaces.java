package org.adaptiveot.sources.points;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.points.PlyHeader.Element;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Points spread evenly over a mesh's faces, each with the attributes of a corner. They depend on
 * the mesh alone, so that every comparison of a series has the same.
 *
 * @param share the area that has one point. A smaller triangle is shown by its corners
 */
record PlyFaces(List<PlyPoints> vertices, Element face, PlyRecords.Start faces, double share)
    implements PointRows.Part {
  /** A mesh gets about this many points, or as many as it has vertices if that is more. */
  private static final int LEAST_POINTS = 100_000;

  /** All vertices' numbers are held in memory. */
  private static final long MOST_NUMBERS = 100_000_000;

  /** Takes a triangle's corners as rows, and its area. */
  @FunctionalInterface
  private interface Triangles {
    void take(double[] a, double[] b, double[] c, double area) throws IOException;
  }

  static PlyFaces of(List<PlyPoints> vertices, Element face, PlyRecords.Start faces)
      throws IOException {
    long count = vertices.stream().mapToLong(PlyPoints::count).sum();
    if (count > 0 && count * vertices.get(0).properties().length > MOST_NUMBERS) {
      throw new Damage(
          "is a mesh whose vertices have more than " + Damage.number(MOST_NUMBERS) + " numbers",
          "Cut it into tiles, or export it as points.");
    }
    double[] total = {0};
    new PlyFaces(vertices, face, faces, 0).forEach((a, b, c, area) -> total[0] += area);
    return new PlyFaces(vertices, face, faces, total[0] / Math.max(LEAST_POINTS, count));
  }

  @Override
  public long read(IOConsumer<double[]> taker) throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    forEach(
        (a, b, c, area) -> {
          double[] row = a.clone();
          for (double left = area / share - random.nextDouble(); area > share && left > 0; left--) {
            double out = Math.sqrt(random.nextDouble());
            double along = random.nextDouble();
            for (int axis = 0; axis < 3; axis++) {
              row[axis] = a[axis] + out * (b[axis] - a[axis] + along * (c[axis] - b[axis]));
            }
            taker.accept(row);
          }
        });
    return 0;
  }

  /** A polygon is a fan of triangles. Its corners are the face's first list. */
  private void forEach(Triangles triangles) throws IOException {
    List<double[]> rows = new ArrayList<>();
    for (PlyPoints run : vertices) {
      run.forEach((row, place) -> rows.add(row.clone()));
    }
    int list =
        face.properties().stream()
            .map(property -> property.length() != null)
            .toList()
            .indexOf(true);
    try (PlyRecords records = faces.open()) {
      double[] values = new double[face.properties().size()];
      List<Double> corners = new ArrayList<>();
      for (long i = 0; i < face.count(); i++) {
        corners.clear();
        records.read(
            face,
            values,
            (property, item) -> {
              if (property == list) {
                corners.add(item);
              }
            });
        if (!corners.stream().allMatch(corner -> corner >= 0 && corner < rows.size())) {
          throw new Damage(
              "has a face with a corner that is none of its vertices", "Export the mesh again.");
        }
        for (int k = 2; k < corners.size(); k++) {
          double[] a = rows.get(corners.get(0).intValue());
          double[] b = rows.get(corners.get(k - 1).intValue());
          double[] c = rows.get(corners.get(k).intValue());
          double area = edge(a, b).crossProduct(edge(a, c)).getNorm() / 2;
          if (Double.isFinite(area)) {
            triangles.take(a, b, c, area);
          }
        }
      }
    }
  }

  private static Vector3D edge(double[] from, double[] to) {
    return new Vector3D(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  }
}
