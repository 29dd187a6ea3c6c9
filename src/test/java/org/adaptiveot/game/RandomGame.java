package org.adaptiveot.game;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.adaptiveot.math.Dense;

/** Two small weighted samples and both players' functions, all drawn from one seed. */
record RandomGame(Block source, Block target, Expansion psi, Expansion g) {
  static RandomGame of(long seed, int dimension, Family family, int gaussians, int points) {
    Random random = new Random(seed);
    return new RandomGame(
        block(random, dimension, points),
        block(random, dimension, points + 3),
        expansion(random, dimension, family, gaussians),
        expansion(random, dimension, family, gaussians));
  }

  static Block block(Random random, int dimension, int points) {
    double[][] columns = new double[dimension][];
    for (int j = 0; j < dimension; j++) {
      columns[j] = normals(random, points, 1);
    }
    return new Block(columns, random.doubles(points, 0.2, 2).toArray(), 0);
  }

  static Expansion expansion(Random random, int d, Family family, int count) {
    double[][] quadratic = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        quadratic[i][j] = 0.1 * random.nextGaussian() / d;
        quadratic[j][i] = quadratic[i][j];
      }
    }
    List<Gaussian> gaussians = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[] centre = normals(random, d, 0.5);
      centre[0] = k - 0.5 + 0.3 * random.nextDouble(); // apart, so the pair penalty is moderate
      double[] round = Gaussian.round(family, 0, centre, 1.2).shape();
      double[] shape = Dense.plus(round, 1, random.doubles(round.length, -0.2, 0.2).toArray());
      gaussians.add(new Gaussian(family, random.nextDouble(-0.5, 0.5), centre, shape));
    }
    return new Expansion(
        0.1 * random.nextGaussian(), normals(random, d, 0.1), quadratic, gaussians);
  }

  static double[] normals(Random random, int count, double spread) {
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = spread * random.nextGaussian();
    }
    return numbers;
  }

  Strategies strategies() {
    return Strategies.of(psi, g, Freedom.ALL);
  }

  Lagrangian lagrangian(Rules rules, int blockRows) {
    return new Lagrangian(
        MemorySample.of(source, blockRows), MemorySample.of(target, blockRows), rules);
  }

  Lagrangian lagrangian(Rules rules) {
    return lagrangian(rules, Block.ROWS);
  }
}
