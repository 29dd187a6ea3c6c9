package org.adaptiveot.game;

import java.lang.reflect.Proxy;
import java.util.Map;
import org.adaptiveot.math.Kernel;

/**
 * Counts the multiply-adds that a pass needs for one source and one target point. A lone
 * multiplication counts as one, since it takes the same unit. Padding, the unused half of symmetric
 * matrices, additions and square roots do not count.
 */
final class Arithmetic {
  private static final Map<String, Integer> PER_ENTRY =
      Map.of(
          "exp", 18,
          "affine", 1,
          "multiply", 1,
          "multiplyAdd", 2,
          "combineThree", 2, // the third is often padding
          "twoProducts", 2,
          "threeProducts", 3,
          "dot", 1);

  private Arithmetic() {}

  static long perPair(RandomGame game, Rules rules) {
    return pointwise(game, rules) + products(game);
  }

  /** The row operations, as the kernel is asked for them on one point. */
  private static long pointwise(RandomGame game, Rules rules) {
    long[] count = {0};
    Kernel counting =
        (Kernel)
            Proxy.newProxyInstance(
                Kernel.class.getClassLoader(),
                new Class<?>[] {Kernel.class},
                (proxy, method, arguments) -> {
                  if (arguments != null && arguments[arguments.length - 1].equals(1)) {
                    count[0] += PER_ENTRY.getOrDefault(method.getName(), 0);
                  }
                  return method.invoke(Kernel.scalar(), arguments);
                });
    new RandomGame(game.source().slice(0, 1), game.target().slice(0, 1), game.psi(), game.g())
        .lagrangian(rules, () -> counting, 1)
        .at(game.strategies(), Order.HESSIAN);
    return count[0];
  }

  /** The entries of the Hessian's upper half and of the gradient, once for each term they sum. */
  private static long products(RandomGame game) {
    int d = game.psi().dimension();
    int all = game.strategies().size();
    int adversary = game.strategies().adversary().size();
    long count = (long) adversary * (adversary + 3);
    for (int p = 0; p < game.strategies().mover().size(); p++) {
      count += (long) componentsMoved(p, d) * (all + 1 - p);
    }
    int each = 1 + d + game.g().gaussians().get(0).shape().length;
    int gaussians = game.psi().gaussians().size() + 2 * game.g().gaussians().size();
    return count + (long) gaussians * each * (each + 1) / 2;
  }

  /** How many coordinates of the image the mover's parameter p changes. */
  private static int componentsMoved(int p, int d) {
    if (p >= d * (d + 3) / 2) {
      return d;
    }
    for (int j = 0; j < d; j++) {
      if (p == j || p == d + Family.GENERAL.parameterAt(j, j, d)) {
        return 1;
      }
    }
    return 2;
  }
}
