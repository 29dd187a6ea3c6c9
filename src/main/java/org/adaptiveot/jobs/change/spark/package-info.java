/**
 * The engine that runs on Spark, and the choice between it and the driver. No other package of
 * {@code change} knows Spark.
 */
@Internal
package org.adaptiveot.jobs.change.spark;

import org.adaptiveot.core.Internal;
