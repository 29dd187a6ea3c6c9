/** Joins the objects that cross windows, and writes them all. */
@Internal
package org.adaptiveot.jobs.change.objects;

import org.adaptiveot.core.Internal;
