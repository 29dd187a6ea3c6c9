/**
 * The data source behind {@code format("las")}. It shows tiles as a table with a column for each
 * attribute, and writes such a table as tiles.
 */
@Internal
package org.adaptiveot.sources.spark;

import org.adaptiveot.core.Internal;
