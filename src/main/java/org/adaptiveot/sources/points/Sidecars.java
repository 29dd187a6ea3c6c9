package org.adaptiveot.sources.points;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adaptiveot.core.Text;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.InputFile;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The small files that GIS programs put beside a file, under its name. */
public record Sidecars(InputFile file) {
  private static final int LARGEST = 16 << 20;

  /** The endings of a world file. */
  public static final List<String> WORLD = List.of(".tfw", ".tifw", ".tiffw", ".wld");

  /** Changes with any of them. It is the date of the .prj file or 0, if there is no other. */
  public long stamp() throws IOException {
    Optional<Path> system = find(stem(), List.of(".prj"));
    long stamp = system.isEmpty() ? 0 : files().getFileStatus(system.get()).getModificationTime();
    for (Optional<byte[]> content : List.of(inPlaceOfEnding(WORLD), afterEnding(".aux.xml"))) {
      stamp = content.isEmpty() ? stamp : 31 * stamp + Arrays.hashCode(content.get());
    }
    return stamp;
  }

  /** The system in the .prj file. */
  public Optional<Crs> crs() throws IOException {
    return inPlaceOfEnding(List.of(".prj"))
        .map(Text::decode)
        .map(
            text ->
                Crs.parseOr(text, why -> Crs.UNKNOWN.warning("Its .prj file is ignored. " + why)));
  }

  /** The content of {@code a.tfw} beside {@code a.tif}, for the first ending that is there. */
  public Optional<byte[]> inPlaceOfEnding(List<String> endings) throws IOException {
    return content(find(stem(), endings));
  }

  /** The content of {@code a.tif.aux.xml} beside {@code a.tif}. */
  public Optional<byte[]> afterEnding(String ending) throws IOException {
    return content(find(file.path().getName(), List.of(ending)));
  }

  private String stem() {
    return file.path().getName().replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
  }

  private FileSystem files() {
    return file.storage().fileSystem(file.path());
  }

  private Optional<Path> find(String stem, List<String> endings) throws IOException {
    for (String ending : endings) {
      for (String name : List.of(stem + ending, stem + ending.toUpperCase(Locale.ROOT))) {
        Path path = new Path(file.path().getParent(), new Path(null, null, "./" + name));
        if (files().exists(path)) {
          return Optional.of(path);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<byte[]> content(Optional<Path> path) throws IOException {
    if (path.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = files().open(path.get())) {
      byte[] bytes = in.readNBytes(LARGEST);
      if (bytes.length == LARGEST) {
        throw new Damage(
            "has " + path.get().getName() + " beside it, of 16 MiB or more", "Move that away.");
      }
      return Optional.of(bytes);
    }
  }
}
