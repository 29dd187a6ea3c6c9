package org.adaptiveot.survey.detect;

import org.adaptiveot.survey.detect.Distances.Reading;

/** What is known of one epoch's points, by rank, before they are classed. */
record EpochEvidence(Visibility sight, Distances distances) {
  boolean isMatched(int rank) {
    return sight.states[rank] == Visibility.MATCHED;
  }

  Reading reading(int rank) {
    return distances.at(sight.own.source[rank]);
  }
}
