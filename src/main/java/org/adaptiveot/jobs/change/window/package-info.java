/**
 * Routes points to their windows and compares each in memory. What the tasks find is stored for the
 * stages that write.
 */
@Internal
package org.adaptiveot.jobs.change.window;

import org.adaptiveot.core.Internal;
