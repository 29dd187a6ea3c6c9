/**
 * The one model of error behind every level of detection and every ±. It is measured on ground that
 * did not change, or stated by the surveyor.
 */
@Internal
package org.adaptiveot.survey.error;

import org.adaptiveot.core.Internal;
