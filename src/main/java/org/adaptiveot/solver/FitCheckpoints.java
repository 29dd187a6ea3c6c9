package org.adaptiveot.solver;

import java.util.Optional;

/**
 * Where a fit keeps its state after each stage or sweep. Going on from a saved state gives the
 * model of a run that was never stopped. The caller sees that samples and settings are the same.
 */
public interface FitCheckpoints {
  /** Keeps nothing. */
  FitCheckpoints NONE =
      new FitCheckpoints() {
        @Override
        public <S extends Record> Optional<S> last(Class<S> kind) {
          return Optional.empty();
        }

        @Override
        public void save(Record state) {}
      };

  /** The newest saved state of this class, if there is one. */
  <S extends Record> Optional<S> last(Class<S> kind);

  /** Keeps a state made of numbers, arrays, strings, enums, lists, records and layers. */
  void save(Record state);
}
