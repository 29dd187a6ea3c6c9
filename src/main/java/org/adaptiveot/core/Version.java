package org.adaptiveot.core;

import java.util.Objects;

/** The release that is running. */
public final class Version {
  /**
   * The version of the method that compares surveys. Raise it whenever a comparison's figures
   * change: it keys stored work, so that the results of two methods are never joined.
   */
  public static final int METHOD = 4;

  private Version() {}

  /** The jar's version, or "development" outside a jar. */
  public static String current() {
    return Objects.requireNonNullElse(
        Version.class.getPackage().getImplementationVersion(), "development");
  }
}
