package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.Optional;
import org.adaptiveot.core.InputException;
import org.adaptiveot.solver.FitCheckpoints;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;

/** A solver's newest state of each kind, as files. The run's identity holds their version. */
public record SavedStates(Folder folder) implements FitCheckpoints {
  @Override
  public <S extends Record> Optional<S> last(Class<S> kind) {
    String name = name(kind);
    if (!folder.has(name)) {
      return Optional.empty();
    }
    try {
      return Optional.of(Json.MAPPER.readValue(folder.readText(name), kind));
    } catch (JsonProcessingException e) {
      throw new InputException(
          Storage.shown(folder.path(name)) + " is damaged. Leave out --resume to start again.", e);
    }
  }

  @Override
  public void save(Record state) {
    folder.writeText(name(state.getClass()), Json.MAPPER.valueToTree(state).toString());
  }

  private static String name(Class<?> kind) {
    return kind.getName().substring(kind.getPackageName().length() + 1).replace('$', '.') + ".json";
  }
}
