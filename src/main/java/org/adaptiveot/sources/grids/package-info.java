/**
 * Elevation grids, as GeoTIFF and as Esri ASCII. Each cell that has a height is a point at the
 * cell's centre.
 */
@Internal
package org.adaptiveot.sources.grids;

import org.adaptiveot.core.Internal;
