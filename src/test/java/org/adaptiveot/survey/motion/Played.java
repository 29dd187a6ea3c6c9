package org.adaptiveot.survey.motion;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.PatchStats;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.error.ErrorModel;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.registration.HeldPair;
import org.adaptiveot.survey.registration.Registration;
import org.adaptiveot.survey.registration.RegistrationModel;

/** The whole survey game on two scans as one window, with default scales. */
public record Played(
    Cloud before,
    Scales scales,
    Registration layer,
    Cloud after,
    WindowMotion local,
    Motions motions) {
  public static Played on(Scan first, Scan second) {
    Patch patch = new Patch(first.cloud(), second.cloud());
    Scales scales = Scales.of(List.of(PatchStats.at(patch)));
    Registration layer = layerOf(List.of(patch));
    Cloud after =
        second
            .moved(
                point -> {
                  double[] place = point.clone();
                  layer.backward(place);
                  return new double[] {
                    place[0] - point[0], place[1] - point[1], place[2] - point[2]
                  };
                })
            .cloud();
    WindowMotion local = motion(patch.before(), after, scales, layer);
    Cloud before = patch.before();
    Motions own = local.before();
    double[][] total = new double[3][before.size()];
    for (int i = 0; i < before.size(); i++) {
      double[] start = {before.x()[i], before.y()[i], before.z()[i]};
      double[] end =
          layer
              .transform()
              .image(
                  new double[] {
                    start[0] + own.dx()[i], start[1] + own.dy()[i], start[2] + own.dz()[i]
                  });
      for (int axis = 0; axis < 3; axis++) {
        total[axis][i] = end[axis] - start[axis];
      }
    }
    return new Played(
        before,
        scales,
        layer,
        after,
        local,
        new Motions(
            total[0],
            total[1],
            total[2],
            own.horizontalUncertainty(),
            own.verticalUncertainty(),
            own.normalUncertainty(),
            own.moved()));
  }

  public static Registration layerOf(List<Patch> patches) {
    return HeldPair.of(patches).register(RegistrationModel.AUTO);
  }

  double[] offset() {
    return Arrays.copyOf(layer.transform().parameters(), 3);
  }

  /** The root mean square error over some of the first epoch's points. */
  double error(UnaryOperator<double[]> truth, Predicate<double[]> where) {
    return Math.sqrt(
        among(where)
            .mapToDouble(
                i -> {
                  double[] by = truth.apply(point(i));
                  return Math.pow(motions.dx()[i] - by[0], 2)
                      + Math.pow(motions.dy()[i] - by[1], 2)
                      + Math.pow(motions.dz()[i] - by[2], 2);
                })
            .average()
            .orElseThrow());
  }

  double shareMoved(Predicate<double[]> where) {
    return share(where, i -> motions.moved()[i]);
  }

  double share(Predicate<double[]> where, IntPredicate holds) {
    return among(where).map(i -> holds.test(i) ? 1 : 0).average().orElseThrow();
  }

  private IntStream among(Predicate<double[]> where) {
    return IntStream.range(0, before.size()).filter(i -> where.test(point(i)));
  }

  private double[] point(int i) {
    return new double[] {before.x()[i], before.y()[i], before.z()[i], before.classes()[i]};
  }

  static WindowMotion motion(Cloud before, Cloud after, Scales scales, Registration layer) {
    return WindowMotion.of(
        new Pyramid(before, scales.spacing()),
        new Pyramid(after, scales.spacing()),
        scales,
        ErrorModel.stated(layer.registrationError(), layer));
  }
}
