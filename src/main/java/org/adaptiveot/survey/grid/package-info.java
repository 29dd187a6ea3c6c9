/**
 * The table that numbers occupied voxels, and the voxels' moments. Whatever works on voxels costs
 * the same however dense the points are.
 */
@Internal
package org.adaptiveot.survey.grid;

import org.adaptiveot.core.Internal;
