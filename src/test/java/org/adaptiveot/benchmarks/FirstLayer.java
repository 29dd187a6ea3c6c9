package org.adaptiveot.benchmarks;

import org.adaptiveot.jobs.transport.model.StoredModel;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.hadoop.fs.Path;

/** Cuts each named model down to its first layer, which shows what the closing game adds. */
public final class FirstLayer {
  private FirstLayer() {}

  public static void main(String[] folders) {
    Storage storage = Storage.configured();
    for (String folder : folders) {
      StoredModel whole = StoredModel.read(storage, folder);
      TransportMap map = whole.map();
      TransportMap first = new TransportMap(map.source(), map.target(), map.layers().subList(0, 1));
      Path path = storage.qualified(folder + "-first");
      new StoredModel(whole.columns(), true, first, whole.overlap())
          .write(new Folder(storage, path, path));
    }
  }
}
