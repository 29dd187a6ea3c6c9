/**
 * The {@code series} job. It compares each epoch with the first through the stages of {@code
 * change}, keeps every comparison for later runs, and assembles the places' histories from them.
 */
@Internal
package org.adaptiveot.jobs.series;

import org.adaptiveot.core.Internal;
