package org.adaptiveot.sources.points;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.points.PlyHeader.Element;
import org.adaptiveot.sources.points.PlyHeader.Format;
import org.adaptiveot.sources.points.PlyHeader.Property;
import org.adaptiveot.sources.tables.ColumnNames;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tables.TableOptions.BadRows;

/**
 * A run of a PLY file's vertices.
 *
 * @param properties the property behind each column
 * @param first the number of the run's first vertex, from 0
 */
public record PlyPoints(
    InputFile file,
    Element vertex,
    int[] properties,
    BadRows badRows,
    long first,
    int count,
    PlyRecords.Start start)
    implements PointRows.Part {
  /** Walks through every record, so that a file that disagrees with its header is refused. */
  public static PointRows open(InputFile file, TableOptions options) throws IOException {
    BadRows badRows = options.badRows();
    HeaderLines lines = new HeaderLines(file, options);
    PlyHeader header = PlyHeader.read(lines);
    Element vertex =
        header.elements().stream()
            .filter(element -> element.name().equalsIgnoreCase("vertex"))
            .findFirst()
            .orElseThrow(() -> new Damage("has no vertex element, so it holds no points"));
    int[] properties = columns(vertex);
    int place = header.elements().indexOf(vertex);
    int run = header.format() == Format.ASCII ? lines.below().partSize() : PointRows.USUAL_PART;
    List<PointRows.Part> runs = new ArrayList<>();
    Map<String, PlyRecords.Start> starts = new HashMap<>();
    try (PlyRecords records = PlyRecords.below(lines, header.format(), file)) {
      for (int e = 0; e < header.elements().size(); e++) {
        Element element = header.elements().get(e);
        starts.put(element.name(), records.rest());
        double[] values = new double[element.properties().size()];
        for (long i = 0; i < element.count() && values.length > 0; i++) {
          if (e == place && i % run == 0) {
            int count = (int) Math.min(run, element.count() - i);
            runs.add(new PlyPoints(file, vertex, properties, badRows, i, count, records.rest()));
          }
          read(records, element, i, values);
        }
      }
      if (records.hasMore()) {
        throw new Damage("holds more data than its header accounts for");
      }
    }
    List<String> names =
        IntStream.of(properties).mapToObj(i -> vertex.properties().get(i).name()).toList();
    List<String> warnings = new ArrayList<>();
    if (vertex.hasLists()) {
      warnings.add("has lists on its vertices, which a copy as LAS cannot keep");
    }
    for (Element face : header.elements()) {
      if (options.surveys()
          && face.name().equalsIgnoreCase("face")
          && face.count() > 0
          && face.hasLists()) {
        runs.add(
            PlyFaces.of(
                vertex,
                properties,
                Objects.requireNonNull(starts.get(vertex.name())),
                face,
                Objects.requireNonNull(starts.get(face.name()))));
        warnings.add(
            "is a mesh, so points on its larger faces are compared too, and follow its vertices in the copy");
      }
    }
    PointRows rows =
        new PointRows(names, runs, new Sidecars(file).crs().orElse(Crs.UNKNOWN), warnings);
    boolean floats = vertex.properties().get(properties[0]).type() == DataType.FLOAT32;
    return floats && header.format() != Format.ASCII ? rows.inSinglePrecision() : rows;
  }

  @Override
  public long readWhile(Predicate<double[][]> taker) throws IOException {
    long skipped = 0;
    double[] values = new double[vertex.properties().size()];
    double[] row = new double[properties.length];
    RowBatches batches = new RowBatches(row.length, taker);
    try (PlyRecords records = start.open()) {
      for (long index = first; index < first + count; index++) {
        read(records, vertex, index, values);
        for (int column = 0; column < row.length; column++) {
          row[column] = values[properties[column]];
        }
        if (RowBatches.isPlaced(row)) {
          if (!batches.add(row)) {
            break;
          }
        } else if (badRows == BadRows.SKIP) {
          skipped++;
        } else {
          String place = records.line() > 0 ? "line " + records.line() : "vertex " + (index + 1);
          throw new InputException(
              "%s, %s: a coordinate is not a finite number. Mend it, or pass --skip-bad-rows."
                  .formatted(file, place));
        }
      }
    }
    batches.finish();
    return skipped;
  }

  private static void read(PlyRecords records, Element element, long index, double[] values)
      throws IOException {
    try {
      records.read(element, values, PlyRecords.Lists.IGNORED);
    } catch (EOFException e) {
      throw new Damage(
          "ends after %s of its %s %s records"
              .formatted(
                  Damage.number(index),
                  Damage.number(element.count()),
                  ColumnNames.shown(element.name())));
    }
  }

  /** The places of x, y and z among the properties, and then those of the other single numbers. */
  private static int[] columns(Element vertex) throws Damage {
    List<Property> all = vertex.properties();
    List<Integer> rest = new ArrayList<>();
    IntStream.range(0, all.size()).filter(i -> all.get(i).length() == null).forEach(rest::add);
    IntStream.Builder columns = IntStream.builder();
    for (String axis : List.of("x", "y", "z")) {
      Integer place =
          rest.stream()
              .filter(i -> all.get(i).name().equalsIgnoreCase(axis))
              .findFirst()
              .orElseThrow(() -> new Damage("has no property " + axis + " on its vertices"));
      rest.remove(place);
      columns.add(place);
    }
    rest.forEach(columns::add);
    return columns.build().toArray();
  }
}
