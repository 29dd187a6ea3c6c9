package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import org.adaptiveot.las.crs.Crs;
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

  /** Consecutive points that can be read without those before them. */
  @FunctionalInterface
  public interface Part extends Serializable {
    /**
     * Hands over {@code [column][row]} batches, with finite coordinates, until told to stop.
     *
     * @return how many rows were skipped that the file itself does not mark as empty
     */
    long readWhile(Predicate<double[][]> batches) throws IOException;
  }

  public PointRows(List<String> names, List<Part> parts, Crs crs, List<String> warnings) {
    this(names, parts, crs, warnings, List.of(), null, false);
  }

  public PointRows withScanners(List<double[]> places) {
    return new PointRows(names, parts, crs, warnings, places, gridding, singlePrecision);
  }

  public PointRows ofGrid(Gridding cells) {
    return new PointRows(names, parts, crs, warnings, scanners, cells, singlePrecision);
  }

  public PointRows inSinglePrecision() {
    return new PointRows(names, parts, crs, warnings, scanners, gridding, true);
  }
}
