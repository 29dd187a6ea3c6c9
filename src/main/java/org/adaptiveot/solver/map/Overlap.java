package org.adaptiveot.solver.map;

import java.io.Serializable;

/** The parts of the source and of the target that a partial map carries onto each other. */
public record Overlap(Region source, Region target) implements Serializable {}
