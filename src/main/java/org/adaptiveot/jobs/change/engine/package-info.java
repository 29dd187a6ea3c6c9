/**
 * What the stages run on: partitioned values, in the driver or on Spark, and checkpoints. Both
 * engines give the same bits.
 */
@Internal
package org.adaptiveot.jobs.change.engine;

import org.adaptiveot.core.Internal;
