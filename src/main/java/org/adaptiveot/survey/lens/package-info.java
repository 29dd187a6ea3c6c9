/**
 * Gaussian lenses that compare two epochs' surfaces. Each gives readings: how far a place moved
 * along a direction.
 */
@Internal
package org.adaptiveot.survey.lens;

import org.adaptiveot.core.Internal;
