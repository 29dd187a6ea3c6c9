package org.adaptiveot.survey.registration;

import java.util.List;
import java.util.Optional;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Patch;

/** Patches in memory. The first serves as the sample. */
public record HeldPair(List<Patch> patches, Area stable) implements EpochPair {
  public static HeldPair of(List<Patch> patches) {
    return new HeldPair(patches, Area.EVERYWHERE);
  }

  public Registration register(RegistrationModel model) {
    return RegistrationSearch.run(this, model, Transform.IDENTITY).orElseThrow();
  }

  @Override
  public Optional<Gathered> gather(Transform guess) {
    return Optional.of(Gathered.of(patches, stable));
  }

  @Override
  public Patch sample() {
    return patches.get(0);
  }
}
