/**
 * The flags that several commands share. The library takes the same ones as named options, so that
 * each has one meaning and one default.
 */
@Internal
package org.adaptiveot.jobs.flags;

import org.adaptiveot.core.Internal;
