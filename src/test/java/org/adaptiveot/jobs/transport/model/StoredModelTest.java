package org.adaptiveot.jobs.transport.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.adaptiveot.core.InputException;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.Frame;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredModelTest {
  private final Storage storage = Storage.configured();
  @TempDir private Path folder;
  private String text;

  /** The map 3 + 2.5·(x − 3). */
  @BeforeEach
  void save() throws IOException {
    Frame frame = new Frame(new double[] {3}, new double[] {1});
    Affine layer = new Affine(new double[][] {{2.5}}, new double[] {-0.0});
    var root = storage.qualified(folder.toString());
    new StoredModel(List.of("höhe"), true, new TransportMap(frame, frame, List.of(layer)), null)
        .write(new Folder(storage, root, root));
    text = Files.readString(folder.resolve(StoredModel.FILE));
  }

  @Test
  void anotherEditorOrJsonPrinterDoesNoDamage() throws IOException {
    StoredModel model =
        read(
            json -> "\uFEFF" + json.replace("\n", "\r\n").replace("-0.0", "0").replace("3.0", "3"));

    assertThat(model.columns()).containsExactly("höhe");
    assertThat(model.map().apply(new double[] {5})).containsExactly(8);
  }

  @Test
  void aDamagedOrNewerModelIsRefusedByName() {
    refused(json -> json.replace("2.5", "2.6"), "changed since it was saved");
    refused(json -> json.replace("affine", "java.io.File"), "changed since it was saved");
    refused(json -> json.substring(0, json.length() / 2), "cut short");
    refused(json -> "", "not a model");
    refused(json -> "[".repeat(100_000), "not a model");
    refused(json -> "<html>404</html>", "no JSON");
    refused(json -> json.replace("\"version\" : 3", "\"version\" : 4"), "newer adaptive-ot");
  }

  @Test
  void aFolderWithoutAModelIsRefused() throws IOException {
    Files.delete(folder.resolve(StoredModel.FILE));

    assertThatThrownBy(() -> StoredModel.read(storage, folder.toString()))
        .hasMessageContaining("holds no model.json");
    assertThatThrownBy(() -> StoredModel.read(storage, folder + "/absent"))
        .hasMessageContaining("does not exist");
  }

  private void refused(UnaryOperator<String> change, String cause) {
    assertThatThrownBy(() -> read(change))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(StoredModel.FILE, cause);
  }

  private StoredModel read(UnaryOperator<String> change) throws IOException {
    Files.writeString(folder.resolve(StoredModel.FILE), change.apply(text));
    return StoredModel.read(storage, folder.toString());
  }
}
