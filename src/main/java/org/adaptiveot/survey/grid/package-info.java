/**
 * The spatial structures that all stages share: one pyramid of moments for each epoch, and the
 * heights of points over a grid in any direction. None of them knows what change is.
 */
@Internal
package org.adaptiveot.survey.grid;

import org.adaptiveot.core.Internal;
