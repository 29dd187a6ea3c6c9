package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ClassList;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.sources.PolygonFile;
import org.adaptiveot.survey.PointClass;

/**
 * The points that are compared: in one unit, of like classes, without strays, and with their ground
 * marked. No later stage sees the others, but for the one that writes the tiles.
 *
 * @param census of each epoch's points that take part
 */
public record Intake(Partitioned<Block> blocks, List<Census> census, Screening screening) {
  /** The folder of all that it stores. */
  public static final String CHECKPOINT = "intake";

  /** What a resumed run need not find again. */
  private record Found(Screen screen, List<Census> census, Screening screening)
      implements Serializable {}

  /**
   * Reads and screens a survey.
   *
   * @throws InputException if the epochs differ in their units, or one has none of the classes
   */
  public static Intake of(
      Engine engine, Survey survey, ChangeSettings settings, Checkpoints checkpoints) {
    Partitioned<Block> read = survey.read(engine);
    Found found =
        checkpoints.keepAfter(
            CHECKPOINT,
            CHECKPOINT + "/found",
            Found.class,
            () -> find(engine, survey, settings, read, checkpoints));
    return new Intake(
        ScreenStage.screened(read, found.screen, checkpoints), found.census, found.screening);
  }

  private static Found find(
      Engine engine,
      Survey survey,
      ChangeSettings settings,
      Partitioned<Block> read,
      Checkpoints checkpoints) {
    List<Integer> chosen = settings.options().chosenClasses();
    String path = settings.options().exclude();
    PolygonFile excluded = path == null ? null : survey.polygons(path);
    boolean wet = chosen != null && chosen.contains(PointClass.WATER);
    Screen broad = Screen.of(wet ? ClassList.ALL : ClassList.LAND, excluded);
    Partitioned<Block> land = read.map(block -> block.through(broad));
    long[] points = Stream.of(Side.values()).mapToLong(e -> survey.catalogue(e).points()).toArray();
    List<PointDraw> all =
        engine.stage(
            "Reading the tiles",
            () -> draw(land, points, "but noise, water and what --exclude covers"));
    List<String> warnings = new ArrayList<>();
    checkUnits(all, survey, settings).ifPresent(warnings::add);
    return engine.stage(
        "Finding strays and ground",
        () -> {
          ScreenStage.run(land, survey.batches(), all, checkpoints);
          Screen screen = broad;
          long[] expected = all.stream().mapToLong(PointDraw::count).toArray();
          List<PointDraw> kept =
              draw(ScreenStage.screened(read, broad, checkpoints), expected, "but strays");
          List<Integer> classes = chosen;
          if (classes == null) {
            Optional<BareEarth> bare = BareEarth.among(kept, survey);
            bare.map(BareEarth::warning).ifPresent(warnings::add);
            classes =
                bare.filter(BareEarth::filtered).isPresent()
                    ? List.of(PointClass.GROUND)
                    : ClassList.LAND;
          }
          if (!classes.containsAll(ClassList.LAND)) {
            screen = Screen.of(classes, excluded);
            for (int epoch = 0; epoch < expected.length; epoch++) {
              expected[epoch] = 1 + (long) (expected[epoch] * kept.get(epoch).shareOf(classes));
            }
            String among =
                ClassList.label(
                    all.stream()
                        .flatMap(one -> one.classes().stream())
                        .distinct()
                        .sorted()
                        .toList());
            kept =
                draw(
                    ScreenStage.screened(read, screen, checkpoints),
                    expected,
                    "of --classes %s. The survey's classes are %s"
                        .formatted(ClassList.label(classes), among));
          }
          return new Found(
              screen,
              kept.stream().map(PointDraw::census).toList(),
              new Screening(
                  classes,
                  kept.stream().map(PointDraw::strays).toList(),
                  kept.stream().map(PointDraw::unwanted).toList(),
                  List.copyOf(warnings)));
        });
  }

  /** Both epochs' samples. If one has no points, the error says of which kind. */
  private static List<PointDraw> draw(Partitioned<Block> blocks, long[] expected, String kind) {
    List<PointDraw> draws = PointDraw.take(blocks, expected);
    for (Side epoch : Side.values()) {
      if (draws.get(epoch.index()).count() == 0) {
        throw new InputException("--%s has no points %s.".formatted(epoch.label(), kind));
      }
    }
    return draws;
  }

  /** Who has stated both epochs' units is warned, and not refused. */
  private static Optional<String> checkUnits(
      List<PointDraw> draws, Survey survey, ChangeSettings settings) {
    Optional<String> advice =
        UnitCheck.of(draws.get(0), draws.get(1))
            .map(found -> found.advice(survey.system(Side.BEFORE), survey.system(Side.AFTER)));
    if (advice.isPresent()
        && Stream.of(Side.values())
            .anyMatch(side -> settings.input(side).crs().units().isEmpty())) {
      throw new InputException(
          advice.get() + " If the units are right as they are, state both with --units.");
    }
    return advice;
  }
}
