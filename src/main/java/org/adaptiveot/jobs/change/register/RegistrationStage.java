package org.adaptiveot.jobs.change.register;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.registration.RegistrationSearch;
import org.adaptiveot.survey.registration.Transform;
import org.jspecify.annotations.Nullable;

/** Measures the survey's scale on patches, and registers the epochs on them. */
public final class RegistrationStage {
  /** Map grids keep their false origins further than this from any land that they serve. */
  private static final Box LOCAL_FRAMES = Box.around(0, 0, 100_000);

  private RegistrationStage() {}

  /** Registers the epochs from where they lie. */
  public static Registered run(
      Engine engine,
      Survey survey,
      Partitioned<Block> blocks,
      List<Census> census,
      ChangeSettings settings) {
    String path = settings.options().stable();
    PolygonFile stable = path == null ? null : survey.polygons(path);
    return run(engine, blocks, census, settings, stable, Transform.IDENTITY);
  }

  /**
   * Registers the epochs from a start, which also counts as the place of no motion.
   *
   * @param stable the ground to register on, where the first of the two epochs has it
   * @param start in the coordinates of the survey's frame
   * @throws InputException if the epochs are apart and nothing brings them together
   */
  public static Registered run(
      Engine engine,
      Partitioned<Block> blocks,
      List<Census> census,
      ChangeSettings settings,
      @Nullable PolygonFile stable,
      Transform start) {
    SurveyPair pair = new SurveyPair(engine, blocks, census, settings.options(), stable, start);
    Transform local = start.displaced(-(double) pair.origin().x(), -(double) pair.origin().y(), 0);
    boolean mapped = census.stream().noneMatch(epoch -> epoch.body().touches(LOCAL_FRAMES));
    Supplier<Optional<Registered>> search =
        () ->
            mapped && pair.gather(local).isEmpty()
                ? Optional.empty()
                : RegistrationSearch.run(pair, settings.options().register(), local)
                    .flatMap(pair::registered);
    return engine.stage("Registering", search).orElseThrow(() -> apart(census, settings));
  }

  private static InputException apart(List<Census> census, ChangeSettings settings) {
    return new InputException(
        """
        The epochs do not overlap. In metres,
          %s covers %s, and
          %s covers %s.
        Check the paths. If a coordinate system or unit is missing or wrong, pass --before-crs, \
        --after-crs or --units."""
            .formatted(
                settings.before().path(),
                census.get(0).extent(),
                settings.after().path(),
                census.get(1).extent()));
  }
}
