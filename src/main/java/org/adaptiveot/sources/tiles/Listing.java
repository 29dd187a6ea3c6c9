package org.adaptiveot.sources.tiles;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.Storage;
import org.apache.commons.collections4.ListUtils;

/** The point files that a user's file, folder or glob stands for, in the order of their names. */
public record Listing(List<TileFile> files, List<String> warnings) {

  static final String ENDINGS =
      "Tiles end in .las, .laz, .e57, .pcd, .ply, .xyz, .pts, .tif, .asc, .txt, .csv or .parquet.";

  /** Lists the path. One that holds no point file is refused. */
  public static Listing of(Storage storage, String path) {
    FileWalk walk = FileWalk.of(storage, path, name -> TileKind.of(name).isPresent());
    Delivery delivery = new Delivery(walk.files(), ListUtils.union(walk.warnings(), walk.unread()));
    if (!walk.isOneNamedFile()) {
      delivery.dropCompanions();
    }
    if (delivery.found().isEmpty()) {
      throw new InputException(
          path
              + " holds no point files. "
              + (walk.unread().isEmpty() ? ENDINGS : String.join("\n", walk.unread())));
    }
    return new Listing(named(delivery.found()), List.copyOf(delivery.warnings()));
  }

  /** Whether a path holds clouds or grids, which cannot be read as one table. */
  public static boolean holdsTiles(Storage storage, String path) {
    FileWalk walk = FileWalk.of(storage, path, name -> TileKind.of(name).isPresent());
    return new Delivery(walk.files(), List.of()).holdsTiles();
  }

  /** Gives each file an output name that differs from all others in more than letter case. */
  private static List<TileFile> named(Map<String, InputFile> found) {
    Set<String> taken = new HashSet<>();
    found.keySet().stream().filter(TileKind::isLas).forEach(name -> taken.add(folded(name)));
    List<TileFile> files = new ArrayList<>();
    for (Map.Entry<String, InputFile> entry : found.entrySet()) {
      String name = entry.getKey();
      String output = name;
      if (!TileKind.isLas(name)) {
        output = TileKind.stem(name) + ".las";
        for (int copy = 1; !taken.add(folded(output)); copy++) {
          output = name + (copy == 1 ? "" : "." + copy) + ".las";
        }
      }
      InputFile file = entry.getValue();
      files.add(new TileFile(file.path(), name, output, file.size(), file.modified()));
    }
    return List.copyOf(files);
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
