package org.adaptiveot.solver.paper;

import java.util.function.Consumer;
import org.adaptiveot.game.Family;
import org.adaptiveot.game.Objective;

/** The paper's settings while a test changes them. */
final class Draft {
  int layers;
  int gaussians;
  Family family;
  double lambda;
  double epsilon;
  int sweeps;
  int steps;
  PaperSettings.Start start;
  PaperSettings.FirstAdversary firstAdversary;
  Objective objective;
  Update update;
  PaperSettings.Schedule schedule;

  static PaperSettings of(PaperSettings from, Consumer<Draft> change) {
    Draft draft = new Draft();
    draft.layers = from.layers();
    draft.gaussians = from.gaussians();
    draft.family = from.family();
    draft.lambda = from.lambda();
    draft.epsilon = from.epsilon();
    draft.sweeps = from.sweeps();
    draft.steps = from.steps();
    draft.start = from.start();
    draft.firstAdversary = from.firstAdversary();
    draft.objective = from.objective();
    draft.update = from.update();
    draft.schedule = from.schedule();
    change.accept(draft);
    return new PaperSettings(
        draft.layers,
        draft.gaussians,
        draft.family,
        draft.lambda,
        draft.epsilon,
        draft.sweeps,
        draft.steps,
        draft.start,
        draft.firstAdversary,
        draft.objective,
        draft.update,
        draft.schedule);
  }
}
