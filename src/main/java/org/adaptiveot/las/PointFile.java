package org.adaptiveot.las;

import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;

/** An open file of points in any format, seen as a LAS header and uncompressed records. */
public interface PointFile extends Closeable {
  /** Takes records batch by batch. */
  @FunctionalInterface
  interface Sink {
    /** The array starts with {@code count} records, at least one, and is reused after the call. */
    void accept(byte[] records, int count) throws IOException;
  }

  LasHeader header();

  PointCensus census();

  /** The ascending points at which reading can start without waste; none if it can anywhere. */
  long[] entryPoints();

  /**
   * Reads a range of points in order: all of them, or it throws.
   *
   * @param wanted the bytes of each record that must be right; the others may hold anything
   */
  void read(long first, long count, BitSet wanted, Sink sink) throws IOException;

  /** What follows the points. */
  default Trailer trailer() throws IOException {
    return Trailer.NONE;
  }
}
