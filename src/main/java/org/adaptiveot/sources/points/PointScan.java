package org.adaptiveot.sources.points;

import static org.adaptiveot.core.Figures.text;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.PointCensus;
import org.adaptiveot.las.PointFile;
import org.adaptiveot.las.bytes.Damage;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * A file in another format than LAS that has been read through once. It keeps no stream open.
 *
 * @param firsts the first point of each part, and then the count of all
 * @param losses what LAS cannot keep, each the rest of a sentence that starts with the file's name
 */
public record PointScan(
    List<PointRows.Part> parts,
    long[] firsts,
    LasLayout layout,
    PointCensus census,
    List<String> losses)
    implements PointFile, Serializable {
  private static final double MILLIMETRE = 1e-3;
  private static final double COARSE_FLOATS = 0.01;
  private static final int BATCH_ROWS = 1024;

  /** A fault ends the pass after at most so many more parts. */
  private static final int PARTS_AT_ONCE = 256;

  /** Leaves a part's reader, which has no other way to stop. */
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * Reads all rows, on this JVM's threads.
   *
   * @param stretch whether colours and intensities are brought to the 16 bits of LAS
   * @throws InputException or {@link Damage} at the file's first fault
   */
  public static PointScan of(PointRows rows, boolean stretch) throws IOException {
    long[] firsts = new long[rows.parts().size() + 1];
    Tally all = new Tally(rows.names().size());
    int done = 0;
    for (List<PointRows.Part> some : ListUtils.partition(rows.parts(), PARTS_AT_ONCE)) {
      for (Tally next :
          some.parallelStream().map(part -> Tally.of(part, all.ranges.length)).toList()) {
        all.add(next);
        firsts[++done] = all.points;
      }
    }
    LasLayout layout = LasLayout.of(rows.names(), all.ranges, rows.crs(), stretch);
    PointCensus census =
        new PointCensus(all.points, PointCensus.empty().byReturn(), new double[3], new double[3]);
    for (int axis = 0; axis < 3 && all.points > 0; axis++) {
      census.min()[axis] = all.ranges[axis].min;
      census.max()[axis] = all.ranges[axis].max;
    }
    return new PointScan(rows.parts(), firsts, layout, census, losses(rows, all, layout));
  }

  @Override
  public LasHeader header() {
    return layout.header();
  }

  @Override
  public long[] entryPoints() {
    return Arrays.stream(firsts).limit(parts.size()).distinct().toArray();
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
    int length = header().recordLength();
    byte[] records = new byte[BATCH_ROWS * length];
    long[] seen = {0};
    try {
      part.read(
          row -> {
            int place = (int) ((seen[0] - from) % BATCH_ROWS);
            if (seen[0]++ >= from) {
              layout.store(row, records, place * length);
              if (place == BATCH_ROWS - 1 || seen[0] == to) {
                sink.accept(records, place + 1);
              }
            }
            if (seen[0] == to) {
              throw new Enough();
            }
          });
    } catch (Enough e) {
      return;
    }
    throw new Damage("changed while it was being read");
  }

  @Override
  public void close() {}

  private static List<String> losses(PointRows rows, Tally all, LasLayout layout) {
    List<String> losses = new ArrayList<>();
    if (all.skipped > 0) {
      losses.add(text("has bad rows or no-data values, which are skipped: %,d", all.skipped));
    }
    float step =
        Math.ulp(
            (float)
                Math.max(
                    all.ranges[0].size(), Math.max(all.ranges[1].size(), all.ranges[2].size())));
    if (rows.singlePrecision() && step > COARSE_FLOATS) {
      losses.add(
          "holds coordinates as 32-bit floats, which so far from the origin are rounded to %s: export it as LAS, or with a shift"
              .formatted(step));
    }
    for (int column = 0; column < all.ranges.length; column++) {
      ValueRange range = all.ranges[column];
      Attribute target = layout.targets().get(column);
      if (column < 3 && target.scale() > MILLIMETRE && range.decimals > 2) {
        losses.add(
            "spans so much in %s that it is rounded to %s"
                .formatted(target.name(), target.scale()));
      } else if (!range.finite) {
        losses.add(
            "has cells without a finite number, which a copy holds as NaN, in " + target.name());
      } else if (range.isWide() && !(target.type().isInteger() ? all.exact : range.floats)) {
        losses.add("has numbers of more than 15 digits, which are rounded, in " + target.name());
      }
    }
    return losses;
  }

  /** What a pass over a part finds. A fault waits here, so that the file's first one is told. */
  private static final class Tally {
    final ValueRange[] ranges;
    long points;
    long skipped;

    /** Whether rows hold whole numbers of 64 bits exactly. */
    boolean exact;

    private @Nullable Exception fault;

    Tally(int columns) {
      ranges = Stream.generate(ValueRange::new).limit(columns).toArray(ValueRange[]::new);
    }

    static Tally of(PointRows.Part part, int columns) {
      Tally tally = new Tally(columns);
      try {
        tally.skipped = part.read(tally::add);
      } catch (IOException | InputException e) {
        tally.fault = e;
      }
      return tally;
    }

    private void add(double[] row) {
      points++;
      exact = row.length >= 2 * ranges.length;
      for (int column = 0; column < ranges.length; column++) {
        ranges[column].add(row[column]);
      }
    }

    void add(Tally next) throws IOException {
      if (next.fault != null) {
        throw ExceptionUtils.asRuntimeException(next.fault);
      }
      points += next.points;
      skipped += next.skipped;
      exact |= next.exact;
      for (int column = 0; column < ranges.length; column++) {
        ranges[column].add(next.ranges[column]);
      }
    }
  }
}
