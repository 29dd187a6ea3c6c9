/**
 * Fits maps: {@link org.adaptiveot.solver.Transport} is the entry point of both presets. The
 * solvers see samples through one interface, in memory or on Spark.
 */
@Internal
package org.adaptiveot.solver;

import org.adaptiveot.core.Internal;
