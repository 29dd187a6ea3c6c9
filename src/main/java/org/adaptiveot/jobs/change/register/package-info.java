/**
 * Measures the scale and registers the epochs on patches that stay with the tasks. The driver gets
 * only their residuals.
 */
@Internal
package org.adaptiveot.jobs.change.register;

import org.adaptiveot.core.Internal;
