package org.adaptiveot.jobs.transport;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.InputException;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Objective;
import org.adaptiveot.solver.Cost;
import org.adaptiveot.solver.Settings;
import org.adaptiveot.solver.Transport;
import org.adaptiveot.solver.paper.PaperSettings;
import org.adaptiveot.solver.paper.Update;

/** The choices that a user has made, each valid by itself. The rest keep their defaults. */
public final class Choices implements Serializable {
  public static final Choices NONE = new Choices(new EnumMap<>(Choice.class));

  private static final long serialVersionUID = 1L;

  /** A sample as read, in the solver's frame, paired with its image, and two nodes of its path. */
  private static final int USUAL_COPIES = 6;

  private final EnumMap<Choice, Object> made;

  private Choices(EnumMap<Choice, Object> made) {
    this.made = made;
  }

  /** With one more, given as a user writes it. */
  public Choices with(Choice choice, Object value) {
    EnumMap<Choice, Object> more = new EnumMap<>(made);
    more.put(choice, choice.parse(value.toString()));
    Choices choices = new Choices(more);
    choices.settings(); // refuses a value out of range
    return choices;
  }

  /** Refuses, before any long work, choices that do not suit each other or these columns. */
  public void requireFor(List<String> columns) {
    Transport.requireDimension(columns.size());
    cost().columnScales(columns.size());
    if (settings().strays() > 0 && !isPartial()) {
      throw new InputException(
          "The setting strays belongs to a partial map. Set partial too, or leave strays out.");
    }
    for (Choice choice : made.keySet()) {
      if (choice.isPapers() && !isHeeded(choice)) {
        throw new InputException(
            "The setting %s belongs to the preset 'paper'. Choose that preset, or leave %s out."
                .formatted(choice.key(), choice.key()));
      }
    }
  }

  public Settings settings() {
    return new Settings(
        (Settings.Preset) get(Choice.PRESET),
        (Long) get(Choice.SEED),
        cost(),
        paper(),
        isPartial(),
        (Double) get(Choice.STRAYS));
  }

  /** The value of every choice that the solver heeds, by its key. */
  Map<String, String> inEffect() {
    Map<String, String> values = new LinkedHashMap<>();
    for (Choice choice : Choice.values()) {
      if (isHeeded(choice)) {
        values.put(choice.key(), Choice.text(get(choice)));
      }
    }
    return values;
  }

  /** About how many images of a sample the solver holds at once. */
  public int copies() {
    boolean manyGames = paper().schedule() == PaperSettings.Schedule.SIDE_BY_SIDE;
    return (manyGames ? 2 * USUAL_COPIES : USUAL_COPIES) + (isPartial() ? 1 : 0);
  }

  private boolean isHeeded(Choice choice) {
    if (choice == Choice.PARTIAL || choice == Choice.STRAYS) {
      return isPartial();
    }
    return !choice.isPapers()
        || get(Choice.PRESET) == Settings.Preset.PAPER
        || (choice == Choice.GAUSSIANS && isAffine());
  }

  /** Whether mass that has no counterpart stays out of the fit. */
  public boolean isPartial() {
    return (Boolean) get(Choice.PARTIAL);
  }

  private boolean isAffine() {
    return paper().gaussians() == 0;
  }

  private Cost cost() {
    return (Cost) get(Choice.COST);
  }

  private PaperSettings paper() {
    return new PaperSettings(
        (Integer) get(Choice.LAYERS),
        (Integer) get(Choice.GAUSSIANS),
        (Family) get(Choice.FAMILY),
        (Double) get(Choice.LAMBDA),
        (Double) get(Choice.EPSILON),
        (Integer) get(Choice.SWEEPS),
        (Integer) get(Choice.STEPS),
        (PaperSettings.Start) get(Choice.START),
        (PaperSettings.FirstAdversary) get(Choice.FIRST_ADVERSARY),
        (Objective) get(Choice.OBJECTIVE),
        (Update) get(Choice.UPDATE),
        (PaperSettings.Schedule) get(Choice.SCHEDULE));
  }

  private Object get(Choice choice) {
    return made.getOrDefault(choice, choice.usual());
  }
}
