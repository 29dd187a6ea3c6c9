/**
 * The things that were removed, appeared or moved: connected in 3-D, and measured between the two
 * epochs' surfaces. A window finds pieces, whose sums add up across windows.
 */
@Internal
package org.adaptiveot.survey.objects;

import org.adaptiveot.core.Internal;
