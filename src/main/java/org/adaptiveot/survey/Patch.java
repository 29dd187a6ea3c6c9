package org.adaptiveot.survey;

/** Both epochs' points over one piece of ground. */
public record Patch(Cloud before, Cloud after) {}
