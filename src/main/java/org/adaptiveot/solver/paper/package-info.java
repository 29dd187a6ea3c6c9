/**
 * The algorithm as the paper has it: the local solver (SBLOT), the global solver (SBGOT), and the
 * game of predetermined features.
 */
@Internal
package org.adaptiveot.solver.paper;

import org.adaptiveot.core.Internal;
