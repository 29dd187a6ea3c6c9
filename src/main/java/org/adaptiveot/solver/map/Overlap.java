package org.adaptiveot.solver.map;

import java.io.Serializable;

/** The parts of the source and of the target that a partial map carries onto each other. */
public record Overlap(KeptRegion source, KeptRegion target) implements Serializable {}
