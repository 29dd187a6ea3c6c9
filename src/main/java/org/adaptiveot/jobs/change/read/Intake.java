package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.change.engine.Checkpoints;
import org.adaptiveot.jobs.change.engine.Engine;
import org.adaptiveot.jobs.change.engine.Partitioned;
import org.adaptiveot.jobs.change.read.BatchReader.Block;
import org.adaptiveot.jobs.change.read.ScreenStage.Screens;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.Scope;
import org.adaptiveot.jobs.change.settings.Side;
import org.adaptiveot.survey.PointClass;
import org.adaptiveot.survey.screen.ScreenedSquare;

/**
 * The points that are compared: in one unit, of like classes, without strays, and with their ground
 * marked. No later stage sees the others, but for the one that writes the tiles.
 *
 * @param census of each epoch's points that take part
 */
public record Intake(Partitioned<Block> blocks, List<Census> census, Screening screening) {
  public static final String CHECKPOINT = "intake";

  /** What a resumed run need not find again. */
  private record Found(List<Screen> screens, List<Census> census, Screening screening)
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
        checkpoints.keep(CHECKPOINT, Found.class, () -> find(engine, survey, settings, read));
    return new Intake(screened(read, found.screens), found.census, found.screening);
  }

  private static Found find(
      Engine engine, Survey survey, ChangeSettings settings, Partitioned<Block> read) {
    long[] points = Stream.of(Side.values()).mapToLong(e -> survey.catalogue(e).points()).toArray();
    List<PointDraw> all = engine.stage("Reading the tiles", () -> PointDraw.take(read, points));
    List<String> warnings = new ArrayList<>();
    checkUnits(all, survey, settings).ifPresent(warnings::add);
    return engine.stage(
        "Finding strays and ground",
        () -> {
          Screens screens = ScreenStage.run(read, survey.batches(), all);
          List<Integer> classes = settings.scope().classes();
          if (classes == null) {
            Optional<BareEarth> bare = BareEarth.among(all, screens.byEpoch());
            bare.map(BareEarth::warning).ifPresent(warnings::add);
            boolean ground = bare.filter(BareEarth::filtered).isPresent();
            classes = ground ? List.of(PointClass.GROUND) : Scope.ALL_CLASSES;
          }
          return apply(screens, classes, read, all, warnings);
        });
  }

  private static Found apply(
      Screens screens,
      List<Integer> classes,
      Partitioned<Block> read,
      List<PointDraw> all,
      List<String> warnings) {
    BitSet wanted = new BitSet();
    classes.forEach(wanted::set);
    List<Screen> byBatch = screens.byBatch().stream().map(one -> one.wanting(wanted)).toList();
    boolean strays =
        screens.byEpoch().stream()
            .flatMap(screen -> screen.squares().values().stream())
            .anyMatch(ScreenedSquare::hasStrays);
    List<PointDraw> kept = all;
    if (strays || !classes.equals(Scope.ALL_CLASSES)) {
      long[] expected = new long[all.size()];
      for (int epoch = 0; epoch < expected.length; epoch++) {
        PointDraw draw = all.get(epoch);
        int passed = draw.passing(screens.byEpoch().get(epoch).wanting(wanted)).size();
        expected[epoch] = 1 + draw.count() * passed / Math.max(1, draw.size());
      }
      kept = PointDraw.take(screened(read, byBatch), expected);
    }
    for (Side epoch : Side.values()) {
      if (kept.get(epoch.index()).count() == 0) {
        throw new InputException(
            "--%s has no points of --classes %s. Its classes are %s."
                .formatted(
                    epoch.label(),
                    Scope.label(classes),
                    Scope.label(all.get(epoch.index()).classes())));
      }
    }
    return new Found(
        byBatch,
        kept.stream().map(PointDraw::census).toList(),
        new Screening(
            classes,
            kept.stream().map(PointDraw::strays).toList(),
            kept.stream().map(PointDraw::unwanted).toList(),
            List.copyOf(warnings)));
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

  /** A partition holds one batch. */
  private static Partitioned<Block> screened(Partitioned<Block> read, List<Screen> screens) {
    return read.gather(screens, (screen, blocks) -> List.of(blocks.next().through(screen)));
  }
}
