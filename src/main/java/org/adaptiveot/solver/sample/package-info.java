/**
 * Two samples as the solvers take them: centred, with their moments, random parts for the driver,
 * and the points that are held out.
 */
@Internal
package org.adaptiveot.solver.sample;

import org.adaptiveot.core.Internal;
