package org.adaptiveot.game;

import org.adaptiveot.solver.map.Jet;

/** The adversary's constant. A potential has none, since it would not move anything. */
record ConstantTerm(double amplitude) implements Term {
  @Override
  public double[] parameters() {
    return new double[] {amplitude};
  }

  @Override
  public Term with(double[] parameters) {
    return new ConstantTerm(parameters[0]);
  }

  @Override
  public Jet at(RowAlgebra rows, Row[] x) {
    return new Jet() {
      @Override
      public Row value() {
        return rows.one;
      }

      @Override
      public Row gradient(int i) {
        return rows.zero;
      }

      @Override
      public Row plusHessian(int i, int j, Row row) {
        return row;
      }

      @Override
      public Row[] features() {
        return new Row[] {rows.one};
      }

      @Override
      public Row[] slopes(int i) {
        return new Row[] {rows.zero};
      }
    };
  }
}
