/**
 * The {@code change} job: {@link org.adaptiveot.jobs.change.ChangeJob} lists the stages, and each
 * package below holds one. Points travel as packed blocks, and the driver sees bounded summaries.
 */
@Internal
package org.adaptiveot.jobs.change;

import org.adaptiveot.core.Internal;
