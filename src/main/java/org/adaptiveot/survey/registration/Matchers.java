package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * The {@link BlockMatcher} of each patch of a survey, wherever they are kept.
 *
 * @param spacing of the sparser epoch in these patches
 * @param asker gives each matcher's answer, always in the same order
 */
public record Matchers(double spacing, Function<Question<?>, List<?>> asker) {
  /** Something that every matcher is asked. */
  public interface Question<A> extends Function<BlockMatcher, A>, Serializable {}

  @SuppressWarnings("unchecked") // a lambda cannot be generic
  public <A> List<A> ask(Question<A> question) {
    return (List<A>) asker.apply(question);
  }

  /** Of their narrowest lenses. */
  public double radius() {
    return RegistrationTuning.LENS_SPACINGS * spacing;
  }

  /** Matchers that are kept here. */
  static Matchers of(List<BlockMatcher> matchers, double spacing) {
    return new Matchers(spacing, question -> matchers.stream().map(question).toList());
  }
}
