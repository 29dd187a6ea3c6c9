package org.adaptiveot.las;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkEncoder;
import org.adaptiveot.las.laz.LazFormat;

/**
 * The stored points of several files with one header, as those of one file. Chunks are copied
 * undecoded, except for the pieces of a COPC node that lies in several files.
 */
final class JoinedPoints {
  /** A chunk of one of the files: its place among that file's points, and among its bytes. */
  private record Piece(LasWriter.Part part, long first, long position, Chunk chunk) {}

  private final LasHeader header;

  /** The pieces of each chunk of the joined file. */
  private final List<List<Piece>> chunks = new ArrayList<>();

  private PointCensus census = PointCensus.empty();

  /** With the count of points that each chunk must have, or with none if any will do. */
  JoinedPoints(LasHeader header, List<LasWriter.Part> parts, int[] nodePoints) throws IOException {
    this.header = header;
    long lacking = 0;
    for (LasWriter.Part part : parts) {
      try (LasFile file = LasFile.open(part.open())) {
        census = census.plus(file.census());
        long first = 0;
        long position = file.data().start();
        for (Chunk chunk : file.data().chunks()) {
          if (lacking == 0) {
            lacking = nodePoints.length == 0 ? chunk.points() : nodePoints[chunks.size()];
            chunks.add(new ArrayList<>());
          }
          chunks.get(chunks.size() - 1).add(new Piece(part, first, position, chunk));
          lacking -= chunk.points();
          first += chunk.points();
          position += chunk.bytes();
        }
      }
    }
  }

  PointCensus census() {
    return census;
  }

  /** A node in pieces is encoded here for its size, and again later, so that none is kept. */
  List<Chunk> chunks() throws IOException {
    List<Chunk> sizes = new ArrayList<>();
    for (List<Piece> pieces : chunks) {
      sizes.add(
          pieces.size() == 1
              ? pieces.get(0).chunk
              : new Chunk(points(pieces), merged(pieces).length));
    }
    return sizes;
  }

  void copyTo(OutputStream out) throws IOException {
    for (int next = 0; next < chunks.size(); ) {
      List<Piece> pieces = chunks.get(next++);
      if (pieces.size() > 1) {
        out.write(merged(pieces));
        continue;
      }
      Piece first = pieces.get(0);
      long bytes = first.chunk.bytes();
      for (; next < chunks.size() && continues(chunks.get(next)); next++) {
        bytes += chunks.get(next).get(0).chunk.bytes();
      }
      try (var source = first.part.open()) {
        source.copy(first.position, bytes, out);
      }
    }
  }

  /** Whether a chunk is whole, and follows the one before in the same file. */
  private static boolean continues(List<Piece> pieces) {
    return pieces.size() == 1 && pieces.get(0).first > 0;
  }

  private byte[] merged(List<Piece> pieces) throws IOException {
    int length = header.recordLength();
    ByteBuffer all = ByteBuffer.allocate(Math.multiplyExact(points(pieces), length));
    for (Piece piece : pieces) {
      try (LasFile file = LasFile.open(piece.part.open())) {
        file.read(
            piece.first,
            piece.chunk.points(),
            header.everyByte(),
            (records, count) -> all.put(records, 0, count * length));
      }
    }
    return ChunkEncoder.encode(
        LazFormat.of(header.format().id(), length), all.array(), points(pieces));
  }

  private static int points(List<Piece> pieces) {
    return (int) pieces.stream().mapToLong(piece -> piece.chunk.points()).sum();
  }
}
