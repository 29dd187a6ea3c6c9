package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.STEEP;

import org.adaptiveot.survey.detect.Distances.Reading;

/** What is known of one epoch's points, by rank, before they are classed. */
record EpochEvidence(Visibility visibility, Distances distances) {
  boolean isMatched(int rank) {
    byte state = visibility.states[rank];
    return state == Visibility.MATCHED || (state == Visibility.NEAR && upward(rank) >= STEEP);
  }

  /** The upward part of the way into the air. */
  double upward(int rank) {
    return distances.upwardAt(visibility.own.source[rank]);
  }

  Reading reading(int rank) {
    return distances.at(visibility.own.source[rank]);
  }
}
