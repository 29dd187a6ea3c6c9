package org.adaptiveot.math;

/** The kernel that a JVM runs, and why. {@code -Daot.kernel=scalar} asks for the scalar one. */
record KernelChoice(Kernel kernel, String reason) {
  static final KernelChoice CHOSEN = choose();

  private static KernelChoice choose() {
    if ("scalar".equals(System.getProperty("aot.kernel"))) {
      return new KernelChoice(new ScalarKernel(), "The property aot.kernel asks for it.");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new KernelChoice(
          new ScalarKernel(), "Java was started without --add-modules=jdk.incubator.vector.");
    }
    Kernel vector = new VectorKernel();
    // An x86 with fewer than four lanes may lack fused multiply-add, which Java emulates slowly.
    int fewestLanes = "aarch64".equals(System.getProperty("os.arch")) ? 2 : 4;
    return vector.lanes() < fewestLanes
        ? new KernelChoice(new ScalarKernel(), "The processor has neither AVX2 nor NEON.")
        : new KernelChoice(vector, "The processor has " + vector.lanes() + " lanes.");
  }
}
