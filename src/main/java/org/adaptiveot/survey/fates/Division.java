package org.adaptiveot.survey.fates;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.solver.PartialTransport;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.ObjectType;
import org.adaptiveot.survey.objects.Region;
import org.adaptiveot.survey.objects.Region.Part;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** One object in one epoch and several in the other: it was broken, or they were consolidated. */
public record Division(Body whole, List<Body> parts) implements Serializable {
  /**
   * For each of some objects, the parts to which the cheapest transport of the volumes around it
   * sends all of it, and nothing else.
   */
  public static List<Division> proposed(List<Body> wholes, List<Body> others) {
    KdTree ofWholes = tree(wholes);
    KdTree ofOthers = tree(others);
    List<Division> divisions = new ArrayList<>();
    for (Body whole : wholes) {
      List<Body> targets =
          around(whole, others, ofOthers)
              .filter(other -> way(whole, other) < ObjectTuning.SCATTER)
              .toList();
      if (targets.size() > 1) {
        Stream<Body> rivals =
            around(whole, wholes, ofWholes).filter(rival -> rival.id() != whole.id());
        Division division =
            new Division(
                whole, supplied(Stream.concat(Stream.of(whole), rivals).toList(), targets));
        if (division.isBalanced()) {
          divisions.add(division.withoutBystanders());
        }
      }
    }
    return divisions;
  }

  /**
   * Whether more than their volumes speaks for it: all is loose ground, which keeps no shape, or
   * the parts' surfaces fit on the whole's. Boxes fit on any box, so theirs must be close by and
   * equally high. This is the costly step.
   */
  public boolean isConfirmed() {
    if (whole.sheer() && !isHeap(whole)) {
      return parts.stream()
          .allMatch(part -> way(whole, part) < ObjectTuning.NEAR && isAsDeepAsTheWhole(part));
    }
    return members().allMatch(Division::isHeap)
        || parts.stream().mapToDouble(part -> RigidFit.oldSurface(part, whole)).average().orElse(0)
            >= ObjectTuning.OLD_SURFACE;
  }

  private boolean isAsDeepAsTheWhole(Body part) {
    return Math.abs(part.region().size().depth() / whole.region().size().depth() - 1)
        < ObjectTuning.SAME_TOP;
  }

  Stream<Body> members() {
    return Stream.concat(Stream.of(whole), parts.stream());
  }

  /** The whole's size, from its place in the first epoch to that in the second. */
  Region region() {
    Region one = whole.region();
    Vector3D scattered =
        parts.stream()
            .map(Body::region)
            .map(part -> part.centre().scalarMultiply(part.volume() / partsVolume()))
            .reduce(Vector3D.ZERO, Vector3D::add);
    boolean broken = one.kind() == Fate.REMOVED;
    Vector3D from = broken ? one.centre() : scattered;
    Vector3D to = broken ? scattered : one.centre();
    return new Region(
        broken ? Fate.BROKEN : Fate.CONSOLIDATED,
        one.type(),
        OverlayNGRobust.union(members().map(body -> body.region().outline()).toList()).norm(),
        from,
        one.extent(),
        one.normal(),
        one.size(),
        members().mapToDouble(body -> body.region().confidence()).min().orElseThrow(),
        to.subtract(from),
        shiftUncertainty(),
        Double.NaN,
        members().mapToLong(body -> body.region().points()).sum(),
        parts.stream()
            .map(Body::region)
            .map(part -> new Part(part.centre(), part.volume()))
            .toList());
  }

  /**
   * Transport fills a small object nearby with what the errors leave over. So a part is dropped,
   * the farthest first, if the rest add up as far as the volumes are known. Among heaps, what is no
   * heap is dropped if the rest add up at all.
   */
  private Division withoutBystanders() {
    Division kept = this;
    for (Body part :
        parts.stream().sorted(Comparator.comparingDouble(one -> -way(whole, one))).toList()) {
      Division rest =
          new Division(whole, kept.parts.stream().filter(one -> one.id() != part.id()).toList());
      boolean foreign = isHeap(whole) && !isHeap(part);
      if (rest.isBalanced() && (foreign || rest.isBalancedWithinItsErrors())) {
        kept = rest;
      }
    }
    return kept;
  }

  private boolean isBalancedWithinItsErrors() {
    double variance =
        members().mapToDouble(body -> Math.pow(body.region().size().volumeUncertainty(), 2)).sum();
    return whole.region().volume() - partsVolume() < Math.sqrt(variance);
  }

  private static boolean isHeap(Body body) {
    return body.region().type() == ObjectType.GROUND;
  }

  private boolean isBalanced() {
    return parts.size() > 1
        && Math.abs(partsVolume() / whole.region().volume() - 1) < ObjectTuning.BALANCE
        && parts.get(0).region().volume() < (1 - ObjectTuning.BALANCE) * partsVolume();
  }

  /** As if all of a member's doubtful volume lay at its rim. */
  private double shiftUncertainty() {
    return Math.sqrt(
            members()
                .mapToDouble(
                    body ->
                        Math.pow(
                            Candidate.diameter(body) / 2 * body.region().size().volumeUncertainty(),
                            2))
                .sum())
        / whole.region().volume();
  }

  private double partsVolume() {
    return parts.stream().mapToDouble(part -> part.region().volume()).sum();
  }

  /**
   * The targets that the first source mostly fills, the largest first. Volume may stay behind at a
   * price, or a distant rival would have to be served and would take a part away.
   */
  private static List<Body> supplied(List<Body> sources, List<Body> targets) {
    double[][] cost =
        sources.stream()
            .map(source -> targets.stream().mapToDouble(target -> cost(source, target)).toArray())
            .toArray(double[][]::new);
    double[] room = volumes(targets);
    double[] sent =
        PartialTransport.atPrice(cost, volumes(sources), room, ObjectTuning.SCATTER / 2).flow()[0];
    return IntStream.range(0, room.length)
        .filter(j -> sent[j] > room[j] / 2)
        .mapToObj(targets::get)
        .sorted(Body.LARGEST_FIRST)
        .toList();
  }

  /** Nothing box-like turns into a heap, nor a heap into that. */
  private static double cost(Body one, Body other) {
    boolean unlike = isHeap(one) != isHeap(other) && (isHeap(one) ? other : one).sheer();
    return unlike ? Double.POSITIVE_INFINITY : way(one, other);
  }

  /** The way between two objects in diameters of the larger, less what a fall explains. */
  private static double way(Body one, Body other) {
    Vector3D way = other.region().centre().subtract(one.region().centre());
    double drop = one.region().kind() == Fate.REMOVED ? -way.getZ() : way.getZ();
    double level = Math.hypot(way.getX(), way.getY());
    return Math.max(0, level - drop) / Math.max(Candidate.diameter(one), Candidate.diameter(other));
  }

  private static double[] volumes(List<Body> bodies) {
    return bodies.stream().mapToDouble(body -> body.region().volume()).toArray();
  }

  private static Stream<Body> around(Body body, List<Body> bodies, KdTree tree) {
    return Arrays.stream(tree.nearest(body.region().centre().toArray(), ObjectTuning.NEIGHBOURHOOD))
        .mapToObj(bodies::get);
  }

  private static KdTree tree(List<Body> bodies) {
    return new KdTree(
        bodies.stream().map(body -> body.region().centre().toArray()).toArray(double[][]::new));
  }
}
