package org.adaptiveot.jobs.change.register;

import java.util.List;
import java.util.Objects;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Origin;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.Registration;

/** Measures the survey's scale on patches, and registers the epochs on them. */
public final class RegistrationStage {
  private RegistrationStage() {}

  public static Registered run(
      Engine engine, Partitioned<Block> blocks, List<Census> census, ChangeSettings settings) {
    Census before = census.get(0);
    Census after = census.get(1);
    ChangeOptions options = settings.options();
    double search = Objects.requireNonNullElse(options.maxShift(), 10.0);
    if (!before.bounds().touches(after.bounds())) {
      throw apart(before, after, settings);
    }
    // What looks like stray points may be a small site, and all that the epochs share.
    Box overlap =
        before.body().touches(after.body())
            ? before.body().within(after.body())
            : before.bounds().within(after.bounds());
    Origin origin = Origin.near(overlap);
    Box reach = overlap.grown(search).snapped(1);
    Sites sites = Sites.choose(before, after, reach, search);
    Patches patches =
        engine.stage("Gathering patches", () -> new Patches(engine, blocks, sites, origin));
    List<PatchStats> wide = patches.wide();
    if (wide.isEmpty()) {
      throw apart(before, after, settings);
    }
    Scales scales =
        options.applyTo(Scales.of(patches.narrow().isEmpty() ? wide : patches.narrow()));
    boolean thinned =
        wide.stream()
            .anyMatch(patch -> Math.max(patch.beforePoints(), patch.afterPoints()) == sites.most());
    Scales ofPatches = thinned ? Scales.of(wide).withMaxShift(search) : scales.withMaxShift(search);
    Registration registration = engine.stage("Finding the offset", () -> patches.layer(ofPatches));
    return new Registered(origin, origin.local(overlap), scales, registration);
  }

  private static InputException apart(Census before, Census after, ChangeSettings settings) {
    return new InputException(
        """
        The epochs do not overlap. In metres,
          %s covers %s, and
          %s covers %s.
        Check the paths. If a coordinate system or unit is missing or wrong, pass --before-crs, \
        --after-crs or --units."""
            .formatted(
                settings.before().path(),
                before.extent(),
                settings.after().path(),
                after.extent()));
  }
}
