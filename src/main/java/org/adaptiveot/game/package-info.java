/**
 * Potentials, adversaries, Gaussian families, penalties and the Lagrangian's sums. The sums are
 * written once, in rows of points, and run on either kernel.
 */
@Internal
package org.adaptiveot.game;

import org.adaptiveot.core.Internal;
