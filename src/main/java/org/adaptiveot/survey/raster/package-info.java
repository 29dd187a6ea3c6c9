/** A window's findings in plan: raster cells, and cut and fill. Both merge across windows. */
@Internal
package org.adaptiveot.survey.raster;

import org.adaptiveot.core.Internal;
