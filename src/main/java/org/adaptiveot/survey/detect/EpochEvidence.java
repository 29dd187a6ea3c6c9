package org.adaptiveot.survey.detect;

import org.adaptiveot.survey.detect.Distances.Reading;

/** What is known of one epoch's points, by rank, before they are classed. */
record EpochEvidence(Visibility sight, Distances distances) {
  boolean isMatched(int rank) {
    byte state = sight.states[rank];
    return state == Visibility.MATCHED
        || (state == Visibility.NEAR && upward(rank) >= Distances.STEEP);
  }

  /** The upward part of the way into the air. */
  double upward(int rank) {
    return distances.upwardAt(sight.own.source[rank]);
  }

  Reading reading(int rank) {
    return distances.at(sight.own.source[rank]);
  }
}
