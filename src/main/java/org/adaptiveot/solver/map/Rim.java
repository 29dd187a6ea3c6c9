package org.adaptiveot.solver.map;

/**
 * The soft maximum of zero and a cone less a level: a bowl with a flat bottom. Its gradient leaves
 * the inside alone and pushes the outside further out, which makes tails heavier. It shares the
 * cone's softness.
 */
public record Rim(double level, Cone cone) implements ConvexTerm {
  @Override
  public int dimension() {
    return cone.dimension();
  }

  @Override
  public void addTo(Jet jet, double[] u) {
    double height = cone.aim(u, jet);
    double t = (height - level) / cone.softness();
    double share = share(t);

    cone.addDerivatives(jet, height, share);
    jet.bend(share * (1 - share) / cone.softness(), jet.slope);
  }

  @Override
  public void addGradientTo(Jet jet, double[] u) {
    double share = share((cone.aim(u, jet) - level) / cone.softness());
    for (int i = 0; i < u.length; i++) {
      jet.gradient[i] += share * jet.slope[i];
    }
  }

  private static double share(double t) {
    return t < -SoftMaximum.NEGLIGIBLE ? 0 : 1 / (1 + Math.exp(-t));
  }
}
