/**
 * The paper's g as a test between two samples. It gives every fit its verdict, and answers where
 * and how two samples differ.
 */
@Internal
package org.adaptiveot.solver.adversary;

import org.adaptiveot.core.Internal;
