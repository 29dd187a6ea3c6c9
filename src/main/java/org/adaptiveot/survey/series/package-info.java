/**
 * The mathematics of many epochs: the adjustment of their registrations as a whole, and the trend
 * in each place's history.
 */
@Internal
package org.adaptiveot.survey.series;

import org.adaptiveot.core.Internal;
