package org.adaptiveot.sources.points;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsFile;
import org.adaptiveot.sources.InputFile;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** The small files that GIS programs put beside a file, under its name. */
public record Sidecars(InputFile file) {
  private static final int LARGEST = 16 << 20;

  /** The system in the .prj file. */
  public Optional<Crs> crs() throws IOException {
    Optional<byte[]> text = inPlaceOfEnding(".prj");
    try {
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(CrsFile.read(new ByteArrayInputStream(text.get())));
    } catch (InputException e) {
      return Optional.of(Crs.UNKNOWN.warning("Its .prj file is ignored. " + e.getMessage()));
    }
  }

  /** The content of {@code a.tfw} beside {@code a.tif}, for the first ending that is there. */
  public Optional<byte[]> inPlaceOfEnding(String... endings) throws IOException {
    return first(file.path().getName().replaceFirst("(?i)\\.[^.]*(\\.gz)?$", ""), endings);
  }

  /** The content of {@code a.tif.aux.xml} beside {@code a.tif}. */
  public Optional<byte[]> afterEnding(String ending) throws IOException {
    return first(file.path().getName(), ending);
  }

  private Optional<byte[]> first(String stem, String... endings) throws IOException {
    FileSystem files = file.storage().fileSystem(file.path());
    for (String ending : endings) {
      for (String name : List.of(stem + ending, stem + ending.toUpperCase(Locale.ROOT))) {
        Path path = new Path(file.path().getParent(), new Path(null, null, "./" + name));
        if (files.exists(path)) {
          try (InputStream in = files.open(path)) {
            byte[] bytes = in.readNBytes(LARGEST);
            if (bytes.length == LARGEST) {
              throw new Damage("has " + name + " beside it, of 16 MiB or more", "Move that away.");
            }
            return Optional.of(bytes);
          }
        }
      }
    }
    return Optional.empty();
  }
}
