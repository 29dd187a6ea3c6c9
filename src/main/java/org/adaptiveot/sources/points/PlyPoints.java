package org.adaptiveot.sources.points;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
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
import org.apache.commons.io.function.IOBiConsumer;
import org.apache.commons.io.function.IOConsumer;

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

    int run = header.format() == Format.ASCII ? lines.below().partSize() : PointRows.USUAL_PART;
    List<PlyPoints> runs = new ArrayList<>();
    Map<String, PlyRecords.Start> starts = new HashMap<>();
    try (PlyRecords records = PlyRecords.below(lines, header.format(), file)) {
      for (Element element : header.elements()) {
        starts.put(element.name(), records.rest());
        double[] values = new double[element.properties().size()];
        for (long i = 0; i < element.count() && values.length > 0; i++) {
          if (i % run == 0 && element.equals(vertex)) {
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
    List<PointRows.Part> parts = new ArrayList<>(runs);
    List<String> warnings = new ArrayList<>();
    if (vertex.hasLists()) {
      warnings.add("has lists on its vertices, which a copy as LAS cannot keep");
    }
    for (Element face : header.elements()) {
      if (options.surveys()
          && face.name().equalsIgnoreCase("face")
          && face.count() > 0
          && face.hasLists()) {
        parts.add(PlyFaces.of(runs, face, Objects.requireNonNull(starts.get(face.name()))));
        warnings.add(
            "is a mesh, so points on its larger faces are compared too, and follow its vertices in the copy");
      }
    }
    Crs crs = new Sidecars(file).crs().orElse(Crs.UNKNOWN);
    boolean floats =
        header.format() != Format.ASCII
            && vertex.properties().get(properties[0]).type() == DataType.FLOAT32;
    return new PointRows(names, parts, crs, warnings, List.of(), null, floats);
  }

  @Override
  public long read(IOConsumer<double[]> taker) throws IOException {
    long[] skipped = {0};
    forEach(
        (row, place) -> {
          if (PointRows.isPlaced(row)) {
            taker.accept(row);
          } else if (badRows == BadRows.SKIP) {
            skipped[0]++;
          } else {
            throw new InputException(
                "%s, %s: a coordinate is not a finite number. Mend it, or pass --skip-bad-rows."
                    .formatted(file, place.get()));
          }
        });
    return skipped[0];
  }

  /** Hands over every vertex as a row, with its place as a message names it. */
  void forEach(IOBiConsumer<double[], Supplier<String>> taker) throws IOException {
    double[] values = new double[vertex.properties().size()];
    double[] row = new double[properties.length];
    try (PlyRecords records = start.open()) {
      for (long index = first; index < first + count; index++) {
        read(records, vertex, index, values);
        Arrays.setAll(row, column -> values[properties[column]]);
        long number = index + 1;
        taker.accept(row, () -> records.line() > 0 ? "line " + records.line() : "vertex " + number);
      }
    }
  }

  private static void read(PlyRecords records, Element element, long index, double[] values)
      throws IOException {
    try {
      records.read(element, values, PlyRecords.Lists.IGNORED);
    } catch (EOFException e) {
      throw Damage.endsAfter(
          index, element.count(), ColumnNames.shown(element.name()) + " records");
    }
  }

  /** The places of x, y and z among the properties, and then those of the other single numbers. */
  private static int[] columns(Element vertex) throws Damage {
    List<Property> all = vertex.properties();
    List<Integer> single =
        IntStream.range(0, all.size()).filter(i -> all.get(i).length() == null).boxed().toList();
    Function<String, Damage> missing =
        axis -> new Damage("has no property " + axis + " on its vertices");
    return PointRows.axesFirst(single, i -> all.get(i).name(), missing).stream()
        .mapToInt(i -> i)
        .toArray();
  }
}
