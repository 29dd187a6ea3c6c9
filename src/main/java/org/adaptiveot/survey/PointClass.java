package org.adaptiveot.survey;

/** The ASPRS classes that have a meaning to us. */
public final class PointClass {
  public static final int NEVER_CLASSIFIED = 0;
  public static final int UNASSIGNED = 1;
  public static final int GROUND = 2;
  public static final int LOW_VEGETATION = 3;
  public static final int HIGH_VEGETATION = 5;
  public static final int BUILDING = 6;
  public static final int LOW_NOISE = 7;
  public static final int WATER = 9;
  public static final int OVERLAP = 12;
  private static final int HIGH_NOISE = 18;

  private PointClass() {}

  /** Whether a point of this class is no part of any surface. */
  public static boolean isNoise(int pointClass) {
    return pointClass == LOW_NOISE || pointClass == HIGH_NOISE;
  }
}
