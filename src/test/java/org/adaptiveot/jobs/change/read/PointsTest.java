package org.adaptiveot.jobs.change.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.jobs.change.window.VoxelThinner;
import org.adaptiveot.survey.Cloud;
import org.junit.jupiter.api.Test;

class PointsTest {
  private static final Origin ORIGIN = new Origin(0, 0);

  private final Random random = new Random(1);

  private static Points points(List<long[]> rows) {
    Points points = new Points(0);
    rows.forEach(row -> points.add(row[0], row[1], row[2], (int) row[3], points.size()));
    return points;
  }

  private static Cloud cloud(byte[] packed) {
    return Distinct.of(Points.unpacked(List.of(packed)), ORIGIN).cloud();
  }

  /** In a cube of a centimetre, half of them on one vertical line. */
  private List<long[]> crowd(int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> new long[] {i % 2 * random.nextInt(10_000), i % 2 * random.nextInt(10_000), i, 0})
        .toList();
  }

  private List<long[]> twiceAndShuffled(List<long[]> rows) {
    List<long[]> twice = new ArrayList<>(Stream.concat(rows.stream(), rows.stream()).toList());
    Collections.shuffle(twice, random);
    return twice;
  }

  @Test
  void packingKeepsNumbersOfAnySize() {
    List<long[]> rows =
        List.of(
            new long[] {Long.MIN_VALUE, -1, 0, 0xFFFF},
            new long[] {Long.MAX_VALUE, 1L << 40, -64, 0});
    Points back = Points.unpacked(List.of(points(rows).packed()));
    assertThat(
            IntStream.range(0, back.size())
                .mapToObj(i -> new long[] {back.x(i), back.y(i), back.z(i), back.kind(i)}))
        .containsExactlyElementsOf(rows);
  }

  @Test
  void packingKeepsColumnsOfEveryWidthInBlocksOfAnyLength() {
    for (int rows : new int[] {0, 1, 127, 128, 129, 300}) {
      long[] values = new long[65 * rows];
      Arrays.setAll(values, k -> k % 65 == 0 ? -7 : random.nextLong() >> (64 - k % 65));
      Packing.Writer writer = new Packing.Writer(65);
      IntStream.range(0, rows).forEach(row -> writer.add(values, 65 * row));
      assertThat(Packing.unpack(List.of(writer.toBytes()), 65)).isEqualTo(values);
    }
  }

  @Test
  void neitherOrderNorDuplicatesChangeACloud() {
    List<long[]> rows = crowd(5000);
    assertThat(cloud(points(twiceAndShuffled(rows)).packed()))
        .usingRecursiveComparison()
        .isEqualTo(cloud(points(rows).packed()));
    assertThat(cloud(points(twiceAndShuffled(rows)).packedLowest(100)))
        .matches(cloud -> cloud.size() == 100)
        .usingRecursiveComparison()
        .isEqualTo(cloud(points(rows).packedLowest(100)));
  }

  @Test
  void aClassifiedPointWinsOverItsUnclassifiedCopies() {
    List<long[]> copies =
        List.of(
            new long[] {1, 1, 1, 0}, new long[] {1, 1, 1, 2 << 8}, new long[] {1, 1, 1, 1 << 8});
    assertThat(cloud(points(copies).packed()).classes()).containsExactly(2);
  }

  @Test
  void sievingInPartsLeavesTheSamePointInEachCube() {
    List<long[]> rows = crowd(5000);
    List<long[]> twice = twiceAndShuffled(rows);
    byte[] first = sieved(points(twice.subList(0, 3000)));
    byte[] second = sieved(points(twice.subList(3000, twice.size())));
    Cloud whole = cloud(sieved(points(rows)));
    assertThat(cloud(sieved(Points.unpacked(List.of(second, first)))))
        .usingRecursiveComparison()
        .isEqualTo(whole);
    assertThat((long) whole.size())
        .isEqualTo(
            rows.stream()
                .map(row -> List.of(row[0] / 1000, row[1] / 1000, row[2] / 1000))
                .distinct()
                .count());
  }

  private static byte[] sieved(Points points) {
    VoxelThinner sieve = new VoxelThinner(0.001);
    IntStream.range(0, points.size()).forEach(i -> sieve.offer(points, i));
    return sieve.packed();
  }
}
