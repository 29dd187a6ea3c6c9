/**
 * Scans in E57 (ASTM E2807). Each scan's valid points are moved by its pose into the file's frame.
 */
@Internal
package org.adaptiveot.sources.e57;

import org.adaptiveot.core.Internal;
