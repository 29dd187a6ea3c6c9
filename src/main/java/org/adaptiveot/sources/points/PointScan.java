package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointCensus;
import org.adaptiveot.las.PointFile;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.jspecify.annotations.Nullable;

/** A file in another format than LAS that has been read through once. It keeps no stream open. */
public final class PointScan implements PointFile, Serializable {
  private static final long serialVersionUID = 1L;

  private static final double MILLIMETRE = 1e-3;
  private static final double EXACT_INTEGERS = 0x1p53;
  private static final double COARSE_FLOATS = 0.01;

  /** A fault ends the pass after at most so many more parts. */
  private static final int PARTS_AT_ONCE = 256;

  private final List<PointRows.Part> parts;

  /** The first point of each part, and then the count of all. */
  private final long[] firsts;

  private final LasLayout layout;
  private final PointCensus census;
  private final Crs crs;
  private final List<double[]> scanners;
  private final List<String> warnings;
  private final @Nullable Gridding gridding;

  /**
   * Reads all rows, on this JVM's threads.
   *
   * @param stretch whether colours and intensities are brought to the 16 bits of LAS
   * @throws InputException or {@link Damage} at the file's first fault
   */
  public PointScan(PointRows rows, boolean stretch) throws IOException {
    crs = rows.crs();
    gridding = rows.gridding();
    scanners = rows.scanners();
    parts = rows.parts();
    warnings = new ArrayList<>(rows.warnings());
    firsts = new long[parts.size() + 1];
    Tally all = new Tally(rows.names().size());
    for (int from = 0; from < parts.size(); from += PARTS_AT_ONCE) {
      List<Tally> tallies =
          parts.subList(from, Math.min(parts.size(), from + PARTS_AT_ONCE)).parallelStream()
              .map(part -> Tally.of(part, rows.names().size()))
              .toList();
      for (int i = 0; i < tallies.size(); i++) {
        all.add(tallies.get(i));
        firsts[from + i + 1] = all.points;
      }
    }
    layout = LasLayout.of(rows.names(), all.ranges, crs, stretch);
    double[] min = all.ranges.stream().limit(3).mapToDouble(range -> range.min).toArray();
    double[] max = all.ranges.stream().limit(3).mapToDouble(range -> range.max).toArray();
    census =
        all.points == 0
            ? PointCensus.empty()
            : new PointCensus(all.points, PointCensus.empty().byReturn(), min, max);
    warnOfLosses(rows, all);
  }

  /** Null unless the file is an elevation grid. */
  public @Nullable Gridding gridding() {
    return gridding;
  }

  @Override
  public LasHeader header() {
    return layout.header();
  }

  @Override
  public PointCensus census() {
    return census;
  }

  @Override
  public long[] entryPoints() {
    return Arrays.stream(firsts).limit(parts.size()).distinct().toArray();
  }

  @Override
  public Crs crs() {
    return crs;
  }

  @Override
  public List<double[]> scanners() {
    return scanners;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void read(long first, long count, BitSet wanted, Sink sink) throws IOException {
    for (int i = 0; i < parts.size(); i++) {
      long from = Math.max(first, firsts[i]);
      long to = Math.min(first + count, firsts[i + 1]);
      if (from < to) {
        read(parts.get(i), from - firsts[i], to - firsts[i], sink);
      }
    }
  }

  private void read(PointRows.Part part, long from, long to, Sink sink) throws IOException {
    long[] seen = {0};
    part.readWhile(
        batch -> {
          int size = batch[0].length;
          int start = (int) Math.min(size, Math.max(0, from - seen[0]));
          int end = (int) Math.min(size, to - seen[0]);
          seen[0] += size;
          try {
            if (start < end) {
              sink.accept(layout.records(batch, start, end), end - start);
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return seen[0] < to;
        });
    if (seen[0] < to) {
      throw new Damage("changed while it was being read");
    }
  }

  @Override
  public void close() {}

  private void warnOfLosses(PointRows rows, Tally all) {
    if (all.skipped > 0) {
      warnings.add(
          "has bad rows or no-data values, which are skipped: " + Damage.number(all.skipped));
    }
    double farthest =
        DoubleStream.concat(Arrays.stream(census.min()), Arrays.stream(census.max()))
            .reduce(0, (most, bound) -> Math.max(most, Math.abs(bound)));
    if (rows.singlePrecision() && Math.ulp((float) farthest) > COARSE_FLOATS) {
      warnings.add(
          "holds coordinates as 32-bit floats, which so far from the origin are rounded to %s: export it as LAS, or with a shift"
              .formatted(Math.ulp((float) farthest)));
    }
    for (int column = 0; column < rows.names().size(); column++) {
      ValueRange range = all.ranges.get(column);
      double step = layout.targets().get(column).scale();
      if (column < 3 && step > MILLIMETRE && range.decimals > 2) {
        warnings.add(
            "spans so much in %s that it is rounded to %s".formatted("xyz".charAt(column), step));
      } else if (!range.finite) {
        warnings.add(
            "has cells without a finite number, which a copy holds as NaN, in "
                + layout.targets().get(column).name());
      } else if (range.decimals == 0 && range.max > EXACT_INTEGERS) {
        warnings.add(
            "has numbers of more than 15 digits, which are rounded, in "
                + layout.targets().get(column).name());
      }
    }
  }

  /** What a pass over a part finds. A fault waits here, so that the file's first one is told. */
  private static final class Tally {
    final List<ValueRange> ranges;
    long points;
    long skipped;
    private @Nullable Exception fault;

    Tally(int columns) {
      ranges = Stream.generate(ValueRange::new).limit(columns).toList();
    }

    static Tally of(PointRows.Part part, int columns) {
      Tally tally = new Tally(columns);
      try {
        tally.skipped = part.readWhile(tally::add);
      } catch (IOException | InputException e) {
        tally.fault = e;
      }
      return tally;
    }

    private boolean add(double[][] batch) {
      points += batch[0].length;
      for (int column = 0; column < batch.length; column++) {
        ranges.get(column).add(batch[column]);
      }
      return true;
    }

    void add(Tally next) throws IOException {
      if (next.fault instanceof IOException failure) {
        throw failure;
      }
      if (next.fault instanceof InputException failure) {
        throw failure;
      }
      points += next.points;
      skipped += next.skipped;
      for (int column = 0; column < ranges.size(); column++) {
        ranges.get(column).add(next.ranges.get(column));
      }
    }
  }
}
