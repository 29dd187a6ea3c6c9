/** Writes tiles, rasters, the summary and the report from what the windows have stored. */
@Internal
package org.adaptiveot.jobs.change.write;

import org.adaptiveot.core.Internal;
