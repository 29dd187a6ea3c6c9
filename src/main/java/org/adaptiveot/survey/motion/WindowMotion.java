package org.adaptiveot.survey.motion;

import static org.adaptiveot.survey.motion.MotionTuning.STILL_LEVEL;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.lens.Adversary;
import org.adaptiveot.survey.motion.GlideSearch.Body;

/** The motion of both epochs' points in one window, relative to the stable ground. */
public record WindowMotion(Motions before, Motions after) {
  private static final double[] NO_GLIDE = new double[3];

  /** A part of the first epoch, the glide that it made, and its motion besides. */
  private record Part(Adversary.Part where, double[] glide, MotionField field) {}

  /**
   * Finds the motion of the ground that is not plainly still. A body that glided far is compared on
   * its own, with its glide undone, and the rest without it. Either epoch may be empty.
   */
  public static WindowMotion of(Pyramid first, Pyramid second, Scales scales, ErrorModel errors) {
    Adversary all = new Adversary(first, second, scales);
    MotionSolver whole = new MotionSolver(all, scales);
    StillGround still = new StillGround(all, whole.lattice(STILL_LEVEL), scales, errors);
    List<Part> parts = new ArrayList<>();
    if (!still.isAllCleared()) {
      Adversary.Part restless = (x, y, z) -> !still.isCleared(x, y);
      Adversary adversary = still.clearsAny() ? all.within(restless, restless, NO_GLIDE) : all;
      MotionSolver solver = still.clearsAny() ? new MotionSolver(adversary, scales) : whole;
      MotionField field = solver.solve(errors);
      List<Body> bodies = solver.glides(field);
      for (Body body : bodies) {
        Adversary own =
            adversary.within(body::holds, (x, y, z) -> landed(body, x, y, z), body.glide);
        parts.add(new Part(body::holds, body.glide, new MotionSolver(own, scales).solve(errors)));
      }
      if (!bodies.isEmpty()) {
        Adversary rest =
            adversary.within(
                (x, y, z) -> bodies.stream().noneMatch(body -> body.holds(x, y, z)),
                (x, y, z) -> bodies.stream().noneMatch(body -> landed(body, x, y, z)),
                NO_GLIDE);
        field = new MotionSolver(rest, scales).solve(errors);
      }
      parts.add(new Part(restless, NO_GLIDE, field));
    }
    parts.add(new Part((x, y, z) -> true, NO_GLIDE, still.field));
    return new WindowMotion(motions(first, parts, false), motions(second, parts, true));
  }

  private static boolean landed(Body body, double x, double y, double z) {
    return body.holds(x - body.glide[0], y - body.glide[1], z - body.glide[2]);
  }

  /** Each point takes the motion of the first part that holds its start. */
  private static Motions motions(Pyramid epoch, List<Part> parts, boolean arrived) {
    Cloud cloud = epoch.cloud;
    Motions motions = Motions.none(cloud.size());
    double back = arrived ? 1 : 0;
    for (int rank = 0; rank < cloud.size(); rank++) {
      int p = epoch.point(rank);
      for (int k = 0; k < parts.size(); k++) {
        Part part = parts.get(k);
        double[] glide = part.glide;
        double x = cloud.x()[p] - back * glide[0];
        double y = cloud.y()[p] - back * glide[1];
        double z = cloud.z()[p] - back * glide[2];
        if (part.where.holds(x, y, z)) {
          part.field.write(x + glide[0], y + glide[1], z + glide[2], arrived, motions, p);
          motions.dx()[p] += glide[0];
          motions.dy()[p] += glide[1];
          motions.dz()[p] += glide[2];
          motions.moved()[p] |= Dense.dot(glide, glide) > 0;
          break;
        }
      }
    }
    return motions;
  }
}
