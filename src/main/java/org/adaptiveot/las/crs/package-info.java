/**
 * Coordinate systems as files and users state them, and the one metric frame in which a survey is
 * compared. Map projections are computed by proj4j, and codes come from the EPSG dataset.
 */
@Internal
package org.adaptiveot.las.crs;

import org.adaptiveot.core.Internal;
