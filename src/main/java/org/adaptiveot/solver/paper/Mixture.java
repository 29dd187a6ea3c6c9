package org.adaptiveot.solver.paper;

import org.adaptiveot.game.Aggregator;
import org.adaptiveot.game.BlockFunction;
import org.adaptiveot.game.Sample;
import org.adaptiveot.math.Dense;

/** The rows of two samples together. */
record Mixture(Sample first, Sample second) implements Sample {
  /** Both samples, with the weights of each multiplied by its factor. */
  static Mixture of(Sample first, double firstFactor, Sample second, double secondFactor) {
    return new Mixture(reweighted(first, firstFactor), reweighted(second, secondFactor));
  }

  private static Sample reweighted(Sample sample, double factor) {
    return sample.push(block -> block.withWeights(Dense.times(factor, block.weights())));
  }

  @Override
  public int dimension() {
    return first.dimension();
  }

  @Override
  public <S> S sum(Aggregator<S> aggregator) {
    Both<S, S> both = first.sumBeside(aggregator, second, aggregator);
    return aggregator.merge(both.first(), both.second());
  }

  @Override
  public Sample map(int dimension, BlockFunction function) {
    return new Mixture(first.map(dimension, function), second.map(dimension, function));
  }

  @Override
  public Sample cached() {
    return new Mixture(first.cached(), second.cached());
  }

  @Override
  public void release() {
    first.release();
    second.release();
  }
}
