package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.SurveyTuning.LENS_CUBE;
import static org.adaptiveot.survey.SurveyTuning.LENS_OVERLAP;
import static org.adaptiveot.survey.SurveyTuning.OUTLIER;
import static org.adaptiveot.survey.motion.MotionTuning.GAP_WIDTHS;
import static org.adaptiveot.survey.motion.MotionTuning.LEAST_CLEARED;
import static org.adaptiveot.survey.motion.MotionTuning.NARROW_ROUNDS;
import static org.adaptiveot.survey.motion.MotionTuning.STILL_LEVEL;
import static org.adaptiveot.survey.motion.MotionTuning.STILL_SQUARE;

import java.util.stream.IntStream;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.VoxelTable;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.lens.NormalEquations;
import org.adaptiveot.survey.lens.Readings;
import org.adaptiveot.survey.lens.Warp;

/**
 * Tests the hypothesis that nothing moved, with a few lenses at rest. Ground that passes, far from
 * any that does not, is cleared: no motion is fitted there.
 */
final class StillGround {
  /** No motion, and how well that is known. */
  final MotionField field;

  private final VoxelTable restless = new VoxelTable(64);
  private final double perSide;
  private boolean mostlyRestless;

  StillGround(Adversary adversary, Lattice lattice, Scales scales, ErrorModel errors) {
    Mover rest = new Mover(lattice, scales.lens());
    perSide = 1 / (STILL_SQUARE * lattice.pitch);
    // Wide lenses see what moved too far for narrow ones, and narrow ones what is thin.
    Readings readings = new Readings(0);
    Quality quality;
    int level = Math.max(STILL_LEVEL, MotionSolver.topLevel(scales)) + 1;
    do {
      level = level > STILL_LEVEL ? level - 1 : 0;
      Readings wider = readings;
      readings = adversary.read(level, Warp.NONE, level == 0 ? 2 * LENS_CUBE : LENS_CUBE);
      readings.fillFrom(wider, GAP_WIDTHS * scales.width(level));
      quality = test(rest, readings.forTest(), level, scales, errors);
      mostlyRestless =
          IntStream.range(0, lattice.size())
                  .filter(node -> isCleared(lattice.x(node), lattice.y(node)))
                  .count()
              < LEAST_CLEARED * lattice.size();
    } while (level > 0 && !mostlyRestless);
    field = new MotionField(lattice, rest.moves, new double[lattice.size()], quality);
  }

  boolean isAllCleared() {
    return restless.size() == 0;
  }

  boolean clearsAny() {
    return !mostlyRestless;
  }

  boolean isCleared(double x, double y) {
    return !mostlyRestless
        && restless.find(VoxelTable.key(x * perSide, y * perSide, 0)) == VoxelTable.ABSENT;
  }

  private Quality test(Mover rest, Readings readings, int level, Scales scales, ErrorModel errors) {
    Lattice lattice = rest.lattice;
    NormalEquations evidence =
        rest.gather(
            readings,
            new ReadingWeights(lattice, readings),
            Readings.Noise.AS_STATED,
            scales.width(level));
    Quality quality =
        new Quality(
            lattice,
            rest.moves,
            evidence,
            NARROW_ROUNDS << (2 * Math.max(0, level - STILL_LEVEL)),
            level == 0 ? LENS_OVERLAP / 4 : LENS_OVERLAP,
            errors,
            scales);
    for (int node = 0; node < lattice.size(); node++) {
      if (quality.askedScore(node) > OUTLIER * OUTLIER) {
        for (int n = 0; n < 9; n++) {
          restless.add(
              VoxelTable.key(
                  lattice.x(node) * perSide + n % 3 - 1,
                  lattice.y(node) * perSide + Math.floorDiv(n, 3) - 1,
                  0));
        }
      }
    }
    return quality;
  }
}
