/**
 * What the user has asked of a comparison. Every stage reads these values and none changes them.
 */
@Internal
package org.adaptiveot.jobs.change.settings;

import org.adaptiveot.core.Internal;
