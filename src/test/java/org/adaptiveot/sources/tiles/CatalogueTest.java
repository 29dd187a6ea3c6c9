package org.adaptiveot.sources.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.Scans;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.testing.LocalSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogueTest {
  private static final Storage STORAGE = new Storage(Map.of());
  private static final LasHeader LAZ = Scans.header(1, 0).asLaz();

  @TempDir Path folder;

  @Test
  void findsTheTilesOfADeliveryAsItComes() throws IOException {
    List<String> tiles =
        List.of("A 1.LAZ", "_2.las", "a/t.laz", "b/deep/t.laz", "c#1 50%.laz", "d 12:30 [x].laz");
    for (String name : tiles) {
      write(name, Scans.file(LAZ, 3));
    }
    write("empty.laz", Scans.file(LAZ, 0));
    for (String name : List.of("A 1.lax", "a/t.prj", "._A 1.LAZ", ".git/x.las", "index.csv")) {
      write(name, new byte[] {1});
    }

    Catalogue catalogue = catalogue(folder, BadTiles.REFUSE);

    assertThat(catalogue.tiles().stream().map(tile -> tile.file().outputName()))
        .startsWith(tiles.toArray(String[]::new))
        .endsWith("empty.laz")
        .hasSize(7);
    assertThat(catalogue.splits(100).stream().map(split -> split.read(STORAGE).size()))
        .containsExactly(3, 3, 3, 3, 3, 3, 0);
    assertThat(catalogue.warnings()).singleElement().asString().contains("index.csv");
  }

  @Test
  void readsNamesWithAccents() throws IOException {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "needs a UTF-8 locale");
    write("relevé d'été/dalle n°1.laz", Scans.file(LAZ, 3));

    assertThat(catalogue(folder, BadTiles.REFUSE).points()).isEqualTo(3);
    assertThat(names(folder + "/relevé*/*")).containsExactly("relevé d'été/dalle n°1.laz");
  }

  @Test
  void namesTheMatchesOfAGlobFromTheFolderWhereItStarts() throws IOException {
    for (String name : List.of("2019/t.laz", "2020/t.laz", "2020/u.las", "old/t.laz")) {
      write("site [1]/" + name, Scans.file(LAZ, 3));
    }

    assertThat(names(folder + "/site [1]/20*/*.laz")).containsExactly("2019/t.laz", "2020/t.laz");
    assertThat(names(folder + "/site [1]/{old,2019}")).containsExactly("2019/t.laz", "old/t.laz");
    assertThat(names(folder + "/site [1]/old/t.laz")).containsExactly("t.laz");
  }

  @Test
  void givesEachCopyItsOwnName() throws IOException {
    for (String name : List.of("t.LAS", "t.ply", "t.xyz", "u.xyz.gz")) {
      write(name, new byte[0]);
    }

    assertThat(Listing.of(STORAGE, folder.toString()).files().stream().map(TileFile::outputName))
        .containsExactly("t.LAS", "t.ply.las", "t.xyz.las", "u.las");
  }

  @Test
  void takesTablesForTilesOnlyWhereThereAreNoOthers() throws IOException {
    for (String name : List.of("north.txt", "south.CSV", "README.txt")) {
      write(name, new byte[0]);
    }

    assertThat(names(folder.toString())).containsExactly("north.txt", "south.CSV");
  }

  @Test
  void refusesAPathWithoutTilesAndSaysWhy() throws IOException {
    write("notes/a.pdf", new byte[1]);
    Files.createDirectory(folder.resolve("links"));
    Files.createSymbolicLink(folder.resolve("links/t.laz"), folder.resolve("gone"));
    Files.createDirectory(folder.resolve("loop"));
    Files.createSymbolicLink(folder.resolve("loop/again"), folder.resolve("loop"));

    Map.of(
            "missing", "missing does not exist",
            "*.laz", "*.laz matches no file",
            "[a", "[a",
            "notes", "holds no point files",
            "links", "t.laz is a broken link",
            "loop", "loop")
        .forEach(
            (path, cause) ->
                assertThatThrownBy(() -> names(folder + "/" + path))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause));
  }

  @Test
  void namesEveryTileWhoseHeaderShowsDamage() throws IOException {
    writeDamagedDelivery();

    assertThatThrownBy(() -> catalogue(folder, BadTiles.REFUSE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "cut.laz ends after", "page.laz is a web page", "--skip-bad-tiles");
  }

  @Test
  void skipsAlsoATileWhoseDamageShowsOnlyInItsPoints() throws IOException {
    writeDamagedDelivery();

    Catalogue catalogue = catalogue(folder, BadTiles.SKIP);

    assertThat(catalogue.points()).isEqualTo(500);
    assertThat(catalogue.skipped().stream().map(Catalogue.Skipped::name))
        .containsExactly("cut.laz", "holed.laz", "page.laz");
    assertThatThrownBy(() -> catalogue(folder.resolve("holed.laz"), BadTiles.SKIP))
        .hasMessageContaining("holed.laz");
  }

  @Test
  void refusesToReadATileThatHasChangedSince() throws IOException {
    write("t.laz", Scans.file(LAZ, 10));
    TileSplit split = catalogue(folder, BadTiles.REFUSE).splits(100).get(0);
    write("t.laz", Scans.file(LAZ, 20));

    assertThatThrownBy(() -> split.read(STORAGE)).hasMessageContaining("t.laz changed");
  }

  @Test
  void checksManyTilesOnExecutorsWithTheSameResult() throws IOException {
    for (int i = 0; i < 520; i++) {
      write(i + ".las", Scans.file(Scans.header(0, 0), i % 7));
    }
    int[] sessions = {0};
    Workers spark =
        Workers.orSpark(
            () -> {
              sessions[0]++;
              return LocalSpark.session();
            });

    Catalogue there =
        Catalogue.of(
            STORAGE,
            Listing.of(STORAGE, folder.toString()),
            TableOptions.DEFAULTS,
            BadTiles.REFUSE,
            spark);

    assertThat(sessions[0]).isOne();
    assertThat(there.tiles().stream().map(tile -> tile.file().name() + tile.points()))
        .isEqualTo(
            catalogue(folder, BadTiles.REFUSE).tiles().stream()
                .map(tile -> tile.file().name() + tile.points())
                .toList());
  }

  @Test
  void splitsAtChunkBoundariesAndReadsTheColumnsOfEachSplit() throws IOException {
    LasHeader header = Scans.header(0, 0).asLaz();
    byte[] records = Scans.records(header, 110_000, 1);
    write("t.laz", Scans.file(header, records));
    Tile tile = catalogue(folder, BadTiles.REFUSE).tiles().get(0);

    assertThat(tile.splits(70_000).stream().map(TileSplit::count)).containsExactly(50_000, 60_000);
    assertThat(tile.splits(40_000).stream().map(TileSplit::first))
        .containsExactly(0L, 40_000L, 50_000L, 90_000L);
    PointBlock block = tile.splits(50_000).get(2).read(STORAGE);
    for (int i = 0; i < 10_000; i += 37) {
      int at = 20 * (100_000 + i);
      assertThat(block.y()[i]).isEqualTo(LittleEndian.i32(records, at + 4) * 0.01 + 4e6);
      assertThat(block.classes()[i]).isEqualTo((byte) (records[at + 15] & 31));
      assertThat(block.withheld()[i]).isEqualTo(records[at + 15] < 0);
      assertThat(block.returns()[i] >> 4).isEqualTo(records[at + 14] >> 3 & 7);
    }
  }

  private void writeDamagedDelivery() throws IOException {
    byte[] sound = Scans.file(LAZ, 500);
    byte[] holed = sound.clone();
    Arrays.fill(holed, 2000, 2512, (byte) 0);
    write("sound.laz", sound);
    write("cut.laz", Arrays.copyOf(sound, 3000));
    write("holed.laz", holed);
    write("page.laz", "<html>Not found</html>".getBytes(StandardCharsets.UTF_8));
  }

  private static Catalogue catalogue(Path path, BadTiles policy) {
    return Catalogue.of(
        STORAGE, Listing.of(STORAGE, path.toString()), TableOptions.DEFAULTS, policy, Workers.HERE);
  }

  private static List<String> names(String path) {
    return Listing.of(STORAGE, path).files().stream().map(TileFile::name).toList();
  }

  private void write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes);
  }
}
