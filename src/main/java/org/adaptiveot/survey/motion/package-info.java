/**
 * Local motion in a window, along any surface. Gaussian lenses compare the registered epochs, and
 * translations at nodes on the surface answer them.
 */
@Internal
package org.adaptiveot.survey.motion;

import org.adaptiveot.core.Internal;
