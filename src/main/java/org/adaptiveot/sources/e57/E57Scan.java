package org.adaptiveot.sources.e57;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.sources.HadoopBytes;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.RowBatches;
import org.adaptiveot.sources.points.XmlNode;

/**
 * One scan of an E57 file.
 *
 * @param number its place in the file, from 1
 */
record E57Scan(int number, ScanPose pose, E57Section section) implements Serializable {
  /** The column that holds each point's scan. */
  static final String NUMBER = "point_source_id";

  private static final List<String> CARTESIAN =
      List.of("cartesianX", "cartesianY", "cartesianZ", "cartesianInvalidState");
  private static final List<String> SPHERICAL =
      List.of("sphericalRange", "sphericalAzimuth", "sphericalElevation", "sphericalInvalidState");
  private static final List<String> NORMAL = List.of("normalX", "normalY", "normalZ");
  private static final String RETURN_NUMBER = "return_number";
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
    E57Scan scan = new E57Scan(number, ScanPose.of(node), section);
    if (section.records() > 0 && !scan.has(CARTESIAN) && !scan.has(SPHERICAL)) {
      throw E57File.fault("a scan with neither Cartesian nor spherical coordinates");
    }
    return scan;
  }

  /** Merged clouds have the identity for a pose, but ranges are always taken from the scanner. */
  Optional<double[]> scanner() {
    return pose.isIdentity() && has(CARTESIAN) ? Optional.empty() : Optional.of(pose.translation());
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
  long read(InputFile file, E57Section.Run run, List<String> columns, Predicate<double[][]> taker)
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
    int returnNumber = place("returnIndex") < 0 ? -1 : columns.indexOf(RETURN_NUMBER);
    int scanNumber = columns.indexOf(NUMBER);

    long skipped = 0;
    double[] row = new double[places.length];
    RowBatches batches = new RowBatches(columns.size(), taker);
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
      pose.move(row);
      if (normal >= 0) {
        pose.turn(row, normal);
      }
      if (returnNumber >= 0) {
        row[returnNumber]++;
      }
      if (scanNumber >= 0 && places[scanNumber] < 0) {
        row[scanNumber] = number;
      }
      if (!RowBatches.isPlaced(row)) {
        skipped++;
      } else if (!batches.add(row)) {
        break;
      }
    }
    batches.finish();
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

  private int place(String name) {
    return section.fields().stream().map(E57Field::name).toList().indexOf(name);
  }

  private boolean has(List<String> vector) {
    return columnNames().containsAll(vector.subList(0, 3));
  }
}
