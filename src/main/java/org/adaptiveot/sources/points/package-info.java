/**
 * Point files that are not LAS, as rows of numbers, and the readers of PLY, text and Parquet. One
 * pass over a file finds the LAS header that holds it without loss, and from then on it reads like
 * any other tile.
 */
@Internal
package org.adaptiveot.sources.points;

import org.adaptiveot.core.Internal;
