package org.adaptiveot.survey.motion;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.motion.GlideSearch.Body;

/** The motion of both epochs' points in one window, relative to the stable ground. */
public record WindowMotion(Motions before, Motions after) {
  /**
   * Finds the motion. A body that glided far is compared on its own, with its glide undone, and the
   * rest without it. Either epoch may be empty.
   */
  public static WindowMotion of(
      Cloud first, Cloud second, Scales scales, double registrationError) {
    MotionSolver solver = new MotionSolver(new Patch(first, second), scales);
    MotionField whole = solver.solve(registrationError);
    List<Body> bodies = solver.glides(whole);
    if (bodies.isEmpty()) {
      return new WindowMotion(whole.ofBefore(first), whole.ofAfter(second));
    }
    WindowMotion found = new WindowMotion(Motions.none(first.size()), Motions.none(second.size()));
    int[] firstOwners = owners(first, bodies, 0);
    int[] secondOwners = owners(second, bodies, -1);
    for (int body = -1; body < bodies.size(); body++) {
      double[] glide = body < 0 ? new double[3] : bodies.get(body).glide();
      int[] earlier = owned(firstOwners, body);
      int[] later = owned(secondOwners, body);
      Patch part = new Patch(first.picked(earlier, glide), second.picked(later, new double[3]));
      MotionField field = new MotionSolver(part, scales).solve(registrationError);
      put(field.ofBefore(part.before()), glide, earlier, found.before);
      put(field.ofAfter(part.after()), glide, later, found.after);
    }
    return found;
  }

  /** Each point's body, or -1. The point started so many of its body's glides from where it is. */
  private static int[] owners(Cloud cloud, List<Body> bodies, int lead) {
    int[] owners = new int[cloud.size()];
    Arrays.fill(owners, -1);
    for (int k = bodies.size() - 1; k >= 0; k--) {
      Body body = bodies.get(k);
      double[] glide = body.glide();
      for (int i = 0; i < owners.length; i++) {
        if (body.holds(
            cloud.x()[i] + lead * glide[0],
            cloud.y()[i] + lead * glide[1],
            cloud.z()[i] + lead * glide[2])) {
          owners[i] = k;
        }
      }
    }
    return owners;
  }

  private static int[] owned(int[] owners, int body) {
    return IntStream.range(0, owners.length).filter(i -> owners[i] == body).toArray();
  }

  private static void put(Motions some, double[] glide, int[] places, Motions all) {
    boolean glided = Dense.dot(glide, glide) > 0;
    for (int k = 0; k < places.length; k++) {
      int i = places[k];
      all.dx()[i] = glide[0] + some.dx()[k];
      all.dy()[i] = glide[1] + some.dy()[k];
      all.dz()[i] = glide[2] + some.dz()[k];
      all.horizontalUncertainty()[i] = some.horizontalUncertainty()[k];
      all.verticalUncertainty()[i] = some.verticalUncertainty()[k];
      all.moved()[i] = glided || some.moved()[k];
    }
  }
}
