/**
 * Dense algebra, and the inner loops in a scalar and a vector version. Breeze and Commons Math
 * factor the driver's matrices; what runs for every point is written out, to allocate nothing.
 */
@Internal
package org.adaptiveot.math;

import org.adaptiveot.core.Internal;
