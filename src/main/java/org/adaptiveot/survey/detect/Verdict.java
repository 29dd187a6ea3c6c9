package org.adaptiveot.survey.detect;

import static org.adaptiveot.survey.detect.DetectionTuning.MOST_LOOKS;

import org.adaptiveot.survey.grid.Columns;
import org.adaptiveot.survey.grid.OccupiedCells;

/**
 * Which points of an epoch belong to something that the other epoch lacks.
 *
 * @param alone by rank
 */
record Verdict(EpochEvidence evidence, Faces faces, boolean[] alone) {
  static Verdict on(EpochEvidence mine, EpochEvidence theirs) {
    boolean[] alone = Vacancies.in(mine);
    Faces faces = new Faces(mine, theirs);
    faces.addTo(alone);
    return new Verdict(mine, faces, alone);
  }

  /** Whether the other epoch shows nothing here, leaving out what it alone has. */
  boolean isUnseen(int rank, Verdict theirs) {
    return !evidence.isMatched(rank) && !evidence.visibility().hasNeighbour(rank, theirs.alone);
  }

  /** Whether most points next to a place, give or take some height, are in this epoch only. */
  boolean isNewAt(double x, double y, double z, double slack, Verdict theirs) {
    Columns columns = evidence.visibility().own;
    int balance = 0;
    for (int n = 0; n < 9; n++) {
      int column = columns.find(columns.cell(x) + n % 3 - 1, columns.cell(y) + n / 3 - 1);
      if (column != OccupiedCells.EMPTY) {
        int first = columns.firstFrom(column, z - slack);
        int last = Math.min(columns.end(column), first + MOST_LOOKS);
        for (int rank = first; rank < last && columns.z[rank] < z + slack; rank++) {
          balance += alone[rank] || isUnseen(rank, theirs) ? 1 : -1;
        }
      }
    }
    return balance > 0;
  }
}
