package org.adaptiveot.jobs.change.engine;

import org.adaptiveot.jobs.Stages;
import org.adaptiveot.sources.tiles.Workers;

/** Chooses where a survey's work is done. */
public interface Engines {
  /** Who checks the tiles. */
  Workers workers();

  /** The engine for a survey of so many points in all. */
  Engine forSurvey(long points, Stages stages);
}
