/**
 * Which removed object became which appeared one. Partial optimal transport decides who went where,
 * and a rigid fit of their points confirms it.
 */
@Internal
package org.adaptiveot.survey.fates;

import org.adaptiveot.core.Internal;
