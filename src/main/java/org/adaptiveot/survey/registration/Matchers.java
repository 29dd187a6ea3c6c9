package org.adaptiveot.survey.registration;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** The {@link BlockMatcher} of each patch of a survey, wherever they are kept. */
public interface Matchers {
  /** Something that every matcher is asked. */
  interface Question<A> extends Function<BlockMatcher, A>, Serializable {}

  /** Of the sparser epoch in these patches. */
  double spacing();

  /** Each matcher's answer, always in the same order. */
  <A> List<A> ask(Question<A> question);

  /** Of their narrowest lenses. */
  default double radius() {
    return RegistrationTuning.LENS_SPACINGS * spacing();
  }

  /** Matchers that are kept here. */
  static Matchers of(List<BlockMatcher> matchers, double spacing) {
    return new Matchers() {
      @Override
      public double spacing() {
        return spacing;
      }

      @Override
      public <A> List<A> ask(Question<A> question) {
        return matchers.stream().map(question).toList();
      }
    };
  }
}
