package org.adaptiveot.jobs.change.register;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.core.Text;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.Census;
import org.adaptiveot.jobs.change.read.Survey;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.sources.InputFile;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.registration.RegistrationSearch;
import org.adaptiveot.survey.registration.Transform;
import org.jspecify.annotations.Nullable;

/** Measures the survey's scale on patches, and registers the epochs on them. */
public final class RegistrationStage {
  /** Map grids keep their false origins further than this from any land that they serve. */
  private static final Box LOCAL_FRAMES = Box.around(0, 0, 100_000);

  /** A rotation that was typed with four decimals is one to within this. */
  private static final double MATRIX_TOLERANCE = 1e-3;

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
    return run(
        engine, blocks, census, settings, stable, initial(survey, settings.options().initial()));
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
    Transform local = start.displaced(-pair.origin().x(), -pair.origin().y(), 0);
    boolean mapped = census.stream().noneMatch(epoch -> epoch.body().touches(LOCAL_FRAMES));
    Supplier<Optional<Registered>> search =
        () ->
            mapped && pair.gather(local).isEmpty()
                ? Optional.empty()
                : RegistrationSearch.run(pair, settings.options().register(), local)
                    .flatMap(pair::registered);
    return engine.stage("Registering", search).orElseThrow(() -> apart(census, settings));
  }

  /** The similarity in a file of sixteen numbers, row by row. */
  public static Transform initial(Survey survey, @Nullable String path) {
    if (path == null) {
      return Transform.IDENTITY;
    }
    String text;
    Storage storage = survey.reader().storage();
    try (InputStream in = new InputFile(storage, storage.qualified(path), 0, 0).open()) {
      text = Text.decode(in.readNBytes(1 << 16));
    } catch (IOException e) {
      throw new InputException(path + " cannot be read: " + e.getMessage(), e);
    }
    String[] words = text.strip().split("[\\s,;]+", -1);
    if (words.length == 16
        && Stream.of(words).allMatch(word -> word.matches(ChangeOptions.NUMBER))) {
      double[] matrix = Stream.of(words).mapToDouble(Double::parseDouble).toArray();
      Transform transform = Transform.ofMatrix(matrix);
      double[] held = transform.matrix();
      if (IntStream.range(0, 16).allMatch(k -> Math.abs(held[k] - matrix[k]) < MATRIX_TOLERANCE)) {
        return transform;
      }
    }
    throw new InputException(
        path
            + " is no matrix of a shift, a rotation and one scale. --initial takes four lines of four numbers, the last 0 0 0 1, as in registration.txt.");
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
