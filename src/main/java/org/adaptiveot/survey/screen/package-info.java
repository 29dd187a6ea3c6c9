/**
 * What one epoch shows before it is compared: which returns are strays, and where its ground lies.
 * Both are read from its occupied voxels, which neither the points' order nor their tiling changes.
 */
@Internal
package org.adaptiveot.survey.screen;

import org.adaptiveot.core.Internal;
