/** The Point Cloud Library's PCD files, as text, binary and compressed binary. */
@Internal
package org.adaptiveot.sources.pcd;

import org.adaptiveot.core.Internal;
