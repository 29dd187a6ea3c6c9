/**
 * The convex potential of the default solver, and its training by stochastic descent on the
 * semi-dual objective.
 */
@Internal
package org.adaptiveot.solver.potential;

import org.adaptiveot.core.Internal;
