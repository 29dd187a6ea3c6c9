package org.adaptiveot.survey.fates;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adaptiveot.survey.objects.Body;
import org.adaptiveot.survey.objects.Fate;
import org.adaptiveot.survey.objects.ObjectTuning;
import org.adaptiveot.survey.objects.Region;

/** The objects of a survey that were found again. Each has at most one fate. */
public record Fates(List<Displacement> displacements, List<Division> divisions)
    implements Serializable {
  /** Runs a step for each of some values, here or on many machines, and keeps their order. */
  public interface Runner {
    /** A step that can travel. */
    interface Trial<A, B> extends Function<A, Optional<B>>, Serializable {}

    /** The results that there are. */
    <A, B> List<B> passing(List<A> values, Trial<A, B> trial);
  }

  /** Whether an object could be known again: by a shape, and by a volume that is no noise. */
  public static boolean isSought(Body body) {
    Region.Size size = body.region().size();
    return body.loose()
        && body.sample().size() >= ObjectTuning.RECOGNISABLE
        && size.volume() > 2 * size.volumeUncertainty();
  }

  /** Finds the displaced objects, and then the broken and consolidated among the rest. */
  public static Fates of(List<Body> sought, Runner runner) {
    List<Body> all = sought.stream().sorted(Body.LARGEST_FIRST).toList();
    List<Displacement> confirmed =
        runner.passing(
            Candidate.among(only(Fate.REMOVED, all), only(Fate.APPEARED, all)),
            Candidate::confirmed);

    // An object with a look-alike is no part of something else, even if its match is disputed.
    Set<Long> taken =
        confirmed.stream().flatMap(Displacement::ends).map(Body::id).collect(Collectors.toSet());
    List<Body> rest = all.stream().filter(body -> !taken.contains(body.id())).toList();
    List<Division> proposed =
        new ArrayList<>(Division.proposed(only(Fate.REMOVED, rest), only(Fate.APPEARED, rest)));
    proposed.addAll(Division.proposed(only(Fate.APPEARED, rest), only(Fate.REMOVED, rest)));
    List<Division> divisions =
        runner.passing(proposed, one -> Optional.of(one).filter(Division::isConfirmed));
    Map<Long, Long> claims =
        divisions.stream()
            .flatMap(Division::members)
            .collect(Collectors.groupingBy(Body::id, Collectors.counting()));
    return new Fates(
        Displacement.undisputed(confirmed),
        divisions.stream()
            .filter(one -> one.members().allMatch(body -> claims.getOrDefault(body.id(), 0L) == 1))
            .toList());
  }

  /** The objects that take the place of the {@link #absorbed} ones. */
  public List<Region> regions() {
    return Stream.concat(
            displacements.stream().map(Displacement::region),
            divisions.stream().map(Division::region))
        .toList();
  }

  /** The ids of the objects that are no longer merely removed or appeared. */
  public Set<Long> absorbed() {
    return Stream.concat(
            displacements.stream().flatMap(Displacement::ends),
            divisions.stream().flatMap(Division::members))
        .map(Body::id)
        .collect(Collectors.toSet());
  }

  private static List<Body> only(Fate kind, List<Body> bodies) {
    return bodies.stream().filter(body -> body.region().kind() == kind).toList();
  }
}
