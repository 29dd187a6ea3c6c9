/**
 * Checks both epochs' tiles and reads them into one frame as packed blocks. A census then tells
 * where their points lie.
 */
@Internal
package org.adaptiveot.jobs.change.read;

import org.adaptiveot.core.Internal;
