package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.put64;
import static org.adaptiveot.las.bytes.LittleEndian.putText;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.adaptiveot.las.bytes.ByteSource;

/** Seeded point records that reach every branch of the LAZ models, and files made of them. */
public final class Scans {
  public static final Grid GRID = Grid.of(0.01, 500_000, 4_000_000, 0);

  private Scans() {}

  /** A header whose records end in bytes that no descriptor explains. */
  public static LasHeader header(int format, int extraBytes) {
    LasHeader plain = LasHeader.of(format, GRID);
    return plain.with(plain.vlrs(), plain.recordLength() + extraBytes);
  }

  /** Each point is the last one with small steps, and now and then a byte or a field at random. */
  public static byte[] records(LasHeader header, int count, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int length = header.recordLength();
    int time = header.attribute("gps_time").map(Attribute::at).orElse(-1);
    int colour = header.attribute("red").map(Attribute::at).orElse(-1);
    int packet = header.attribute("wavepacket_offset").map(Attribute::at).orElse(-1);
    long[] clocks = random.longs(5, 0x4100_0000_0000_0000L, 0x4200_0000_0000_0000L).toArray();
    int clock = 0;
    byte[] point = new byte[length];
    random.nextBytes(point);
    byte[] records = new byte[count * length];
    for (int i = 0; i < count; i++) {
      for (int at = 0; at < 12; at += 4) {
        put32(point, at, i32(point, at) + (random.nextInt() >> (i % 50 == 0 ? i / 50 % 32 : 25)));
      }
      for (int at = 12; at < length; at++) {
        point[at] = random.nextInt(8) == 0 ? (byte) random.nextInt() : point[at];
      }
      if (time >= 0) {
        clock = random.nextInt(20) == 0 ? random.nextInt(clocks.length) : clock;
        clocks[clock] += tick(random, i / 64);
        put64(point, time, clocks[clock]);
      }
      if (colour >= 0 && random.nextInt(4) == 0) {
        System.arraycopy(point, colour, point, colour + 2, 2);
        System.arraycopy(point, colour, point, colour + 4, 2);
      }
      if (packet >= 0) {
        point[packet + 11] &= 0x7F; // lazrs cannot itself restore packets of 2 GB
        if (i > 0 && random.nextBoolean()) {
          int last = (i - 1) * length + packet;
          put64(point, packet, i64(records, last) + i32(records, last + 8) * (long) (i % 2));
        }
      }
      System.arraycopy(point, 0, records, i * length, length);
    }
    return records;
  }

  /** Stretches of even steps, of pauses, of gaps, of running backwards and of anything. */
  private static long tick(SplittableRandom random, int stretch) {
    return switch (stretch % 6) {
      case 0 -> 1000 + random.nextInt(3);
      case 1 -> 1000L * random.nextInt(12);
      case 2 -> 1000L * random.nextInt(700);
      case 3 -> -1000L * random.nextInt(14);
      case 4 -> random.nextInt(3);
      default -> random.nextInt() >> random.nextInt(32);
    };
  }

  public static byte[] file(LasHeader header, byte[] records) throws IOException {
    LasWriter writer = new LasWriter(header);
    writer.add(records, records.length / header.recordLength());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.writeTo(out, Trailer.NONE);
    return out.toByteArray();
  }

  public static byte[] file(LasHeader header, int count) throws IOException {
    return file(header, records(header, count, count));
  }

  /** A LAS 1.4 file with one more extended record at its end. */
  public static byte[] withEvlr(byte[] file, String user, int number, byte[] content) {
    byte[] longer = Arrays.copyOf(file, file.length + 60 + content.length);
    putText(longer, file.length + 2, 16, user);
    put16(longer, file.length + 18, number);
    put64(longer, file.length + 20, content.length);
    System.arraycopy(content, 0, longer, file.length + 60, content.length);
    if (i32(file, 243) == 0) {
      put64(longer, 235, file.length);
    }
    put32(longer, 243, i32(file, 243) + 1);
    return longer;
  }

  /** Every record of a file. */
  public static byte[] decoded(byte[] file) throws IOException {
    try (LasFile las = LasFile.open(source(file))) {
      BitSet all = new BitSet();
      all.set(0, las.header().recordLength());
      return decoded(las, 0, las.census().points(), all);
    }
  }

  static byte[] decoded(LasFile las, long first, long count, BitSet wanted) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int length = las.header().recordLength();
    las.read(first, count, wanted, (records, size) -> out.write(records, 0, size * length));
    return out.toByteArray();
  }

  /** A file that is held in memory. */
  static ByteSource source(byte[] bytes) {
    return new ByteSource() {
      @Override
      public long size() {
        return bytes.length;
      }

      @Override
      public void read(long position, byte[] into, int length) throws EOFException {
        if (position < 0 || position > bytes.length - length) {
          throw new EOFException("No " + length + " bytes at " + position);
        }
        System.arraycopy(bytes, (int) position, into, 0, length);
      }

      @Override
      public void close() {}
    };
  }
}
