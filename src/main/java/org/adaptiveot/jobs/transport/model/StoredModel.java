package org.adaptiveot.jobs.transport.model;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.solver.map.Overlap;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.jspecify.annotations.Nullable;

/**
 * All that applying a map needs.
 *
 * @param columns the names of the map's coordinates, in order
 * @param overlap null unless the map is partial
 */
public record StoredModel(
    List<String> columns, boolean converged, TransportMap map, @Nullable Overlap overlap)
    implements Serializable {
  public static final String FILE = ModelFile.FILE;

  public StoredModel {
    columns = List.copyOf(columns);
    if (columns.size() != map.dimension()) {
      throw new IllegalArgumentException("The columns and the map differ in dimension");
    }
  }

  public void write(Folder folder) {
    ModelFile.write(this, folder);
  }

  /** Reads a model's folder, or the file in it. */
  public static StoredModel read(Storage storage, String path) {
    return ModelFile.read(storage, path).as(StoredModel.class);
  }
}
