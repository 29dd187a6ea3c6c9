package org.adaptiveot.sources.e57;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.PointRows;
import org.adaptiveot.sources.points.XmlNode;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.util.MathArrays;

/**
 * One scan of an E57 file.
 *
 * @param number its place in the file, from 1
 * @param rotation with the translation after it, the motion from the scan's own frame to the file's
 */
record E57Scan(int number, Rotation rotation, double[] translation, E57Section section)
    implements Serializable {
  /** The column that holds each point's scan. */
  static final String NUMBER = "point_source_id";

  private static final List<String> CARTESIAN =
      List.of("cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState");
  private static final List<String> SPHERICAL =
      List.of("sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState");
  private static final List<String> NORMAL = List.of("normalX", "normalY", "normalZ");
  private static final String RETURN_NUMBER = "return_number";

  /** Writers round a quaternion's parts, but not by this much. */
  private static final double NORM_TOLERANCE = 0.01;

  private static final Map<String, String> LAS_NAMES =
      Map.of(
          "colorRed", "red",
          "colorGreen", "green",
          "colorBlue", "blue",
          "returnIndex", RETURN_NUMBER,
          "returnCount", "number_of_returns");

  static E57Scan of(int number, XmlNode node, E57Pages pages) throws IOException {
    XmlNode points = node.child("points").orElseThrow(() -> E57File.fault("a scan without points"));
    boolean packed =
        points.child("codecs").stream()
            .flatMap(codecs -> codecs.children().stream())
            .allMatch(codec -> codec.child("bitPackCodec").isPresent());
    if (!packed) {
      throw new Damage(
          "is compressed in its maker's own way", "Export it as plain E57, or as LAS.");
    }
    List<E57Field> fields =
        E57Field.of(
            points.child("prototype").orElseThrow(() -> E57File.fault("a scan without fields")));
    E57Section section =
        E57Section.at(
            pages,
            E57File.integer(points.attribute("fileOffset"), -1),
            fields,
            E57File.integer(points.attribute("recordCount"), -1));
    E57Scan scan = new E57Scan(number, rotation(node), pose(node, "translation", "xyz"), section);
    if (section.records() > 0 && !scan.has(CARTESIAN) && !scan.has(SPHERICAL)) {
      throw E57File.fault("a scan with neither Cartesian nor spherical coordinates");
    }
    return scan;
  }

  private static Rotation rotation(XmlNode scan) throws Damage {
    double[] q = pose(scan, "rotation", "wxyz");
    double norm = MathArrays.safeNorm(q);
    if (norm != 0 && Math.abs(norm - 1) >= NORM_TOLERANCE) {
      throw E57File.fault("a scan whose pose is no rotation");
    }
    // Commons Math's quaternions turn the other way.
    return norm == 0 ? Rotation.IDENTITY : new Rotation(-q[0], q[1], q[2], q[3], true);
  }

  /** The numbers of a part of the pose, which are 0 if the scan does not state them. */
  private static double[] pose(XmlNode scan, String part, String names) throws Damage {
    Optional<XmlNode> node = scan.child("pose").flatMap(pose -> pose.child(part));
    double[] numbers = new double[names.length()];
    for (int i = 0; i < numbers.length && node.isPresent(); i++) {
      numbers[i] = E57File.number(node.get().textOf(names.substring(i, i + 1)), 0);
    }
    return numbers;
  }

  /** Merged clouds have the identity for a pose, but ranges are always taken from the scanner. */
  Optional<double[]> scanner() {
    boolean identity = rotation.getAngle() == 0 && MathArrays.safeNorm(translation) == 0;
    return identity && has(CARTESIAN) ? Optional.empty() : Optional.of(translation);
  }

  /** The columns that its numbers other than coordinates go to. */
  List<String> attributes() {
    return columnNames().stream()
        .filter(name -> !name.isEmpty() && !CARTESIAN.contains(name) && !SPHERICAL.contains(name))
        .toList();
  }

  /**
   * Hands over a run's valid points as these columns, with 0 in those that the scan lacks.
   *
   * @return how many that are marked as valid have no finite coordinates
   */
  long read(InputFile file, E57Section.Run run, List<String> columns, IOConsumer<double[]> taker)
      throws IOException {
    byte[][] streams;
    try (E57Pages pages = new E57Pages(HadoopBytes.open(file))) {
      streams = section.streams(pages, run);
    }
    boolean spherical = !has(CARTESIAN);
    List<String> wanted = new ArrayList<>(columns);
    List<String> geometry = spherical ? SPHERICAL : CARTESIAN;
    for (int axis = 0; axis < 3; axis++) {
      wanted.set(axis, geometry.get(axis));
    }
    wanted.add(geometry.get(3));
    int[] places = wanted.stream().mapToInt(columnNames()::indexOf).toArray();
    int normal = has(NORMAL) ? Collections.indexOfSubList(columns, NORMAL) : -1;
    boolean indexed =
        section.fields().stream().anyMatch(field -> field.name().equals("returnIndex"));
    int returnNumber = indexed ? columns.indexOf(RETURN_NUMBER) : -1;
    int scanNumber = columns.indexOf(NUMBER);

    long skipped = 0;
    double[] row = new double[places.length];

    for (int i = 0; i < run.count(); i++) {
      for (int column = 0; column < row.length; column++) {
        row[column] = places[column] < 0 ? 0 : value(places[column], streams, run, i);
      }
      // A range of 0 is how some scanners mark a ray without a return.
      if (row[columns.size()] != 0 || (spherical && row[0] == 0)) {
        continue;
      }
      if (spherical) {
        toCartesian(row);
      }
      rotation.applyTo(row, row);
      for (int axis = 0; axis < 3; axis++) {
        row[axis] += translation[axis];
      }
      if (normal >= 0) {
        double[] turned = Arrays.copyOfRange(row, normal, normal + 3);
        rotation.applyTo(turned, turned);
        System.arraycopy(turned, 0, row, normal, 3);
      }
      if (returnNumber >= 0) {
        row[returnNumber]++;
      }
      if (scanNumber >= 0 && places[scanNumber] < 0) {
        row[scanNumber] = number;
      }
      if (PointRows.isPlaced(row)) {
        taker.accept(row);
      } else {
        skipped++;
      }
    }

    return skipped;
  }

  private double value(int place, byte[][] streams, E57Section.Run run, int index) {
    E57Field field = section.fields().get(place);
    long firstBit = run.first() * field.bits() % Byte.SIZE;
    return field.value(streams[place], firstBit + (long) index * field.bits());
  }

  private static void toCartesian(double[] row) {
    double level = row[0] * Math.cos(row[2]);
    row[2] = row[0] * Math.sin(row[2]);
    row[0] = level * Math.cos(row[1]);
    row[1] = level * Math.sin(row[1]);
  }

  /** Each field's name without its extension's prefix; empty for text. */
  private List<String> columnNames() {
    return section.fields().stream()
        .map(
            field -> field.kind() == E57Field.Kind.TEXT ? "" : field.name().replaceFirst(".*:", ""))
        .map(name -> LAS_NAMES.getOrDefault(name, name))
        .toList();
  }

  private boolean has(List<String> vector) {
    return columnNames().containsAll(vector.subList(0, 3));
  }
}
