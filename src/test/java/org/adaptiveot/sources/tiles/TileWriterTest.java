package org.adaptiveot.sources.tiles;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Scans;
import org.adaptiveot.las.Widening;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TileWriterTest {
  private static final Storage STORAGE = new Storage(Map.of());
  private static final TileWriter WRITER =
      new TileWriter(STORAGE, List.of(new ExtraDimension("point_number", DataType.UINT32, "Test")));

  @TempDir Path folder;
  private int parts;

  @Test
  void laspyFindsEveryFieldAndRecordOfEveryRealFileUnchanged() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("src/test/python/las_peer.py", "kept"));
    List<Tile> tiles = new ArrayList<>(tiles(Needs.shared("data/formats") + "/*.la[sz]"));
    tiles.removeIf(tile -> tile.file().name().endsWith("1.2r0.laz")); // lazrs cannot read it
    for (Tile tile : tiles) {
      arguments.add(tile.file());
      arguments.add(Files.write(folder.resolve(tile.file().name()), copy(tile)));
    }

    assertThat(Needs.python(arguments.toArray()).lines())
        .hasSize(tiles.size())
        .hasSizeGreaterThan(50);
  }

  @Test
  void laspyReadsTilesThatWereJoinedFromUnequalParts() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("src/test/python/las_peer.py", "kept"));
    for (int format = 0; format <= 10; format++) {
      Tile tile = tile(format + ".laz", Scans.file(Scans.header(format, 3 * format).asLaz(), 900));
      List<TileSplit> splits =
          List.of(
              new TileSplit(tile, 0, 1),
              new TileSplit(tile, 1, 600),
              new TileSplit(tile, 601, 299));
      arguments.add(tile.file());
      arguments.add(Files.write(folder.resolve("copy" + format + ".laz"), joined(splits)));
    }

    assertThat(Needs.python(arguments.toArray()).lines()).hasSize(11);
  }

  @Test
  void copcComesBackAsCopcEvenFromPartsThatEndInsideNodes() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("src/test/python/las_peer.py", "indexed"));
    for (Tile tile : tiles(Needs.shared("data/formats") + "/*.copc.laz")) {
      byte[] copy = copy(tile);
      assertThat(joined(tile.splits(13))).isEqualTo(copy);
      assertThat(joined(tile.splits(tile.points() > 200 ? 200 : 5))).isEqualTo(copy);
      assertThat(copy(tile("again.copc.laz", copy))).isEqualTo(copy);
      arguments.add(tile.file());
      arguments.add(Files.write(folder.resolve(tile.file().name()), copy));
    }

    assertThat(Needs.python(arguments.toArray()).lines()).hasSize(4);
  }

  @Test
  void aDamagedCopcIndexIsDroppedWithAWarning() throws IOException {
    byte[] sound = Files.readAllBytes(Needs.shared("data/formats/laspy_simple_with_page.copc.laz"));
    int root = (int) i64(sound, 375 + 54 + 40);
    Random random = new Random(3);
    int dropped = 0;
    for (int round = 0; round < 30; round++) {
      byte[] file = sound.clone();
      file[root + random.nextInt((int) i64(sound, 375 + 54 + 48))] ^= (byte) (1 << round % 8);
      Tile tile = tile("t.copc.laz", file);
      boolean warned = tile.warnings().toString().contains("a copy of it is plain LAZ");

      assertThat(tile("copy.laz", copy(tile)).isCopc(STORAGE)).isNotEqualTo(warned);
      dropped += warned ? 1 : 0;
    }
    assertThat(dropped).isBetween(5, 25);
  }

  @Test
  void las15KeepsItsVersionAndItsTimes() throws IOException {
    Needs.python("src/test/python/las_peer.py", "newest", folder);
    List<Object> arguments = new ArrayList<>(List.of("src/test/python/las_peer.py", "kept"));
    for (Tile tile : tiles(folder + "/newest.la?")) {
      assertThat(tile.format(STORAGE)).contains(" 1.5");
      assertThat(tile.splits(9).get(0).columns(STORAGE, List.of("z", "gps_time")))
          .isDeepEqualTo(new double[][] {{1, 2, 3}, {70, 80, 90}});
      arguments.add(tile.file());
      arguments.add(
          Files.write(folder.resolve("copy-" + tile.file().name()), joined(tile.splits(2))));
    }

    assertThat(Needs.python(arguments.toArray()).lines()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void joinedPartsAreTheBytesOfOneWriter(boolean laz) throws IOException {
    var header = Scans.header(6, 0);
    byte[] file = Scans.file(laz ? header.asLaz() : header, 50_100);
    Tile tile = tile("t.las", Scans.withEvlr(file, "notes", 7, new byte[] {1, 2, 3}));

    assertThat(Arrays.mismatch(joined(tile.splits(50_000)), copy(tile))).isEqualTo(-1);
  }

  @Test
  void writesATileOfSeveralSplitsInOneGoAndLeavesNoParts() throws IOException {
    int points = Tile.USUAL_SPLIT + 7;

    byte[] copy = copy(tile("t.las", Scans.file(Scans.header(0, 0), new byte[20 * points])));

    assertThat(i32(copy, 107)).isEqualTo(points);
    assertThat(i32(copy, copy.length - 4)).isEqualTo(points - 1);
    assertThat(work().names()).isEmpty();
  }

  @Test
  void aCopyOfItsOwnOutputIsThatOutput() throws IOException {
    byte[] once = copy(tile("a.laz", Scans.file(Scans.header(3, 2).asLaz(), 200)));

    assertThat(copy(tile("b.laz", once))).isEqualTo(once);
  }

  @Test
  void movesWaveformsAndExtendedRecordsAndDropsOnlyAStrayCopcHierarchy() throws IOException {
    byte[] file = Scans.file(Scans.header(9, 0).asLaz(), 50);
    file = Scans.withEvlr(file, "copc", 1000, new byte[32]);
    file = Scans.withEvlr(file, "notes", 7, "kept".getBytes(StandardCharsets.UTF_8));
    int waveforms = file.length;
    file = Scans.withEvlr(file, "LASF_Spec", 65535, new byte[] {9, 8, 7});
    LittleEndian.put64(file, 227, waveforms);

    byte[] copy = copy(tile("t.laz", file));

    assertThat(i32(copy, 243)).isEqualTo(2);
    assertThat(from(copy, i64(copy, 235))).isEqualTo(from(file, waveforms - 64));
    assertThat(from(copy, i64(copy, 227))).isEqualTo(from(file, waveforms));
  }

  @Test
  void keepsTheWaveformsOfARealLas13File() throws IOException {
    Path real = Needs.shared("data/formats/laspy_simple1_3.las");
    byte[] file = Files.readAllBytes(real);

    byte[] copy = copy(tiles(real.toString()).get(0));

    assertThat(from(copy, i64(copy, 227))).isEqualTo(from(file, i64(file, 227))).isNotEmpty();
  }

  @Test
  void blamesAFullDiskOnTheOutput() throws IOException {
    TileSplit split = tile("t.las", Scans.file(Scans.header(0, 0), 5)).splits(10).get(0);
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int ignored) throws IOException {
            throw new IOException("No space left on device");
          }
        };

    assertThatThrownBy(() -> WRITER.write(split, numbers(split), full))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessage("Cannot write t.las: No space left on device");
  }

  private byte[] copy(Tile tile) {
    TileSplit whole = new TileSplit(tile, 0, (int) tile.points());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    WRITER.write(whole, numbers(whole), out);
    return out.toByteArray();
  }

  private byte[] joined(List<TileSplit> splits) {
    List<String> names = splits.stream().map(split -> "part" + parts++).toList();
    for (int i = 0; i < splits.size(); i++) {
      TileSplit split = splits.get(i);
      work().write(names.get(i), out -> WRITER.write(split, numbers(split), out));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    WRITER.join(splits.get(0).tile(), work(), names, out);
    return out.toByteArray();
  }

  private static Widening.Values numbers(TileSplit split) {
    return (dimension, point) -> split.first() + point;
  }

  private Folder work() {
    var root = STORAGE.qualified(folder.resolve("work").toString());
    return new Folder(STORAGE, root, root);
  }

  private Tile tile(String name, byte[] bytes) throws IOException {
    return tiles(Files.write(folder.resolve(name), bytes).toString()).get(0);
  }

  private static List<Tile> tiles(String path) {
    return Catalogue.of(
            STORAGE,
            Listing.of(STORAGE, path),
            TableOptions.DEFAULTS,
            BadTiles.REFUSE,
            Workers.HERE)
        .tiles();
  }

  private static byte[] from(byte[] file, long position) {
    return Arrays.copyOfRange(file, (int) position, file.length);
  }
}
