package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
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
import org.adaptiveot.survey.Area;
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

  private static final String FOUND = CHECKPOINT + "/found";

  /** What a resumed run need not find again. */
  private record Found(List<Census> census, Screening screening) implements Serializable {}

  /**
   * Reads and screens a survey.
   *
   * @throws InputException if the epochs differ in their units, or one has none of the classes
   */
  public static Intake of(
      Engine engine, Survey survey, ChangeSettings settings, Checkpoints checkpoints) {
    Partitioned<Block> read = read(engine, survey, settings);
    if (checkpoints.has(FOUND)) {
      Found found = checkpoints.load(FOUND, Found.class);
      return new Intake(
          ScreenStage.screened(read, found.screening.classes(), checkpoints),
          found.census,
          found.screening);
    }
    return checkpoints.droppingIfRefused(
        CHECKPOINT,
        () -> {
          long[] points =
              Stream.of(Side.values()).mapToLong(e -> survey.catalogue(e).points()).toArray();
          List<PointDraw> all =
              engine.stage(
                  "Reading the tiles",
                  () -> draw(read, points, "but noise, water and what --exclude covers"));
          Intake intake =
              engine.stage(
                  "Finding strays and ground",
                  () -> screen(survey, settings, read, all, checkpoints));
          checkpoints.save(FOUND, new Found(intake.census, intake.screening));
          return intake;
        });
  }

  /**
   * All but noise, excluded ground and, unless it is asked for, water. Kept on disk: decoding LAZ
   * or text again would cost far more, and the heap is the windows'.
   */
  private static Partitioned<Block> read(Engine engine, Survey survey, ChangeSettings settings) {
    List<Integer> chosen = settings.options().chosenClasses();
    boolean dry = chosen == null || !chosen.contains(PointClass.WATER);
    String path = settings.options().exclude();
    PolygonFile excluded = path == null ? null : survey.polygons(path);
    BatchReader reader = survey.reader();
    Partitioned.Step<Batch, Block> read =
        batch -> {
          Points points = reader.read(batch);
          Area barred = excluded == null ? (x, y) -> false : excluded.measuredFrom(0, 0);
          IntPredicate unwanted =
              i -> {
                int pointClass = Points.classOf(points.kind(i));
                return PointClass.isNoise(pointClass)
                    || (dry && pointClass == PointClass.WATER)
                    || barred.holds(Packing.metres(points.x(i)), Packing.metres(points.y(i)));
              };
          List<byte[]> leftOut = List.of(points.removeIf(unwanted));
          return new Block(batch.epoch(), points.bounds(), points.packed(), leftOut, 0);
        };
    return engine.each(survey.batches()).map(read).kept(Partitioned.Medium.DISK);
  }

  private static Intake screen(
      Survey survey,
      ChangeSettings settings,
      Partitioned<Block> read,
      List<PointDraw> all,
      Checkpoints checkpoints) {
    List<String> warnings = new ArrayList<>();
    checkUnits(all, survey, settings).ifPresent(warnings::add);
    ScreenStage.run(read, survey.batches(), all, checkpoints);
    long[] expected = all.stream().mapToLong(PointDraw::count).toArray();
    Partitioned<Block> blocks = ScreenStage.screened(read, ClassList.ALL, checkpoints);
    List<PointDraw> kept = draw(blocks, expected, "but strays");
    List<Integer> classes = settings.options().chosenClasses();
    if (classes == null) {
      Optional<BareEarth> bare = BareEarth.among(kept, survey);
      bare.map(BareEarth::warning).ifPresent(warnings::add);
      classes =
          bare.filter(BareEarth::filtered).isPresent()
              ? List.of(PointClass.GROUND)
              : ClassList.LAND;
    }
    if (!classes.containsAll(ClassList.LAND)) {
      for (int epoch = 0; epoch < expected.length; epoch++) {
        expected[epoch] = 1 + (long) (expected[epoch] * kept.get(epoch).shareOf(classes));
      }
      List<Integer> among = all.stream().flatMap(PointDraw::classes).distinct().sorted().toList();
      String kind =
          "of --classes %s. The survey's classes are %s"
              .formatted(ClassList.label(classes), ClassList.label(among));
      blocks = ScreenStage.screened(read, classes, checkpoints);
      kept = draw(blocks, expected, kind);
    }
    return new Intake(
        blocks,
        kept.stream().map(PointDraw::census).toList(),
        new Screening(
            classes,
            kept.stream().map(PointDraw::strays).toList(),
            kept.stream().map(PointDraw::unwanted).toList(),
            List.copyOf(warnings)));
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
