/** Joins the objects that cross windows, finds their fates, and writes them all. */
@Internal
package org.adaptiveot.jobs.change.objects;

import org.adaptiveot.core.Internal;
