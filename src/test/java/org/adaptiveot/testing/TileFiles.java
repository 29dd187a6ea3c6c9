package org.adaptiveot.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.commons.lang3.SerializationUtils;

/** Point files of any format, read as an executor reads them. */
public final class TileFiles {
  public static final Storage STORAGE = new Storage(Map.of());

  private TileFiles() {}

  public static Catalogue catalogue(Path path) {
    return Catalogue.of(
        STORAGE,
        Listing.of(STORAGE, path.toString()),
        TableOptions.DEFAULTS,
        BadTiles.REFUSE,
        Workers.HERE);
  }

  public static Tile tile(Path path) {
    return catalogue(path).tiles().get(0);
  }

  /** Columns of all points, from a tile that has travelled, in splits that end inside its parts. */
  public static double[][] columns(Tile tile, String... names) {
    double[][] all = new double[names.length][(int) tile.points()];
    for (TileSplit split : SerializationUtils.clone(tile).splits(170_001)) {
      double[][] some = split.columns(STORAGE, List.of(names));
      for (int i = 0; i < names.length; i++) {
        System.arraycopy(some[i], 0, all[i], (int) split.first(), split.count());
      }
    }
    return all;
  }

  /**
   * Reads seeded mutations of a file. Each must give all its points, or an error that names it.
   *
   * @param seal mends a mutation's checksums, so that it gets past them
   * @return how many gave points
   */
  public static int fuzz(Path file, int rounds, UnaryOperator<byte[]> seal) throws IOException {
    byte[] sound = Files.readAllBytes(file);
    byte[] marks = "0123456789 \n-e,.\0\1\177".getBytes(StandardCharsets.UTF_8);
    Path mutant = file.resolveSibling("mutant-" + file.getFileName());
    Random random = new Random(sound.length);
    int read = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] bytes = sound.clone();
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 300));
        bytes[at] =
            random.nextBoolean() ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      int length = random.nextInt(10) == 0 ? random.nextInt(bytes.length) : bytes.length;
      Files.write(mutant, Arrays.copyOf(seal.apply(bytes), length));
      try {
        Tile tile = tile(mutant);
        assertThat(tile.splits(Tile.USUAL_SPLIT).get(0).readVerified(STORAGE).z())
            .hasSize((int) Math.min(tile.points(), Tile.USUAL_SPLIT))
            .doesNotContain(Double.NaN);
        read++;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(mutant.getFileName().toString());
      }
    }
    return read;
  }
}
