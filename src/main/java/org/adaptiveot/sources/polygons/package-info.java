/**
 * Reads a layer of polygons from GeoJSON, a Shapefile or a GeoPackage. It knows nothing of the
 * survey in whose frame they will lie.
 */
@Internal
package org.adaptiveot.sources.polygons;

import org.adaptiveot.core.Internal;
