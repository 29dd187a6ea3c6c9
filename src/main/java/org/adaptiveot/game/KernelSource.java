package org.adaptiveot.game;

import java.io.Serializable;
import org.adaptiveot.math.Kernel;

/** Names a kernel in a way that can be sent to another JVM, which makes its own choice. */
interface KernelSource extends Serializable {
  KernelSource CHOSEN = Kernel::chosen;
  KernelSource SCALAR = Kernel::scalar;

  Kernel get();
}
