package org.adaptiveot.las;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.crs.Crs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Run with {@code -Dfuzz.rounds=N} for a longer search. */
class LasFuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 400);
  private static final long MOST_ALLOCATED = 32 << 20;
  private static final int[] AWKWARD = {
    0, 1, -1, 255, 0xFFFF, Integer.MAX_VALUE, Integer.MIN_VALUE
  };
  private static final List<ExtraDimension> ADDED =
      List.of(new ExtraDimension("dz", DataType.FLOAT32, "Motion"));

  @ParameterizedTest
  @CsvSource({"3, false", "5, true", "6, false", "10, true"})
  void everyMutationEndsInACopyOrInOurOwnError(int format, boolean laz) throws IOException {
    LasHeader header = Scans.header(format, 2).with(ADDED).with(Crs.parse("EPSG:26917"));
    byte[] sound = Scans.file(laz ? header.asLaz() : header, 30);
    sound = format < 6 ? sound : Scans.withEvlr(sound, "notes", 1, new byte[20]);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    copy(sound);
    int refused = 0;
    for (int seed = 0; seed < ROUNDS; seed++) {
      byte[] file = mutated(sound, new SplittableRandom(seed));
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        copy(file);
      } catch (Damage | InputException e) {
        refused++;
      } catch (IOException | RuntimeException e) {
        throw new AssertionError("seed " + seed, e);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as("bytes allocated for seed %d", seed)
          .isLessThan(MOST_ALLOCATED);
    }
    assertThat(refused).isStrictlyBetween(0, ROUNDS);
  }

  @Test
  void almostEveryFlippedBitInAChunkIsFound() throws IOException {
    LasHeader header = Scans.header(1, 0).asLaz();
    byte[] sound = Scans.file(header, 500);
    int start = LittleEndian.i32(sound, 96) + 8 + header.recordLength();
    SplittableRandom random = new SplittableRandom(1);
    int found = 0;
    for (int round = 0; round < 200; round++) {
      byte[] file = sound.clone();
      file[random.nextInt(start, sound.length - 100)] ^= (byte) (1 << random.nextInt(8));
      try {
        Scans.decoded(file);
      } catch (Damage e) {
        found++;
      }
    }
    assertThat(found).isGreaterThan(190);
  }

  private static byte[] mutated(byte[] sound, SplittableRandom random) {
    byte[] file = sound.clone();
    int points = LittleEndian.i32(sound, 96);
    for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
      // Most of the structure is in the header, around the first point, and at the end.
      int at =
          switch (random.nextInt(4)) {
            case 0 -> random.nextInt(90, 260);
            case 1 -> points + random.nextInt(-100, 200);
            case 2 -> file.length - random.nextInt(4, 120);
            default -> random.nextInt(file.length - 4);
          };
      switch (random.nextInt(3)) {
        case 0 -> file[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> file[at] = (byte) random.nextInt();
        default -> LittleEndian.put32(file, at, AWKWARD[random.nextInt(AWKWARD.length)]);
      }
    }
    return random.nextInt(10) == 0 ? Arrays.copyOf(file, random.nextInt(file.length)) : file;
  }

  private static void copy(byte[] bytes) throws IOException {
    try (LasFile file = LasFile.open(Scans.source(bytes))) {
      file.crs();
      Widening widening = new Widening(file.header(), ADDED);
      LasWriter writer = new LasWriter(widening.header());
      file.read(
          0,
          file.census().points(),
          Attribute.bytesOf(file.header().attributes()),
          (records, count) -> writer.add(widening.apply(records, count, (d, i) -> i, 0), count));
      writer.writeTo(OutputStream.nullOutputStream(), file.trailer());
    }
  }
}
