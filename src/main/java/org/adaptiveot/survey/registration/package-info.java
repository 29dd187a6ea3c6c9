/**
 * The motion that the whole survey shares. It is fitted to the residuals of patches, and rests on
 * stable ground.
 */
@Internal
package org.adaptiveot.survey.registration;

import org.adaptiveot.core.Internal;
