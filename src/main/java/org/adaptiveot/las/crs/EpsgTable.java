package org.adaptiveot.las.crs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The rows that {@code EpsgExtract}, in src/build, writes when the jar is built. A key's hash tells
 * which of many small pages holds its row, so one look-up reads a few kilobytes.
 */
final class EpsgTable {
  private static final int PAGES = 128;
  private static final Map<Integer, String> READ = new ConcurrentHashMap<>();

  private EpsgTable() {}

  /** The cells of a key's row, or none. */
  static List<String> row(String key) {
    String page = READ.computeIfAbsent(pageOf(key), EpsgTable::read);
    int at = page.indexOf("\n" + key + "\t");
    return at < 0
        ? List.of()
        : List.of(
            page.substring(at + key.length() + 2, page.indexOf('\n', at + 1)).split("\t", -1));
  }

  /** Writes the pages below the root of the class path. */
  static void write(Map<String, List<?>> rows, Path classes) throws IOException {
    StringBuilder[] pages = new StringBuilder[PAGES];
    for (int page = 0; page < PAGES; page++) {
      pages[page] = new StringBuilder("\n");
    }
    rows.forEach(
        (key, cells) -> {
          StringBuilder page = pages[pageOf(key)].append(key);
          cells.forEach(cell -> page.append('\t').append(cell));
          page.append('\n');
        });
    Path folder = classes.resolve(EpsgTable.class.getPackageName().replace('.', '/'));
    Files.createDirectories(folder.resolve(name(0)).getParent());
    for (int page = 0; page < PAGES; page++) {
      Files.writeString(folder.resolve(name(page)), pages[page]);
    }
  }

  private static int pageOf(String key) {
    return Math.floorMod(key.hashCode(), PAGES);
  }

  private static String name(int page) {
    return "epsg/" + page + ".tsv";
  }

  private static String read(int page) {
    try (InputStream in = EpsgTable.class.getResourceAsStream(name(page))) {
      if (in == null) {
        throw new IllegalStateException(
            "The EPSG table is missing. 'mvn process-classes' makes it");
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
