package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file's points as rows of numbers.
 *
 * @param names the columns, the three coordinates first
 * @param warnings each the rest of a sentence that starts with the file's name
 * @param scanners x, y and z of each place where the file says that a scanner stood
 * @param singlePrecision whether the coordinates are stored as 32-bit floats
 */
public record PointRows(
    List<String> names,
    List<Part> parts,
    Crs crs,
    List<String> warnings,
    List<double[]> scanners,
    @Nullable Gridding gridding,
    boolean singlePrecision) {
  public static final List<String> AXES = List.of("x", "y", "z");

  /** The rows of a part, where the reader can choose. */
  public static final int USUAL_PART = 250_000;

  /** Of a table. */
  PointRows(List<String> names, List<Part> parts, Crs crs, List<String> warnings) {
    this(names, parts, crs, warnings, List.of(), null, false);
  }

  /** Consecutive points that can be read without those before them. */
  @FunctionalInterface
  public interface Part extends Serializable {
    /**
     * Hands over rows with finite coordinates, in an array that is used again. A row may go on with
     * what each of its doubles lacks of a whole number beyond 2^53.
     *
     * @return how many rows were skipped that the file itself does not mark as empty
     */
    long read(IOConsumer<double[]> rows) throws IOException;
  }

  /**
   * The same columns with x, y and z first.
   *
   * @param missing the fault of a file that lacks one of them
   */
  public static <T> List<T> axesFirst(
      List<T> columns, Function<T, String> name, Function<String, Damage> missing) throws Damage {
    List<T> sorted = new ArrayList<>(columns);
    for (String axis : AXES) {
      int place = ListUtils.indexOf(sorted, one -> name.apply(one).equalsIgnoreCase(axis));
      if (place < 0) {
        throw missing.apply(axis);
      }
      sorted.add(AXES.indexOf(axis), sorted.remove(place));
    }
    return sorted;
  }

  /** Whether a row's first three numbers are coordinates. */
  public static boolean isPlaced(double[] row) {
    return Double.isFinite(row[0]) && Double.isFinite(row[1]) && Double.isFinite(row[2]);
  }
}
