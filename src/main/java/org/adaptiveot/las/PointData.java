package org.adaptiveot.las;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.adaptiveot.las.laz.Chunk;

/** The points of an open file, once their number has been checked against the bytes there are. */
sealed interface PointData permits PlainPoints, CompressedPoints {
  /** Batches of this size stay in the processor's cache. */
  int BATCH_BYTES = 1 << 17;

  /** See {@link PointFile#read}. */
  void read(long first, long count, BitSet wanted, PointFile.Sink sink) throws IOException;

  /** The stored points in pieces, which follow one another from {@link #start}. */
  List<Chunk> chunks();

  long start();
}
