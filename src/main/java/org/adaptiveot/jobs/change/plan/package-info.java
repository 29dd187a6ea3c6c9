/**
 * Cuts a survey into windows with halos, and the windows into tasks. The plan is a value that every
 * task shares.
 */
@Internal
package org.adaptiveot.jobs.change.plan;

import org.adaptiveot.core.Internal;
