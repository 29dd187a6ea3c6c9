package org.adaptiveot.sources.pcd;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.adaptiveot.testing.TileFiles.columns;
import static org.adaptiveot.testing.TileFiles.tile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ning.compress.lzf.LZFEncoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PcdFileTest {
  private static final String HEADER =
      """
      # .PCD v0.7 - Point Cloud Data file format
      VERSION 0.7
      FIELDS rgb x y z _ pair
      SIZE 4 8 4 4 1 2
      TYPE F F F F U I
      COUNT 1 1 1 1 3 2
      WIDTH %d
      HEIGHT 1
      VIEWPOINT 0 0 0 1 0 0 0
      POINTS %<d
      DATA %s
      """;
  private static final int[] SIZES = {4, 8, 4, 4, 3, 4};

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "binary", "binary_compressed"})
  void splitsGiveEveryPointWithACoordinateOnce(String encoding) throws IOException {
    assertHoldsThePoints(write(pcd(encoding, 252_000)), 252_000);
  }

  @Test
  void readsTextHoweverItWasSaved() throws IOException {
    String text = new String(pcd("ascii", 20), UTF_8);
    int body = text.indexOf("ascii");
    for (String saved :
        List.of(
            "\uFEFF" + text.replace("\n", "\r\n\r\n"),
            text.replace('\n', '\r').replace(' ', '\t').strip(),
            text.replace('.', ','),
            text.substring(0, body) + text.substring(body).replace(' ', ','))) {
      assertHoldsThePoints(write(saved.getBytes(UTF_8)), 20);
    }
    assertHoldsThePoints(write(text.getBytes(UTF_16)), 20);
  }

  @Test
  void aViewpointIsTheScannerAndMovesNoPoint() throws IOException {
    String text = new String(pcd("ascii", 20), UTF_8);
    assertThat(tile(write(text.getBytes(UTF_8))).scanners()).isEmpty();

    Path file = write(text.replace("0 0 0 1 0 0 0", "5 -6 1.5 0 0 0 1").getBytes(UTF_8));

    assertThat(tile(file).scanners()).containsExactly(new double[] {5, -6, 1.5});
    assertHoldsThePoints(file, 20);
  }

  @Test
  void warnsOfMapCoordinatesInFloats() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put("FIELDS x y z\nPOINTS 1\nDATA binary\n".getBytes(UTF_8));
    bytes.putFloat(500_000.1f).putFloat(5_000_000.1f).putFloat(3);

    assertThat(tile(write(bytes.array())).warnings())
        .singleElement()
        .asString()
        .contains("rounded to 0.5");
  }

  @ParameterizedTest
  @CsvSource({
    "ascii, 21, ends after 20 of its 21 points",
    "ascii, 19, more data than the 19 points",
    "binary, 999999999999, ends after 20 of",
    "binary, 19, more data than the 19 points",
    "binary_compressed, 19, not the 19 points",
    "zipped, 20, unknown encoding 'zipped'"
  })
  void refusesDataThatDisagreeWithTheHeader(String encoding, long count, String message)
      throws IOException {
    byte[] sound = pcd(encoding, 20);
    int body = HEADER.formatted(20, encoding).length();
    ByteArrayOutputStream faulty = new ByteArrayOutputStream();
    faulty.writeBytes(HEADER.formatted(count, encoding).getBytes(UTF_8));
    faulty.write(sound, body, sound.length - body);

    assertThatThrownBy(() -> tile(write(faulty.toByteArray())))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.pcd", message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ascii", "binary", "binary_compressed"})
  void mutationsEndInPointsOrOurOwnError(String encoding) throws IOException {
    assertThat(TileFiles.fuzz(write(pcd(encoding, 20)), 200, bytes -> bytes)).isBetween(5, 190);
  }

  /** Point i has x = i / 8, and every seventh has no return. */
  private static byte[] pcd(String encoding, int count) {
    StringBuilder text = new StringBuilder();
    ByteBuffer records = ByteBuffer.allocate(27 * count).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      float colour = Float.intBitsToFloat(i % 256 << 16 | 0x0709);
      float z = i % 7 == 3 ? Float.NaN : i % 100 / -4f;
      records.putFloat(colour).putDouble(i / 8.0).putFloat(i % 9).putFloat(z).put(new byte[3]);
      records.putShort((short) -2).putShort((short) (i % 1000));
      if (encoding.equals("ascii")) {
        text.append(colour + " " + i / 8.0 + " " + i % 9 + " " + z + " -2 " + i % 1000 + "\n");
      }
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes((HEADER.formatted(count, encoding) + text).getBytes(UTF_8));
    if (encoding.startsWith("binary")) {
      out.writeBytes(
          encoding.equals("binary") ? records.array() : compressed(records.array(), count));
    }
    return out.toByteArray();
  }

  /** Field by field, in the chunks of another LZF encoder without their frames. */
  private static byte[] compressed(byte[] records, int count) {
    ByteArrayOutputStream fields = new ByteArrayOutputStream();
    for (int field = 0, at = 0; field < SIZES.length; at += SIZES[field++]) {
      for (int i = 0; i < count && field != 4; i++) {
        fields.write(records, 27 * i + at, SIZES[field]);
      }
    }
    ByteBuffer framed = ByteBuffer.wrap(LZFEncoder.safeEncode(fields.toByteArray()));
    ByteBuffer out = ByteBuffer.allocate(8 + 2 * framed.capacity()).order(ByteOrder.LITTLE_ENDIAN);
    out.position(8);
    while (framed.hasRemaining()) {
      int at = framed.position();
      int length = framed.getChar(at + 3);
      boolean raw = framed.get(at + 2) == 0;
      int start = at + (raw ? 5 : 7);
      if (raw) {
        IntStream.range(start, start + length).forEach(i -> out.put((byte) 0).put(framed.get(i)));
      } else {
        out.put(framed.array(), start, length);
      }
      framed.position(start + length);
    }
    out.putInt(0, out.position() - 8).putInt(4, fields.size());
    return Arrays.copyOf(out.array(), out.position());
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("a.pcd"), bytes);
  }

  private static void assertHoldsThePoints(Path file, int count) {
    Tile tile = tile(file);
    double[][] read = columns(tile, "x", "y", "z", "red", "green", "blue", "pair_0", "pair_1");
    int[] kept = IntStream.range(0, count).filter(i -> i % 7 != 3).toArray();
    assertThat(read[0].length).isEqualTo(kept.length);
    double worst = 0;
    for (int k = 0; k < kept.length; k++) {
      int i = kept[k];
      double[] expected = {i / 8.0, i % 9, i % 100 / -4.0, i % 256, 7, 9, -2, i % 1000};
      for (int column = 0; column < read.length; column++) {
        worst = Math.max(worst, Math.abs(read[column][k] - expected[column]));
      }
    }
    assertThat(worst).isLessThan(1e-9);
    assertThat(tile.warnings()).isEmpty();
  }
}
